"""Rough bursts from all over the history.

Windows of several widths slide over the events, each half over the one before. What is dense in a
window lies in its 2-core. The cores of many windows are laid side by side as one graph, a *stack*,
in which the usual search for starts runs once.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model.edges import Edges
from ..runtime.compiled import Floats, Ints, helper, kernel
from ..runtime.threads import interruptibly
from .history import Chains, History, Window
from .snapshots import Snapshot, Snapshots

_NARROWER = 4  # each width is this many times narrower than the one before
_FEWEST_EVENTS = 48
_LEAST_STACK = 400_000  # events
# A pair is routine in a window, unless it has so many times its even share of events there.
_UNUSUAL = 1.5


class Stack(NamedTuple):
    snapshot: Snapshot
    windows: np.ndarray  # a row for each node, with its window's first rank and its end
    share: float  # of all the windows of its width

    def window_of(self, group: Ints) -> Window:
        return Window(*self.windows[group[0]].tolist())


class _Peeled(NamedTuple):
    """For each node of the history. All zero between windows."""

    left: Ints  # its edges that are not routine, and not peeled yet
    ranks: Ints  # the exclusive or of those edges' ranks, which is the rank if only one is left
    place: Ints  # in the stack, from 1


class _Cores(NamedTuple):
    rank: Ints  # this and the next three are for each edge
    source: Ints
    target: Ints
    novelty: Floats
    node: Ints  # this and the rest are for each node
    window: Ints


def stacks(history: History, snapshots: Snapshots) -> Iterator[Stack]:
    """The narrowest windows come first, since they are the quickest to search."""
    peeled = _Peeled(*np.zeros((3, history.node_count), np.int32))
    room = max(history.count // _NARROWER, _LEAST_STACK)
    for width in reversed(_widths(history)):
        windows = _windows(history, width)
        done, widest = 0, int(np.diff(windows).max())
        while done < len(windows):
            cores = _empty_cores(min(room, 2 * history.count) + widest)
            some = windows[done:]
            bounds = some[:, 0].copy(), some[:, 1].copy()
            count, edges, nodes = interruptibly(
                history.count, _stack_cores, history.chains, *bounds, peeled, cores, room
            )
            done += count
            if edges:
                stack = Edges(cores.source[:edges], cores.target[:edges], cores.novelty[:edges])
                snapshot = snapshots.by_novelty(stack, cores.rank[:edges], cores.node[:nodes])
                members = cores.node[:nodes] < history.graph.node_count
                window_of_each = some[cores.window[:nodes][members]]
                del cores, stack
                yield Stack(snapshot, window_of_each, count / len(windows))


def _widths(history: History) -> list[int]:
    """In events, the widest first. Far below the events of one moment, no window gets narrower."""
    least = max(_FEWEST_EVENTS, history.count // history.distinct_times // 2)
    levels = max(int(math.log(max(history.count / least, 1), _NARROWER)), 1)
    return [
        max(history.count // _NARROWER**level, _FEWEST_EVENTS) for level in range(1, levels + 1)
    ]


def _windows(history: History, width: int) -> np.ndarray:
    """A row for each window, with its first rank and its end."""
    time, step = history.time, width // 2
    first = np.arange(0, max(history.count - step, 1), step)
    last = np.minimum(first + width, history.count) - 1
    windows = np.c_[time.searchsorted(time[first]), time.searchsorted(time[last], "right")]
    return windows[np.r_[True, np.diff(windows, axis=0).any(axis=1)]].astype(np.int32)


def _empty_cores(edges: int) -> _Cores:
    """A 2-core has no more nodes than edges. Memory that is never written is never taken."""
    rank, source, target, node, window = (np.empty(edges, np.int32) for _ in range(5))
    return _Cores(rank, source, target, np.empty(edges), node, window)


@helper
def _list_unusual(
    chains: Chains, first: int, end: int, peeled: _Peeled, cores: _Cores, edges: int
) -> int:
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
            for node in (chains.source[rank], chains.target[rank]):
                peeled.left[node] += 1
                peeled.ranks[node] ^= rank
            cores.rank[edges], cores.novelty[edges] = rank, novelty
            edges += 1
    return edges


@helper
def _peel_from(chains: Chains, peeled: _Peeled, node: int) -> None:
    """If the node is a leaf, take it away, and each node that this makes a leaf."""
    while peeled.left[node] == 1:
        rank = peeled.ranks[node]
        peeled.left[node] = 0
        node = chains.source[rank] ^ chains.target[rank] ^ node
        peeled.left[node] -= 1
        peeled.ranks[node] ^= rank


@helper
def _keep_core(
    chains: Chains, peeled: _Peeled, cores: _Cores, window: int, edges: int, listed: int, nodes: int
) -> tuple[int, int]:
    """Keep those of the listed edges that were not peeled, and give their ends places."""
    for at in range(edges, listed):
        rank = cores.rank[at]
        source, target = chains.source[rank], chains.target[rank]
        if peeled.left[source] == 0 or peeled.left[target] == 0:
            continue
        for node in (source, target):
            if peeled.place[node] == 0:
                cores.node[nodes], cores.window[nodes] = node, window
                nodes += 1
                peeled.place[node] = nodes
        cores.source[edges], cores.target[edges] = (
            peeled.place[source] - 1,
            peeled.place[target] - 1,
        )
        cores.rank[edges], cores.novelty[edges] = rank, cores.novelty[at]
        edges += 1
    return edges, nodes


@kernel
def _stack_cores(
    chains: Chains, firsts: Ints, ends: Ints, peeled: _Peeled, cores: _Cores, room: int
) -> tuple[int, int, int]:
    """Stack windows while there is room. Returns the numbers of windows, edges and nodes."""
    window, edges, nodes = 0, 0, 0
    while window < len(firsts):
        first, end = firsts[window], ends[window]
        if edges > 0 and edges + end - first > min(room, len(cores.rank)):
            break
        listed = _list_unusual(chains, first, end, peeled, cores, edges)
        for rank in cores.rank[edges:listed]:
            _peel_from(chains, peeled, chains.source[rank])
            _peel_from(chains, peeled, chains.target[rank])
        edges, nodes = _keep_core(chains, peeled, cores, window, edges, listed, nodes)
        for rank in range(first, end):
            for node in (chains.source[rank], chains.target[rank]):
                peeled.left[node] = peeled.ranks[node] = peeled.place[node] = 0
        window += 1
    return window, edges, nodes
