"""From a rough set of nodes to a connected group at its own size.

The group first moves to a local maximum of its tightness, weight / size^1.5. With the power 1 it
would swallow its neighbours, and with 2 it would shrink to a clique. That trims a ring's less
connected members, so it then takes in every node that is linked about as a member would be.
"""

import math
from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ..runtime.compiled import Ints, Longs, helper, kernel
from ..search.cuts import flood
from ..structures.csr import NO_NODES, CsrGraph
from ..structures.group import (
    Group,
    add,
    add_all,
    clear,
    drop,
    drop_unvisited,
    grow,
    new_group,
    strongest_neighbor,
)

_POWER = 1.5
_LOOKAHEAD = 10  # nodes added in vain before growth ends
_ROUNDS = 4
_DEVIATIONS = 3.0  # how far under the members' mean number of links a newcomer may be
_LEAST_GAIN = 0.25  # of the members' mean weight inside
_LEAST_ODDS = 3.0  # the logarithm of how much likelier a newcomer's links are for a member
_MOST_SWELLING = 2.5
_FOR_EVER = 1 << 62


class _Limits(NamedTuple):
    least: int
    most: int
    background: float  # the weight of an average pair of nodes, which no group gets credit for


class _Degrees(NamedTuple):
    """The nodes' degrees, and their sum, in the whole graph. The rows may be only a part of it."""

    of: Longs
    total: int


class Shaper:
    """Shapes one set after another, in rows that hold the `nodes` of `graph`, or all of them.

    `pinned` nodes must be in each set, and connected among themselves.
    """

    def __init__(
        self,
        graph: Graph,
        csr: CsrGraph,
        sizes: tuple[int, int],
        nodes: Ints | slice = slice(None),
        pinned: Ints = NO_NODES,
    ) -> None:
        self.steps, self._csr = 0, csr
        background = csr.total_weight() / max(csr.edge_count, 1) * share_joined(graph)
        self._limits = _Limits(min(sizes[0], 1 << 31), min(sizes[1], 1 << 31), background)
        self._degrees = _Degrees(graph.degrees[nodes], 2 * graph.whole_edge_count)
        self._group = new_group(csr)
        self._group.nodes["pinned"][pinned] = True

    @property
    def least(self) -> int:
        return self._limits.least

    @property
    def most(self) -> int:
        return self._limits.most

    def bar(self, nodes: Ints) -> None:
        """Keep these nodes out of every later group."""
        self._group.nodes["frozen_until"][nodes] = _FOR_EVER

    def shape(self, start: Ints) -> Ints | None:
        """The group that `start` turns into, if its size is within the limits."""
        size = _shape(self._csr, self._group, start, self._limits, self._degrees)
        self.steps = int(self._group.state["steps"][0])
        fits = self._limits.least <= size <= self._limits.most
        return np.sort(self._group.members[:size]) if fits else None


def share_joined(graph: Graph) -> float:
    """The share of all pairs of nodes that an edge joins."""
    return graph.whole_edge_count / max(math.comb(graph.whole_node_count, 2), 1)


@helper
def _tightness(weight: int, size: int, limits: _Limits) -> float:
    if size < limits.least or size > limits.most:
        return -np.inf
    return (weight - limits.background * size * (size - 1) / 2) / size**_POWER


@helper
def _drop_latest(csr: CsrGraph, group: Group, size: int) -> None:
    for slot in range(group.state[0].size - 1, size - 1, -1):
        drop(csr, group, group.members[slot])


@helper
def _extend(csr: CsrGraph, group: Group, limits: _Limits) -> None:
    """Add the strongest neighbours in turn, and keep as many as make the group tightest."""
    state = group.state[0]
    best_size, best = state.size, _tightness(state.weight, state.size, limits)
    for _ in range(limits.most - state.size):
        node = strongest_neighbor(group)
        if node < 0 or state.size >= max(best_size, limits.least) + _LOOKAHEAD:
            break
        add(csr, group, node)
        tightness = _tightness(state.weight, state.size, limits)
        if tightness > best:
            best_size, best = state.size, tightness
    _drop_latest(csr, group, best_size)


@helper
def _trim(csr: CsrGraph, group: Group, limits: _Limits) -> None:
    """Drop the weakest member while the group is too large, or gets tighter by it."""
    state = group.state[0]
    while state.size > limits.least:
        weakest, loss = -1, _FOR_EVER
        for node in group.members[: state.size]:
            if group.nodes[node].gain < loss and not group.nodes[node].pinned:
                weakest, loss = node, group.nodes[node].gain
        state.steps += state.size
        now = _tightness(state.weight, state.size, limits)
        if weakest < 0 or _tightness(state.weight - loss, state.size - 1, limits) < now:
            return
        drop(csr, group, weakest)


@helper
def _keep_one_piece(csr: CsrGraph, group: Group) -> None:
    """Keep only the connected piece that has the pinned nodes, or else the strongest member."""
    root, strength = group.members[0], -1
    for node in group.members[: group.state[0].size]:
        claim = _FOR_EVER if group.nodes[node].pinned else group.nodes[node].gain
        if claim > strength:
            root, strength = node, claim
    flood(csr, group, root)
    drop_unvisited(csr, group)


@helper
def _odds_of_membership(links: int, size: int, joined: float, by_chance: float) -> float:
    """The log-likelihood ratio of so many links, at a member's rate against that of chance."""
    if by_chance >= joined:
        return 0.0
    missing = (size - links) * math.log((1 - joined) / (1 - by_chance))
    return links * math.log(joined / by_chance) + missing


@helper
def _list_likely_members(group: Group, degrees: _Degrees) -> int:
    """Put in `group.queue` the outsiders whose links could be a member's. Returns how many."""
    state, ends, volume = group.state[0], 0, 0
    for node in group.members[: state.size]:
        ends += group.nodes[node].links
        volume += degrees.of[node]
    mean = ends / state.size
    joined = mean / (state.size - 1)
    links = max(mean - _DEVIATIONS * math.sqrt(mean * (1 - joined)), 2.0)  # as for a binomial
    gain, count = _LEAST_GAIN * 2 * state.weight / state.size, 0
    for at in range(group.frontier.size[0]):
        node = group.frontier.entries[at].node
        it = group.nodes[node]
        if it.slot < 0 and it.links >= links and it.gain >= gain and it.frozen_until <= state.move:
            by_chance = degrees.of[node] / degrees.total * volume / state.size
            odds = _odds_of_membership(it.links, state.size, min(joined, 0.99), by_chance)
            group.queue[count] = node
            count += odds > _LEAST_ODDS
    state.steps += group.frontier.size[0]
    return count


@helper
def _complete(csr: CsrGraph, group: Group, limits: _Limits, degrees: _Degrees) -> None:
    """Take in the likely members, unless they keep coming: the group then has no clear edge."""
    state = group.state[0]
    middle, count = state.size, 1
    while middle > 2 and count > 0:
        count = _list_likely_members(group, degrees)
        if state.size + count > min(_MOST_SWELLING * middle, limits.most):
            _drop_latest(csr, group, middle)
            return
        add_all(csr, group, group.queue, count)


@kernel
def _shape(csr: CsrGraph, group: Group, start: Ints, limits: _Limits, degrees: _Degrees) -> int:
    state, best = group.state[0], -np.inf
    clear(csr, group)
    add_all(csr, group, start, len(start))
    for _ in range(_ROUNDS):
        _extend(csr, group, limits)
        _trim(csr, group, limits)
        before, best = best, _tightness(state.weight, state.size, limits)
        if best <= before:
            break
    _keep_one_piece(csr, group)
    grow(csr, group, limits.least)
    _complete(csr, group, limits, degrees)
    return state.size
