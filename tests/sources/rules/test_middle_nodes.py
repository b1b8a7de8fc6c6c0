"""The collapse of middle nodes, against a count of every pair."""

import re
from itertools import combinations
from random import Random

import numpy as np
import pytest

from dcks_neo4j import InputError
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.model.nodes import NumberedNodes
from dcks_neo4j.model.sharing import Caption, Links
from dcks_neo4j.options import Projection
from dcks_neo4j.sources.rules.leaving_out import leave_out
from dcks_neo4j.sources.rules.middle_nodes import collapse


class Devices:
    def captions(self, indices):
        return [Caption("Device", f"d{index}") for index in indices]

    def index_of(self, identity):
        return int(identity[1:]) if re.fullmatch(r"d\d+", str(identity)) else None


def collapsed(groups, weight=None, count=12, **options):
    links = [(member, middle) for middle, group in enumerate(groups) for member in group]
    Random(0).shuffle(links)
    weight = None if weight is None else np.array(weight, float)
    links = Links.of(*np.array(links).T, Devices(), weight)
    return collapse(count, NumberedNodes(count), links, **options)


def edges(graph):
    pairs = zip(graph.source.tolist(), graph.target.tolist(), strict=True)
    return dict(zip(pairs, graph.weight.tolist(), strict=True))


@pytest.mark.parametrize("aggregate", [None, "max", "min", "count"])
@pytest.mark.parametrize("seed", range(8))
def test_every_pair_gets_what_it_shares(seed, aggregate):
    random = Random(seed)
    groups = [random.choices(range(12), k=random.randrange(10)) for _ in range(25)]
    weight = [random.randrange(5) for _ in groups] if seed % 2 or aggregate else None
    direct = Graph.from_edges(12, np.array([0, 3]), np.array([1, 9])) if seed > 3 else None
    shared = {(0, 1): [1], (3, 9): [1]} if direct else {}
    for middle, group in enumerate(map(set, groups)):
        for pair in combinations(sorted(group), 2) if len(group) <= 5 else ():
            shared.setdefault(pair, []).append(weight[middle] if weight else 1)
    merge = {None: sum, "max": max, "min": min, "count": len}[aggregate]
    graph = collapsed(groups, weight, max_shared=5, aggregate=aggregate, direct=direct)
    assert edges(graph) == {pair: merge(weights) for pair, weights in shared.items()}
    assert graph.sharing.skipped == sum(len(set(group)) > 5 for group in groups)
    assert graph.parallel_edges_merged == 0


def test_a_group_is_held_by_the_middle_nodes_that_two_of_its_members_share():
    graph = collapsed([[0, 1], [0, 1, 2, 7], [2, 8], range(9)], max_shared=4)
    assert list(graph.sharing.within([2, 0, 1]).items()) == [(1, [0, 1, 2]), (0, [0, 1])]


def test_too_many_pairs_are_refused_before_any_is_made():
    groups = [range(100_000), range(50), range(10)]
    with pytest.raises(InputError, match=r"4,999,951,270 pairs.* 1,000\. Give --max-shared 49, "):
        collapsed(groups, count=100_000, max_shared=10**6, limit=1000)
    assert collapsed(groups, count=100_000, max_shared=49, limit=45).edge_count == 45
    with pytest.raises(InputError, match="Narrow the graph"):
        collapsed(groups, count=100_000, limit=44)


def test_members_middle_nodes_and_hubs_are_left_out_in_any_order():
    graph = collapsed([[0, 1, 2], [0, 1], [3, 4], [5, 6], [5, 7], [5, 8], [5, 9]])
    fewer = leave_out(graph, Projection(exclude=[3], max_degree=3))
    fewer = leave_out(fewer, Projection(exclude=["d1"]))
    assert edges(fewer) == {(0, 1): 1, (0, 2): 1, (1, 2): 1}
    assert fewer.left_out.tolist() == [3, 5]
    assert fewer.notes[1] == "Left out 1 node with more than 3 neighbours: 5 (4)."
    assert graph.edge_count == 8
    with pytest.raises(InputError, match=r"Cannot include 5: .* leaves it out"):
        fewer.find([5], "include")
    with pytest.raises(InputError, match="Cannot exclude 'nobody'"):
        leave_out(graph, Projection(exclude=["nobody"]))
    with pytest.raises(InputError, match="No edge is left"):
        leave_out(graph, Projection(exclude=[0, 1, 3, 5]))
