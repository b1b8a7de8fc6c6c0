"""Connecting the pieces of a group through the rest of the graph."""

import numpy as np

from ..runtime.compiled import Ints, helper
from ..runtime.threads import Workers
from ..structures.csr import CsrGraph, degree, positions
from ..structures.group import Group, add, chance, drop_unvisited
from ..structures.heap import Heap, empty, pop, promote
from .cuts import flood


def joined_by_shortest_paths(csr: CsrGraph, nodes: Ints, workers: Workers | None = None) -> Ints:
    """These nodes of one component, with short paths that connect them, however many that takes."""
    joined = csr.mask(nodes[:1])
    while len(apart := nodes[~joined[nodes]]):
        hops = csr.hops_from(positions(joined))
        if hops[apart].min() < 0:
            raise ValueError("The nodes to join must be in one component.")
        # Each pass reads the whole graph. So join the nearest quarter, or all if time is up.
        late = workers is not None and workers.out_of_time()
        count = len(apart) if late else len(apart) // 4 + 1
        for node in apart[np.argsort(hops[apart], kind="stable")][:count]:
            while not joined[node]:
                joined[node] = True
                row = csr.indices[csr.indptr[node] : csr.indptr[node + 1]]
                node = row[hops[row].argmin()]
    return positions(joined)


@helper
def _node_cost(group: Group, node: int) -> float:
    """What a path pays to pass through a node: less for a promising one, plus some noise."""
    return 1.0 - 0.8 * group.nodes[node].promise + 0.4 * group.state[0].noise * chance(group)


@helper
def _adopt_path(csr: CsrGraph, group: Group, paths: Heap, node: int) -> None:
    """Add the path that ends at `node` to the group. Later paths may start from it at no cost."""
    while group.nodes[node].slot < 0:
        add(csr, group, node)
        group.trail[node].distance = 0.0
        promote(paths, node, 0.0)
        node = group.trail[node].parent


@helper
def _reach_members(csr: CsrGraph, group: Group, paths: Heap, root: int) -> None:
    """Dijkstra's search from `root`, adopting the path to each piece that it meets."""
    state, trail = group.state[0], group.trail
    state.visit += 1
    group.visits[root], trail[root].distance = state.visit, 0.0
    promote(paths, root, 0.0)
    missing = state.size - 1
    while missing and paths.size[0] and state.steps < state.step_limit:
        node = pop(paths)
        state.steps += 16 + 4 * degree(csr, node)
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            other = csr.indices[entry]
            it = trail[other]
            if group.visits[other] != state.visit:
                group.visits[other], it.parent = state.visit, node
                if group.nodes[other].slot >= 0:
                    _adopt_path(csr, group, paths, node)
                    it.distance = 0.0
                    missing -= 1
                else:
                    it.distance = trail[node].distance + _node_cost(group, other)
                promote(paths, other, -it.distance)
            elif it.distance > trail[node].distance + 1.4:  # more than any node costs
                it.distance, it.parent = trail[node].distance + _node_cost(group, other), node
                promote(paths, other, -it.distance)
    empty(paths)


@helper
def join(csr: CsrGraph, group: Group, paths: Heap) -> bool:
    """Connect the group by cheap paths, and drop the members that cannot be reached.

    Returns False if a pinned node is among those.
    """
    state = group.state[0]
    root = group.members[int(chance(group) * state.size)]
    if flood(csr, group, root) == state.size:
        return True
    for slot in range(state.size):
        if group.nodes[group.members[slot]].pinned and not group.nodes[root].pinned:
            root = group.members[slot]
    _reach_members(csr, group, paths, root)
    flood(csr, group, root)
    for slot in range(state.size):
        node = group.members[slot]
        if group.nodes[node].pinned and group.visits[node] != state.visit:
            return False
    drop_unvisited(csr, group)
    return True
