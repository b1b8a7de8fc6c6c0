"""What a search at free sizes says beside its groups, and that its advice works."""

import re

import igraph
import numpy as np
import pytest

from benchmarks.recipes import sharing
from dcks_neo4j import NoSubgraphError
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.options import Search
from dcks_neo4j.solver.driver.solving import solve
from dcks_neo4j.sources.python import as_graph
from tests.rings import NO_TIME
from tests.solver.planted import even_edges, graph_with, ring_edges, table_with

pytestmark = pytest.mark.usefixtures("loose_bounds")

KARATE = as_graph(igraph.Graph.Famous("Zachary"), None)


def with_cliques(*sizes):
    """Each hangs on to a random graph by one edge. They start at 1000, 1100 and so on."""
    firsts = range(1000, 1000 + 100 * len(sizes), 100)
    cliques = [range(first, first + size) for first, size in zip(firsts, sizes, strict=True)]
    hooks = [(first, at) for at, first in enumerate(firsts)]
    return graph_with(even_edges(0), hooks, *(ring_edges(0, clique) for clique in cliques))


def answer(graph, **options):
    return solve(graph, Search(**options))


def sizes_of(solution):
    return [len(group.nodes) for group in solution.groups]


def advised(solution, pattern):
    [value] = re.findall(pattern, "\n".join(solution.warnings))
    return value


def near_misses(solution):
    """The nodes that each one names, which are its first twenty."""
    lists = re.findall(r"Near miss, not a finding: \d+ nodes \(([^)]*)\)", str(solution.warnings))
    return [list(map(int, re.findall(r"\d+", names))) for names in lists]


def test_an_answer_that_is_the_whole_story_has_no_warning():
    solution = answer(with_cliques(8, 6))
    assert (sizes_of(solution), solution.warnings, solution.groups.complete) == ([8, 6], [], True)


@pytest.mark.parametrize(
    ("top", "warnings"),
    [
        (2, ["About 4 more groups stand out. To see more, raise --top or pass --top all."]),
        (5, ["1 more group stands out. To see more, raise --top or pass --top all."]),
        (6, []),
    ],
)
def test_it_counts_the_groups_beyond_the_top(top, warnings):
    solution = answer(with_cliques(*[7] * 6), top=top)
    assert (sizes_of(solution), solution.warnings) == ([7] * top, warnings)


def test_groups_under_min_surprise_are_not_counted_as_more():
    solution = answer(with_cliques(12, 12, 5, 5), top=1, min_surprise=50)
    assert solution.warnings == [
        "1 more group stands out. To see more, raise --top or pass --top all."
    ]


@pytest.mark.parametrize(
    ("cliques", "which"), [((23,), "Group 1 goes"), ((23, 22), "Groups 1, 2 go")]
)
def test_the_advised_range_has_room_for_a_group_that_was_cut_off(cliques, which):
    graph = with_cliques(*cliques)
    solution = answer(graph, k="5..20")
    assert sizes_of(solution) == [20] * len(cliques)
    assert solution.warnings[0].startswith(f"{which} on past the largest size, which is 20 nodes.")
    again = answer(graph, k=advised(solution, r"-k to (5\.\.\d+)"))
    assert (sizes_of(again), again.warnings) == (list(cliques), [])


def test_a_group_of_exactly_the_largest_size_is_not_cut_off():
    solution = answer(with_cliques(20), k="5..20")
    assert (sizes_of(solution), solution.warnings) == ([20], [])


@pytest.mark.parametrize(
    ("cliques", "count"),
    [((4,), "1 smaller group stands"), ((9, 4, 4, 4), "3 smaller groups stand")],
)
def test_the_advised_range_takes_in_the_smaller_groups(cliques, count):
    graph = with_cliques(*cliques)
    solution = answer(graph)
    assert sizes_of(solution) == [size for size in cliques if size >= 5]
    assert solution.warnings[-1].startswith(f"{count} out, with under 5 nodes. The best has 4 ")
    again = answer(graph, k=advised(solution, r"-k to (\d+\.\.\d+)"))
    assert (sizes_of(again), again.warnings) == (list(cliques), [])


def test_the_karate_club_has_near_misses_and_no_finding():
    solution = answer(KARATE)
    assert solution.groups == []
    assert solution.warnings[0].startswith("No group of 5 to 200 nodes stands out.")
    instructor, officer = sorted(near_misses(solution))
    assert (0 in instructor, 33 in officer, set(instructor) & set(officer)) == (True, True, set())


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (KARATE, {}),
        (with_cliques(8, 6), {"min_surprise": 1000}),
        (sharing(table_with([0, 1], [1, 2], [0, 2], people=4)), {}),
    ],
    ids=["karate", "under a high threshold", "one cycle of shared values"],
)
def test_the_advised_min_surprise_returns_the_near_misses(graph, options):
    solution = answer(graph, **options)
    again = answer(graph, min_surprise=float(advised(solution, r"--min-surprise (-?\d+)")))
    found = [group.nodes[:20] for group in again.groups]
    assert solution.groups == []
    assert near_misses(solution)
    assert [miss for miss in near_misses(solution) if miss not in found] == []


def test_a_high_threshold_does_not_blame_chance():
    first = answer(with_cliques(8), min_surprise=1000).warnings[0]
    assert first.endswith("None that was found has a surprise above 1000.")


def test_a_crowd_is_a_note_and_not_a_group():
    solution = answer(sharing(table_with(range(4), range(4), range(100, 190))))
    [note] = solution.warnings
    assert sizes_of(solution) == [4]
    assert re.match(r"1 crowd is held together by one shared value: column2 .* \(90 members", note)


def test_only_the_largest_crowds_are_named_and_a_household_is_none():
    crowds = [range(100 * at, 100 * at + size) for at, size in enumerate([10, 40, 7, 8, 30, 20])]
    note = answer(sharing(table_with(*crowds))).warnings[-1]
    assert note.startswith("5 crowds are each held together by one shared value, the largest being")
    assert re.findall(r"(\d+) members", note) == ["40", "30", "20"]


@pytest.mark.parametrize("top", [1, 2])
def test_the_values_of_a_large_ring_are_not_called_crowds(top):
    one, other = range(12), range(20, 30)
    solution = answer(sharing(table_with(one, one, other, other)), top=top)
    assert sizes_of(solution) == [12, 10][:top]
    assert not any("crowd" in note for note in solution.warnings)


def test_a_search_that_was_cut_short_says_so_and_nothing_else():
    solution = answer(with_cliques(9, 8, 4), time_limit=NO_TIME)
    [note] = solution.notes
    assert (sizes_of(solution), solution.groups.complete) == ([9], False)
    assert note.startswith("The time limit cut the search short. There may be other groups")


def test_a_search_that_was_cut_short_gives_no_all_clear():
    solution = answer(graph_with(even_edges(0)), time_limit=NO_TIME)
    [note] = solution.notes
    assert (solution.groups, solution.groups.complete) == ([], False)
    assert "It found nothing, which does not mean that nothing is there" in note


LONE_PAIRS = Graph.from_edges(60, np.arange(30), np.arange(30, 60))


@pytest.mark.parametrize("asked", [{}, {"k": 2}, {"around": [0]}, {"k": 2, "around": [0]}])
def test_lone_pairs_are_named_in_every_mode_and_chance_is_not_blamed(asked):
    (note,) = solve(LONE_PAIRS, Search(**asked)).notes
    assert note.startswith("The graph is nothing but lone pairs")


def test_lone_pairs_are_named_before_a_size_is_refused():
    with pytest.raises(NoSubgraphError, match=r"^The graph is nothing but lone pairs.*at most 2"):
        solve(LONE_PAIRS, Search(k=5))
