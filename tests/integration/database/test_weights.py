"""Weights in a database: read as in a file, and never changed without a word."""

import re

import pytest

from dcks_neo4j import InputError, densest_subgraph
from dcks_neo4j.database.pull import size
from tests.integration.database.support import KNOWS_QUERY, clique, edges_of, load, pulled

pytestmark = pytest.mark.usefixtures("each_path")

WEIGHTED = f"{KNOWS_QUERY}, r.w AS weight"
UNDIRECTED = "MATCH (a)-[r]-(b) RETURN a AS source, b AS target, r.w AS weight"


def path(*weights):
    return [(node, node + 1, weight) for node, weight in enumerate(weights)]


def test_integers_floats_and_text_all_read_as_numbers(driver, cypher):
    load(cypher, [("a", "b", 1), ("b", "c", 1.5), ("c", "d", "10.0")])
    assert pulled(driver, key="name", weight="w").weight.tolist() == [1, 1.5, 10]


def test_bad_weights_are_counted_and_shown_unless_there_is_a_default(driver, cypher):
    load(cypher, [("a", "b", 1), ("b", "c", "10d")])
    with pytest.raises(InputError, match=r"not a number on 1 .* 'b' to 'c' has '10d'"):
        pulled(driver, key="name", weight="w")
    load(cypher, [("d", "e"), ("e", "f"), ("f", "g", True), ("g", "h", [1])])
    with pytest.raises(InputError, match=r"missing on 2 and not a number on 3 .*default_weight"):
        pulled(driver, key="name", weight="w")
    assert pulled(driver, key="name", weight="w", default_weight=7).weight.tolist() == [1] + [7] * 5


def test_weights_outside_the_projection_do_not_matter(driver, cypher):
    load(cypher, [("a", "b", 2)])
    cypher("MATCH (a {name: 'a'}) CREATE (a)-[:KNOWS]->(:Dog), (a)-[:KNOWS {w: -1}]->(:Dog)")
    assert pulled(driver, labels="Person", weight="w").weight.tolist() == [2]


@pytest.mark.parametrize("weight", [-1, float("nan"), float("inf"), "-Infinity"])
def test_a_negative_or_non_finite_weight_is_refused_even_with_a_default(driver, cypher, weight):
    load(cypher, [("a", "b", 1), ("b", "c", weight)])
    with pytest.raises(InputError, match=r"negative, NaN or infinite.* 'b' and 'c'"):
        pulled(driver, key="name", weight="w", default_weight=1)


@pytest.mark.parametrize("weight", ["name", "never_used"])
def test_a_weight_on_no_relationship_is_refused_even_with_a_default(driver, cypher, weight):
    load(cypher, [("a", "b", 1)])
    with pytest.raises(InputError, match=f"No relationship .*weight.* '{weight}'"):
        pulled(driver, weight=weight, default_weight=1)


@pytest.mark.parametrize("options", [{"weight": "w"}, {"query": WEIGHTED}])
def test_amounts_with_separators_and_a_currency_sign_are_read(driver, cypher, options):
    amounts = ["1,250.50", "$2,000", "3,100.00", "90.5", "80", 70]
    load(
        cypher, [(*ends, w) for ends, w in zip(clique("abc") + clique("def"), amounts, strict=True)]
    )
    graph = pulled(driver, key="name", **options)
    assert (graph.weight.tolist(), graph.notes) == ([1250.5, 2000, 3100, 90.5, 80, 70], ())
    assert sorted(densest_subgraph(graph, 3).nodes) == ["a", "b", "c"]


def test_the_decimal_mark_is_decided_by_all_the_amounts(driver, cypher, monkeypatch):
    monkeypatch.setattr(size, "SLICE", 2)
    load(cypher, path(*["1.250"] * 9, "2,5", "3,5"))
    assert pulled(driver, key="name", weight="w").weight.tolist() == [1250] * 9 + [2.5, 3.5]


@pytest.mark.parametrize(
    ("amounts", "message"),
    [
        ([2, "1,234"], "from 1 to 2 has the weight '1,234', which could be 1234 or 1.234. Store"),
        (["$5", "\u20ac7"], "several currencies"),
    ],
)
def test_amounts_in_doubt_are_refused(driver, cypher, amounts, message):
    load(cypher, path(*amounts))
    with pytest.raises(InputError, match=message):
        pulled(driver, key="name", weight="w")


@pytest.mark.parametrize(
    ("amounts", "weights"),
    [(["1.250", "2.500", "3,5"], [1.25, 2.5, 7]), (["2", "1,250", "(3)"], [2, 7, 7])],
)
def test_a_default_stands_in_for_the_odd_ones(driver, cypher, amounts, weights):
    load(cypher, path(*amounts))
    assert pulled(driver, key="name", weight="w", default_weight=7).weight.tolist() == weights


def test_an_excluded_node_needs_no_weights(driver, cypher):
    load(cypher, path(-1, None, 3))
    assert edges_of(pulled(driver, key="name", weight="w", exclude=[1])) == {(2, 3): 3}


def test_text_on_a_loop_or_outside_the_projection_decides_nothing(driver, cypher):
    load(cypher, [(0, 0, "\u20ac1"), (1, 1), *path("$2", "$3")])
    cypher("MATCH (a {name: 0}) CREATE (a)-[:KNOWS {w: '\u00a34'}]->(:Dog)")
    graph = pulled(driver, labels="Person", key="name", weight="w")
    assert (edges_of(graph), graph.notes) == ({(0, 1): 2, (1, 2): 3}, ())


@pytest.mark.parametrize("options", [{"weight": "w"}, {"query": WEIGHTED}])
def test_replaced_weights_are_counted_in_a_note(driver, cypher, options):
    load(cypher, path(4, None, "n/a", "6", None))
    graph = pulled(driver, key="name", default_weight=0.5, **options)
    assert graph.weight.tolist() == [4, 0.5, 0.5, 6, 0.5]
    [note] = graph.notes
    assert "missing on 2 and not a number on 1 of the 5" in note
    assert "--default-weight 0.5 stood in for 3 of the 5 weights" in note


@pytest.mark.parametrize(
    ("value", "shown"), [("duration('PT5M')", "PT5M"), ("[1.0]", "LIST<FLOAT>")]
)
def test_a_default_may_not_replace_every_weight(driver, cypher, value, shown):
    load(cypher, path(1, 1, None))
    cypher(f"MATCH ()-[r {{w: 1}}]->() SET r.w = {value}")
    with pytest.raises(InputError, match=f"No relationship .* has a number .* '{shown}'"):
        pulled(driver, weight="w", default_weight=1)


def test_a_query_that_returns_both_directions_gets_a_note_whose_cure_works(driver, cypher):
    load(cypher, [(*ends, 1) for ends in clique("abc")])
    doubled = pulled(driver, query=UNDIRECTED)
    [note] = doubled.notes
    assert doubled.weight.sum() == 6
    assert re.search(r"Every pair came twice.*one direction.*--aggregate max", note)
    cured = pulled(driver, query=UNDIRECTED, aggregate="max")
    assert (cured.weight.sum(), cured.notes) == (3, ())


def test_the_largest_is_no_cure_where_a_pair_has_several_relationships(driver, cypher):
    load(cypher, [("a", "b", 1), ("a", "b", 2), ("b", "c", 3)])
    [note] = pulled(driver, query=UNDIRECTED).notes
    assert "one direction" in note
    assert "--aggregate max" not in note


@pytest.mark.parametrize(("back", "notes"), [(2, 1), (5, 0)])
def test_relationships_both_ways_get_the_note_only_if_they_mirror(driver, cypher, back, notes):
    load(cypher, [("a", "b", 1), ("b", "a", 1), ("b", "c", 2), ("c", "b", back)])
    assert len(pulled(driver, labels="Person", weight="w").notes) == notes
    assert pulled(driver, labels="Person").notes == ()
