"""The group that given nodes belong to."""

import igraph
import pytest

from benchmarks.recipes import ring_among_crowds, ring_with_victims
from dcks_neo4j import InputError, NoSubgraphError, dense_groups, densest_subgraph, density_profile
from dcks_neo4j.solver.groups import around as local
from dcks_neo4j.solver.objectives import neighborhood
from tests.solver.graphs import WEIGHTS, chain, connected_graph, is_group, weights_of
from tests.solver.objectives.test_discount import check_bound
from tests.solver.planted import graph_with, hub_edges, ring_edges

RING = list(range(1000, 1020))


@pytest.fixture(scope="module")
def hidden():
    cover = [(member, hub) for member in RING for hub in range(member % 5, 20, 5)]
    return graph_with(hub_edges(0, 6000, 20_000), ring_edges(0, RING, 0.6), cover)


@pytest.mark.parametrize("suspects", [1000, 1007, [1003, 1019]])
def test_a_suspect_gets_its_ring_and_not_the_hubs(hidden, suspects):
    [free] = dense_groups(hidden, around=suspects)
    fixed = densest_subgraph(hidden, 20, around=suspects)
    assert free.nodes == fixed.nodes == RING
    assert (fixed.objective, fixed.weight) == ("local", len(hidden.edges_within(RING)))
    assert "nodes nearest to them" in fixed.bound_covers


@pytest.mark.parametrize("size", [8, 12, 24])
@pytest.mark.parametrize("victims", [6, 15, 40])
def test_a_suspect_gets_its_ring_and_not_those_who_pay_it(size, victims):
    for seed in range(4):
        graph, ring = ring_with_victims(seed, size, victims, edges=2000)
        assert dense_groups(graph, around=ring[seed], seed=seed)[0].nodes == ring
        assert densest_subgraph(graph, size, around=ring[seed], seed=seed).nodes == ring


@pytest.mark.parametrize(("size", "victims", "pays"), [(8, 40, 2), (12, 15, 2), (24, 40, 3)])
def test_a_suspect_gets_its_ring_if_the_victims_pay_several_members(size, victims, pays):
    graph, ring = ring_with_victims(0, size, victims, edges=4000, pays=pays)
    assert densest_subgraph(graph, size, around=ring[0]).nodes == ring


@pytest.mark.parametrize("seed", range(3))
def test_a_suspect_gets_those_who_share_its_values(seed):
    graph, ring = ring_among_crowds(seed, 6, people=1000)
    assert dense_groups(graph, around=ring[0])[0].nodes == ring


@pytest.mark.parametrize("weights", WEIGHTS)
@pytest.mark.parametrize("least_nodes", [1000, 8])
def test_the_bound_holds_for_the_local_weights(weights, least_nodes, monkeypatch):
    objectives, build = [], local.Surroundings.objective

    def recorded(*arguments):
        objectives.append(build(*arguments))
        return objectives[-1]

    monkeypatch.setattr(local.Surroundings, "objective", recorded)
    monkeypatch.setattr(neighborhood, "_LEAST_NODES", least_nodes)
    monkeypatch.setattr(neighborhood, "_NODES_A_MEMBER", 1)
    for seed in range(6):
        graph = connected_graph(seed, weights, nodes=(10, 14))
        k, suspect = min(3 + seed % 3, graph.vcount()), seed % graph.vcount()
        group = densest_subgraph(graph, k, weights=weights_of(graph), around=suspect)
        assert suspect in group.nodes
        assert is_group(graph, group.nodes, k)
        near, nodes = objectives[-1].weighted, objectives[-1].nodes
        edges = zip(nodes[near.source].tolist(), nodes[near.target].tolist(), strict=True)
        weighted = igraph.Graph(graph.vcount(), list(edges))
        weighted.es["w"] = (near.weight * objectives[-1].unit).tolist()
        best = check_bound(group, weighted, include=(suspect,))
        assert (group.optimal, group.objective_value) == (True, pytest.approx(best))


def test_a_long_path_has_room_and_far_suspects_are_joined():
    path = igraph.Graph.Ring(3000, circular=False)
    assert densest_subgraph(path, 40, around=0).nodes == list(range(40))
    assert densest_subgraph(path, 61, around=[100, 160]).nodes == list(range(100, 161))
    assert dense_groups(path, around=[100, 160])[0].nodes == list(range(100, 161))


def test_a_profile_stays_around_the_node():
    groups = density_profile(chain(9, 5), [3, 5, 99], around=12)
    assert [set(group.nodes) <= set(range(10, 15)) for group in groups] == [True, True]


@pytest.mark.parametrize(
    ("options", "error", "phrase"),
    [
        ({"around": 99}, InputError, "Cannot search around 99"),
        ({"around": 0, "include": 1}, InputError, "cannot be combined with include"),
        ({"around": 0, "exclude": 0}, InputError, "leaves it out"),
        ({"around": 11}, NoSubgraphError, "its component has 1"),
        ({"around": [0, 11]}, NoSubgraphError, "different components"),
        ({"around": [0, 10]}, NoSubgraphError, "shortest path from 0 to 10 has 5"),
    ],
)
def test_mistakes(options, error, phrase):
    with pytest.raises(error, match=phrase):
        densest_subgraph(chain(5, 5) + igraph.Graph(1), 4, **options)


@pytest.mark.parametrize("size", [1, 2, 3])
def test_with_no_size_given_a_small_component_is_the_group(size):
    [group] = dense_groups(igraph.Graph.Full(size) + chain(5, 5), around=0)
    assert group.nodes == list(range(size))
