"""Every group of a graph, disjoint or overlapping."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.recipes import (
    many_planted,
    planted_overlap,
    planted_partition,
    random_table,
    ring_with_victims,
    sharing,
)
from dcks_neo4j import InputError, dense_groups
from tests.rings import NO_TIME
from tests.solver.planted import even_edges, graph_with, hub_edges, ring_edges, table_with

pytestmark = pytest.mark.usefixtures("loose_bounds")


def members(graph, **options):
    return [group.nodes for group in dense_groups(graph, top="all", **options)]


def mean_best_f1(groups, others):
    others = list(map(set, others))
    return np.mean(
        [max(2 * len(o.intersection(g)) / (len(g) + len(o)) for o in others) for g in groups]
    )


def agreement(found, truth):
    return min(mean_best_f1(found, truth), mean_best_f1(truth, found))


@pytest.mark.parametrize("overlap", [False, True])
def test_it_finds_more_groups_than_the_first_starts_reach(overlap):
    graph, truth = many_planted(30_000, 150_000, 700)
    groups = dense_groups(graph, top="all", overlap=overlap)
    assert agreement([group.nodes for group in groups], truth) > 0.97
    assert [group.rank for group in groups] == list(range(1, len(groups) + 1))
    scores = [group.rank_score for group in groups]
    assert scores == sorted(scores, reverse=True)
    assert groups.ungrouped == pytest.approx(30_000 - sum(map(len, truth)), rel=0.02)


@pytest.mark.parametrize(("mixing", "degree"), [(0.2, 10), (0.5, 24)])
def test_loose_communities_come_whole_and_share_no_node(mixing, degree):
    graph, truth = planted_partition(mixing, degree, seed=3)
    found = members(graph)
    assert agreement(found, truth) > 0.95
    assert sum(map(len, found)) == len(set().union(*found))


def test_overlapping_groups_come_whole_only_with_overlap():
    graph, truth = planted_overlap(7, nodes=1200)
    assert agreement(members(graph, overlap=True), truth) > 0.95 > agreement(members(graph), truth)


@pytest.mark.parametrize("top", [None, "all"])
def test_a_node_in_two_rings_is_in_both_and_is_counted_once(top):
    one, other = list(range(1000, 1012)), list(range(1009, 1019))
    graph = graph_with(even_edges(0), ring_edges(0, one), ring_edges(0, other))
    groups = dense_groups(graph, top=top, overlap=True)
    assert sorted(group.nodes for group in groups) == [one, other]
    assert groups.ungrouped == 1000


@pytest.mark.parametrize("values", [2, 4])
@pytest.mark.parametrize("shared", [1, 2, 3])
def test_rings_of_shared_values_may_overlap(shared, values):
    one, other = list(range(10)), list(range(10 - shared, 18 - shared))
    graph = sharing(table_with(*[one] * values, *[other] * values))
    assert sorted(members(graph, overlap=True)) == [one, other]


def test_no_group_is_a_version_of_another():
    found = list(map(set, members(planted_partition(0.4, 14)[0], overlap=True)))
    pairs = [(one, other) for at, one in enumerate(found) for other in found[:at]]
    assert len(found) >= 55
    assert all(2 * len(one & other) <= min(len(one), len(other)) for one, other in pairs)


@pytest.mark.parametrize("overlap", [False, True])
def test_victims_stay_outside_and_chance_gives_no_group(overlap):
    graph, ring = ring_with_victims(0, 12, 15, edges=4000)
    assert members(graph, overlap=overlap) == [ring]
    assert members(random_table(0, 3000, people=2000), overlap=overlap) == []
    nothing = dense_groups(graph := graph_with(hub_edges(0)), top="all", overlap=overlap)
    assert (nothing, nothing.ungrouped) == ([], graph.node_count)


def test_nodes_that_are_left_out_are_not_counted_as_ungrouped():
    graph = graph_with(even_edges(0), ring_edges(0, range(1000, 1010)))
    assert dense_groups(graph, top="all", exclude=[0, 1, 2]).ungrouped == 997


@pytest.mark.parametrize("overlap", [False, True])
def test_starting_from_its_own_answer_changes_nothing(overlap):
    graph = planted_overlap(0, nodes=1500, in_two=1.0, share=0.3)[0]
    first = members(graph, overlap=overlap)
    stored = tuple(np.array(group, np.int32) for group in first)
    assert len(first) > 30
    assert members(replace(graph, stored_groups=stored), overlap=overlap) == first


def test_threads_do_not_change_the_answer():
    graph = planted_overlap(1, nodes=800)[0]
    assert members(graph, overlap=True, threads=1) == members(graph, overlap=True, threads=3)


def test_a_search_for_all_says_when_it_was_cut_short():
    assert not dense_groups(planted_overlap(0)[0], top="all", time_limit=NO_TIME).complete


@pytest.mark.parametrize("options", [{"top": "most"}, {"top": 0}, {"overlap": True, "around": 1}])
def test_mistakes(options):
    with pytest.raises(InputError, match=r"top|overlap"):
        dense_groups(graph_with(even_edges(0)), **options)
