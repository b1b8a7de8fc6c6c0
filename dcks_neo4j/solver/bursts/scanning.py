"""Rough bursts from all over the history.

Windows of several widths slide over the events, each half over the one before. Each window is
peeled down to its *core*: the nodes whose pairs together are far more active in it than at other
times. The cores of many windows are laid side by side as one graph, a *stack*, in which the usual
search for starts runs once.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.edges import Edges
from ..runtime.compiled import Floats, Ints, helper, kernel
from .history import Chains, History, Window
from .snapshots import GraphSnapshot, Snapshots

_NARROWER = 4  # each width is this many times narrower than the one before
_FEWEST_EVENTS = 48
# The cores of one width may have half as many edges as the graph, or this many. They are searched
# in about so many stacks, which saves memory.
_LEAST_BUDGET, _STACKS = 300_000, 2
# A pair is routine in a window, unless it has so many times its even share of events there.
_UNUSUAL = 1.5
# A node's odds are the product of its pairs'. To fit the budget, the least that a core asks for is
# raised by a power, again and again, on a sample of one window in so many.
_LEAST_ODDS, _MOST_ODDS, _STRICTER, _SAMPLED = 150.0, 1e12, 1.4, 16
_NEW_PAIRS = 1.75  # two pairs that act in no other window are enough, until the odds are raised
_SETTLED = 0.97  # peeling ends with a pass that keeps this share of the edges


class CoreStack(NamedTuple):
    snapshot: GraphSnapshot
    windows: np.ndarray  # a row for each node, with its window's first rank and its end
    share: float  # of all the windows of its width

    def window_of(self, group: Ints) -> Window:
        return Window(*self.windows[group[0]].tolist())


class _Scratch(NamedTuple):
    """For each node of the history, within one window."""

    odds: Floats
    place: Ints  # in the stack, from 1; 0 between windows


class _Cores(NamedTuple):
    rank: Ints  # this and the next three are for each edge
    source: Ints
    target: Ints
    novelty: Floats
    node: Ints  # this and the rest are for each node
    window: Ints


def stacks(history: History, snapshots: Snapshots) -> Iterator[CoreStack]:
    """The narrowest windows come first, since they are the quickest to search."""
    stacker = _Stacker(history)
    for width in reversed(_widths(history)):
        windows, done = _windows(history, width), 0
        least_odds = stacker.least_odds(windows)
        while done < len(windows):
            count, cores = stacker.stack(windows[done:], least_odds)
            if len(cores.rank):
                edges = Edges(cores.source, cores.target, cores.novelty)
                snapshot = snapshots.by_novelty(edges, cores.rank, cores.node)
                window_of_each = windows[done + cores.window[cores.node < history.graph.node_count]]
                del cores, edges
                yield CoreStack(snapshot, window_of_each, count / len(windows))
            done += count


class _Stacker:
    def __init__(self, history: History) -> None:
        self._history = history
        nodes = history.node_count
        self._scratch = _Scratch(np.empty(nodes), np.zeros(nodes, np.int32))
        self._budget = max(history.pairs.edge_count // 2, _LEAST_BUDGET)

    def stack(self, windows: np.ndarray, least_odds: float) -> tuple[int, _Cores]:
        """The cores of as many of the first windows as there is room for, and how many that is."""
        history, room = self._history, self._budget // _STACKS
        cores = _empty_cores(room + int(np.diff(windows).max()))
        bounds = windows[:, 0].copy(), windows[:, 1].copy()
        arguments = history.chains, *bounds, least_odds, self._scratch, cores, room
        count, edges, nodes = _stack_cores(*arguments)

        for_edges = (each[:edges] for each in cores[:4])
        return count, _Cores._make([*for_edges, cores.node[:nodes], cores.window[:nodes]])

    def least_odds(self, windows: np.ndarray) -> float:
        """What a node needs to be in a core, so that these windows' cores about fit the budget.

        Where pairs deal again and again, chance fills the cores, and only higher odds mean much.
        """
        of_a_new_pair = self._history.count / float(np.diff(windows).mean())
        least = min(max(of_a_new_pair**_NEW_PAIRS, 2 * _UNUSUAL), _LEAST_ODDS)
        step = min(_SAMPLED, len(windows))
        sample = windows[step // 2 :: step]
        while np.diff(windows).sum() > self._budget and least < _MOST_ODDS:
            count, cores = self.stack(sample, least)
            if len(cores.rank) * len(windows) <= self._budget * count:
                break
            least **= _STRICTER
        return least


def _widths(history: History) -> list[int]:
    """In events, the widest first. Far below the events of one moment, no window gets narrower."""
    least = max(_FEWEST_EVENTS, history.count // len(history.times) // 2)
    levels = max(round(math.log(history.count / least, _NARROWER)), 1)
    return [
        max(history.count // _NARROWER**level, _FEWEST_EVENTS) for level in range(1, levels + 1)
    ]


def _windows(history: History, width: int) -> np.ndarray:
    """A row for each window, with its first rank and its end."""
    step = width // 2
    first = np.arange(0, max(history.count - step, 1), step, dtype=np.int32)
    windows = np.column_stack(history.windows(first, np.minimum(first + width, history.count) - 1))
    return windows[np.r_[True, np.diff(windows, axis=0).any(axis=1)]]


def _empty_cores(edges: int) -> _Cores:
    """Memory that is never written is never taken."""
    rank, source, target = np.empty((3, edges), np.int32)
    node, window = np.empty((2, 2 * edges), np.int32)
    return _Cores(rank, source, target, np.empty(edges), node, window)


@helper
def _list_unusual(chains: Chains, first: int, end: int, cores: _Cores, edges: int) -> int:
    """Append the first event of each pair that is not routine in the window."""
    routine = min(_UNUSUAL * (end - first) / len(chains.source), 1.0)
    for rank in range(first, end):
        if chains.previous[rank] >= first:
            continue
        events, later = 1, chains.following[rank]
        while later < end:
            events += 1
            later = chains.following[later]
        novelty = events / chains.repeats[rank]
        if novelty >= routine:
            cores.rank[edges], cores.novelty[edges] = rank, novelty
            edges += 1
    return edges


@helper
def _peel_once(
    chains: Chains, share: float, least: float, odds: Floats, cores: _Cores, edges: int, listed: int
) -> int:
    """Drop the listed edges of the nodes whose odds are low. Returns where the list ends then."""
    for at in range(edges, listed):
        odds[chains.source[cores.rank[at]]] = odds[chains.target[cores.rank[at]]] = 1.0
    for at in range(edges, listed):
        # No one edge is enough, so that leaves go.
        own = min(max(cores.novelty[at] / share, _UNUSUAL), least - 1)
        odds[chains.source[cores.rank[at]]] *= own
        odds[chains.target[cores.rank[at]]] *= own
    kept = edges
    for at in range(edges, listed):
        rank = cores.rank[at]
        if min(odds[chains.source[rank]], odds[chains.target[rank]]) >= least:
            cores.rank[kept], cores.novelty[kept] = rank, cores.novelty[at]
            kept += 1
    return kept


@helper
def _place_ends(
    chains: Chains, place: Ints, cores: _Cores, window: int, edges: int, listed: int, nodes: int
) -> int:
    """Give the ends of the listed edges places in the stack. Returns its number of nodes."""
    for at in range(edges, listed):
        source, target = chains.source[cores.rank[at]], chains.target[cores.rank[at]]
        for node in (source, target):
            if place[node] == 0:
                cores.node[nodes], cores.window[nodes] = node, window
                nodes += 1
                place[node] = nodes
        cores.source[at], cores.target[at] = place[source] - 1, place[target] - 1
    for rank in cores.rank[edges:listed]:
        place[chains.source[rank]] = place[chains.target[rank]] = 0
    return nodes


@kernel
def _stack_cores(
    chains: Chains,
    firsts: Ints,
    ends: Ints,
    least_odds: float,
    scratch: _Scratch,
    cores: _Cores,
    room: int,
) -> tuple[int, int, int]:
    """Stack windows while there is room. Returns the numbers of windows, edges and nodes."""
    window, edges, nodes = 0, 0, 0
    while window < len(firsts) and edges < room:
        first, end = firsts[window], ends[window]
        if edges + end - first > len(cores.rank):
            break
        listed, share = (
            _list_unusual(chains, first, end, cores, edges),
            (end - first) / len(chains.source),
        )
        while listed > edges:
            before, listed = (
                listed,
                _peel_once(chains, share, least_odds, scratch.odds, cores, edges, listed),
            )
            if listed - edges > _SETTLED * (before - edges):
                break
        nodes = _place_ends(chains, scratch.place, cores, window, edges, listed, nodes)
        window, edges = window + 1, listed
    return window, edges, nodes
