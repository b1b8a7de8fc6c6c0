import pytest

from dcks_neo4j.options import Search
from dcks_neo4j.solver.driver.solving import solve
from tests.solver.planted import graph_with, hub_edges, ring_edges

GRAPH = graph_with(hub_edges(0), ring_edges(0, range(1000, 1015), 0.6))


@pytest.mark.parametrize(
    ("options", "phrases"),
    [
        ({"k": 15}, ["mostly hubs"]),
        ({"k": 15, "discount_hubs": True}, []),
        ({"k": 15, "include": 1000}, ["1000 only hangs on"]),
        ({"k": 15, "include": 0}, []),
        ({}, ["Only 1 group stands out"]),
        (
            {"k": "100..110"},
            ["No group of 100 to 110 nodes", "Near miss", "--min-surprise", "1 smaller group"],
        ),
        ({"min_surprise": 3}, ["Only 1 group has a surprise above 3."]),
        ({"k": 1000, "top": 2, "method": "alg3"}, ["Found 1 of the 2 groups"]),
        ({"around": 1000}, []),
        ({"around": 1000, "min_surprise": 500}, ["under --min-surprise"]),
        ({"around": 300, "top": 2}, ["--top has no effect", "does not stand out"]),
    ],
)
def test_notes(options, phrases):
    search = Search(**options)
    notes = solve(GRAPH, search).notes
    assert len(notes) == len(phrases)
    assert all(phrase in note for phrase, note in zip(phrases, notes, strict=True))
