"""The bounds of groups after the tenth, and of groups that may overlap."""

import random
from fractions import Fraction

import igraph
import numpy as np
import pytest

from dcks_neo4j import dense_groups
from dcks_neo4j.solver.driver import bounding
from dcks_neo4j.solver.search.analysis import Analysis
from dcks_neo4j.solver.structures.weights import Scale
from tests.solver.graphs import brute_force, weights_of, whole_number_csr
from tests.solver.objectives.test_discount import by_the_formula
from tests.solver.subsets import all_subsets

pytestmark = pytest.mark.usefixtures("loose_bounds")


@pytest.mark.parametrize("bipartite", [False, True])
@pytest.mark.parametrize("heaviest", [1, 9, 2**44])
def test_quick_bounds_hold_for_every_subset_and_are_sometimes_reached(heaviest, bipartite):
    reached = 0
    for seed in range(40):
        random.seed(seed)
        graph = igraph.Graph.Erdos_Renyi(11, random.uniform(0.15, 0.9))
        if bipartite:
            graph = igraph.Graph.Random_Bipartite(5, 6, p=random.uniform(0.3, 1))
        csr = whole_number_csr(11, {e: random.randint(1, heaviest) for e in graph.get_edgelist()})
        chosen, weights = all_subsets(csr)
        for size, bound in Analysis(csr).quick_bounds({2, 3, 5, 8, 11}).items():
            best = weights[chosen.sum(axis=1) == size].max()
            assert bound >= best
            reached += bound == best
    assert reached >= 80


def islands(seed, weighted):
    """Sixteen dense components, so that brute force can take them one at a time."""
    rng, pieces = random.Random(seed), []
    for _ in range(16):
        piece = igraph.Graph.Full(rng.randint(5, 8))
        piece.delete_edges(rng.sample(range(piece.ecount()), 2))
        pieces.append(piece)
    graph = igraph.disjoint_union(pieces)
    if weighted:
        graph.es["w"] = [rng.choice([0.1, 1 / 3, 2.5, 1e3]) for _ in graph.es]
    return graph


def best_of(graph, size, without):
    left = graph.induced_subgraph(sorted(set(range(graph.vcount())) - set(without)))
    pieces = (piece for piece in left.decompose() if piece.vcount() >= size)
    return max(float(brute_force(piece, size)) for piece in pieces)


@pytest.mark.usefixtures("paths")
@pytest.mark.parametrize("overlap", [False, True])
@pytest.mark.parametrize("discount_hubs", [True, False])
@pytest.mark.parametrize("weighted", [False, True])
def test_every_bound_holds_for_what_it_says_it_covers(weighted, discount_hubs, overlap):
    graph, taken = islands(overlap + 2 * discount_hubs, weighted), []
    options = {"weights": weights_of(graph), "discount_hubs": discount_hubs, "overlap": overlap}
    groups = dense_groups(graph, top="all", **options)
    valued = by_the_formula(graph, 20) if discount_hubs else graph
    assert len(groups) >= 14
    for group in groups:
        best = best_of(valued, len(group.nodes), taken)
        assert group.upper_bound >= best * (1 - 1e-11)
        assert not group.optimal or group.objective_value >= best * (1 - 1e-11)
        assert ("anywhere in the graph" in group.bound_covers) == overlap
        assert ("quick" in group.bound_covers) == (group.rank > 10 and not group.optimal)
        taken += [] if overlap else group.nodes


@pytest.mark.parametrize("discount_hubs", [True, False])
def test_bounds_from_the_whole_graphs_loads_hold_for_what_earlier_groups_leave(
    discount_hubs, monkeypatch
):
    """Every group keeps that bound here, however much more care could gain."""
    monkeypatch.setattr(bounding, "_LARGE", 5)
    monkeypatch.setattr(bounding, "_AS_HEAVY", 0)
    graph, taken = islands(5, weighted=True), []
    groups = dense_groups(graph, weights="w", discount_hubs=discount_hubs)
    valued = by_the_formula(graph, 20) if discount_hubs else graph
    for group in groups:
        best = best_of(valued, len(group.nodes), taken)
        assert group.upper_bound >= best * (1 - 1e-11)
        assert not group.optimal or group.objective_value >= best * (1 - 1e-11)
        taken += group.nodes
    assert groups[-1].upper_bound < max(group.objective_value for group in groups)


def test_the_exact_method_proves_the_later_bounds_too():
    graph, taken = islands(0, weighted=True), []
    for group in dense_groups(graph, top="all", weights="w", discount_hubs=False, method="exact"):
        assert group.upper_bound == pytest.approx(best_of(graph, len(group.nodes), taken))
        taken += group.nodes
    assert group.rank > 10


def test_a_bound_in_the_users_units_is_the_least_float_that_is_not_under_it():
    rng = random.Random(0)
    for unit in (Fraction(1, 10), Fraction(7, 1000), Fraction(2) ** -1070, Fraction(2) ** 800):
        for whole in (0, *(rng.getrandbits(rng.randint(1, 62)) for _ in range(200))):
            bound = Scale(unit).at_least(np.int64(whole))
            assert Fraction(float(np.nextafter(bound, -1))) < whole * unit <= Fraction(bound)
