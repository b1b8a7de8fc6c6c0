"""How far a group's timing stands out from chance, and the window in which it does so most.

Chance is the same events with their times shuffled. A window that holds a share f of all events is
then expected to hold that share of each pair's. A pair whose share there is s has the odds s / f,
which chance makes 1 on average. If a part p of the group's pairs take part in the burst, the
group's odds are the product of 1 - p + p * s / f over its pairs. Chance makes that 1 on average at
most, so by Markov's inequality it makes odds of x or more with a probability of at most 1 / x.
However many events a pair has, its odds are at most 1 / f, so two chatty nodes are not a burst.
"""

import math
from functools import cached_property

import numpy as np

from ..groups.tails import LN_10, log_choose
from ..runtime.compiled import Floats, Ints
from ..structures.csr import UNWEIGHTED, CsrGraph, from_edges
from .history import History, InnerEvents, Window

_PARTS = np.array([0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99])  # the values of p that are tried
_TURNS = 3


class Timing:
    """`width` is the length in time of every window, or None to let each have its own."""

    def __init__(self, history: History, width: float | None) -> None:
        self._history, self._width = history, width

    def tightened(self, inner: InnerEvents, rough: Window) -> Window | None:
        """The window near `rough` in which these events have the highest odds."""
        first, end = inner.ranks.searchsorted(rough).tolist()
        if first == end:
            return None
        if self._width is not None:
            return self._best_placed(inner, rough, self._width)
        time, last = self._history.time, end - 1
        times = time[inner.ranks]
        firsts, ends = time.searchsorted(times), time.searchsorted(times, "right")
        for _ in range(_TURNS):
            before = first, last
            onwards = self._odds_of_each(inner, inner.pair[first:], ends[first:] - firsts[first])
            last = first + int(onwards.argmax())
            back = self._odds_of_each(inner, inner.pair[last::-1], ends[last] - firsts[last::-1])
            first = last - int(back.argmax())
            if (first, last) == before:
                break
        return Window(int(firsts[first]), int(ends[last]))

    def log_odds(self, inner: InnerEvents, window: Window) -> float:
        """The natural logarithm of the odds, averaged over the values of p."""
        odds = inner.shares(window) * self._history.count / window.events
        idle = (len(inner.repeats) - len(odds)) * np.log1p(-_PARTS)
        each = np.log1p(np.outer(_PARTS, odds - 1)).sum(axis=1) + idle
        return float(np.logaddexp.reduce(each)) - math.log(len(_PARTS))

    def surprise(self, members: Ints, window: Window, log_odds: float) -> float:
        """The odds, less the number of sets and of windows that a search could have chosen."""
        return (log_odds - self._log_sets(members) - self.log_windows(window)) / LN_10

    def log_windows(self, window: Window) -> float:
        """Any time may be the first. Each number of further times is allowed 1 / that number."""
        history = self._history
        if self._width is not None:
            return math.log(history.distinct_times)
        times = history.times_in(window)
        return math.log(history.distinct_times * times * (1 + math.log(history.distinct_times)))

    def _odds_of_each(self, inner: InnerEvents, pair: Ints, events: np.ndarray) -> Floats:
        """About the log odds of each longer run of these events, whose windows hold `events`."""
        nth = _occurrence(pair)
        shares = np.log(np.where(nth == 0, 1 / inner.repeats[pair], (nth + 1) / np.maximum(nth, 1)))
        active, pairs = (nth == 0).cumsum(), len(inner.repeats)
        part = np.minimum(active / pairs, _PARTS[-1])
        odds = active * np.log(part * self._history.count / events) + shares.cumsum()
        return odds + (pairs - active) * np.log1p(-part)

    def _best_placed(self, inner: InnerEvents, rough: Window, width: float) -> Window:
        time = self._history.time
        times, shares = time[inner.ranks], np.r_[0, (1 / inner.repeats[inner.pair]).cumsum()]
        held = (
            shares[times.searchsorted(times + width, "right")] - shares[times.searchsorted(times)]
        )
        near = (times <= time[rough.end - 1]) & (times + width >= time[rough.first])
        start = times[np.where(near, held, -1).argmax()]
        return Window(int(time.searchsorted(start)), int(time.searchsorted(start + width, "right")))

    @cached_property
    def _rows(self) -> CsrGraph:
        graph = self._history.graph
        return from_edges(graph.node_count, graph.source, graph.target, UNWEIGHTED)

    def _log_sets(self, members: Ints) -> float:
        """Minus the logarithm of the probability that a blind procedure draws these members.

        Shuffled times leave the graph as it is, so the procedure may use it. It draws a node, and
        then again and again a least number of edges to the nodes so far, a count, and so many of
        the nodes that have those edges. Few sets are well joined, so this is far under the
        logarithm of the number of all sets.
        """
        rows = self._rows
        drawn = members[[(rows.indptr[members + 1] - rows.indptr[members]).argmin()]]
        cost = math.log(rows.node_count)
        while (missing := len(members) - len(drawn)) > 0:
            near, edges = np.unique(rows.indices[rows.entries_of(drawn)], return_counts=True)
            outside = ~np.isin(near, drawn, assume_unique=True)
            near, edges = near[outside], edges[outside]
            wanted = np.isin(near, members, assume_unique=True)
            choices = _at_least(edges, rows.node_count - len(drawn))
            takes = _at_least(edges[wanted], missing)
            costs = [
                (log_choose(among, take) + math.log(len(choices) * min(among, missing)), take)
                for among, take in zip(choices, takes, strict=False)
            ]
            least = min(range(len(costs)), key=lambda at: costs[at][0] / costs[at][1])
            cost += costs[least][0]
            drawn = np.r_[drawn, near[wanted & (edges >= least)]] if least else members
        return cost


def _at_least(edges: np.ndarray, everyone: int) -> list[int]:
    """How many nodes have at least 0, 1, 2 and so on of these edges."""
    return [everyone, *np.bincount(edges)[:0:-1].cumsum()[::-1].tolist()]


def _occurrence(pair: Ints) -> np.ndarray:
    """How often each pair has come before."""
    order = pair.argsort(kind="stable")
    nth, ordered = np.empty(len(pair), np.int64), pair[order]
    nth[order] = np.arange(len(pair)) - ordered.searchsorted(ordered)
    return nth
