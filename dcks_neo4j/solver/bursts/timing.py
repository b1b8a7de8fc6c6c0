"""How far a group's timing stands out from chance, and the window in which it does so most.

Chance is the same events with their times shuffled. A window that holds a share f of all events is
then expected to hold that share of each pair's. A pair whose share there is s has the odds s / f,
which chance makes 1 on average. If a part p of the group's pairs take part in the burst, the
group's odds are the product of 1 - p + p * s / f over its pairs. Chance makes that 1 on average at
most, so by Markov's inequality it makes odds of x or more with a probability of at most 1 / x.
However many events a pair has, its odds are at most 1 / f, so two chatty nodes are not a burst.
"""

import math
from typing import NamedTuple

import numpy as np

from ..groups.tails import LN_10
from ..runtime.compiled import Ints, kernel
from .history import History, InnerEvents, Window
from .set_count import SetCount

_MOST_PART = 0.99
_PARTS = np.array([0.02, 0.1, 0.25, 0.5, 0.75, 0.9, _MOST_PART])  # the values of p that are tried
# A part of an even burst has the same odds as all of it. This power of s prefers the whole.
_WHOLENESS = 1.25
_TURNS = 3  # in each of which a window's end is moved, and then its start


class _Runs(NamedTuple):
    pair: Ints  # of each event
    repeats: Ints  # for each pair, its events in all
    seen: Ints  # and those in the run so far
    firsts: Ints  # for each event, the window of its own time
    ends: Ints


class TimingTest:
    """`width` is the length in time of every window, or None to let each have its own."""

    def __init__(self, history: History, width: float | None) -> None:
        self._history, self._width, self._sets = history, width, SetCount(history)

    def tightened(self, inner: InnerEvents, rough: Window) -> Window | None:
        """The window near `rough` in which these events have the highest odds."""
        first, end = inner.ranks.searchsorted(rough).tolist()
        if first == end:
            return None
        if self._width is not None:
            return self._best_placed(inner, rough, self._width)
        last, (firsts, ends) = end - 1, self._history.windows(inner.ranks, inner.ranks)
        runs = _Runs(inner.pair, inner.repeats, np.empty_like(inner.repeats), firsts, ends)
        for _ in range(_TURNS):
            before = first, last
            last = _best_end(runs, first, 1, self._history.count)
            first = _best_end(runs, last, -1, self._history.count)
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
        return (log_odds - self._sets.log_count(members) - self.log_windows(window)) / LN_10

    def log_windows(self, window: Window) -> float:
        """Any time may be the first. Each number of further times is allowed 1 / that number."""
        choices = len(self._history.times)
        if self._width is not None:
            return math.log(choices)
        times = self._history.times_in(window)
        return math.log(choices * times * (1 + math.log(choices)))

    def _best_placed(self, inner: InnerEvents, rough: Window, width: float) -> Window:
        history, (opening, closing) = self._history, self._history.span(rough)
        times = history.times[history.tick[inner.ranks]]
        shares = np.r_[0, (1 / inner.repeats[inner.pair]).cumsum()]
        held = (
            shares[times.searchsorted(times + width, "right")] - shares[times.searchsorted(times)]
        )
        best = np.where((times <= closing) & (times + width >= opening), held, -1).argmax()
        ticks = (
            history.tick[inner.ranks[best]],
            history.times.searchsorted(times[best] + width, "right"),
        )
        return Window(*history.first_at[list(ticks)].tolist())


@kernel
def _best_end(runs: _Runs, start: int, step: int, all_events: int) -> int:
    """Where to end a run of events, onwards or backwards from `start`, for the highest odds.

    It takes p to be the part of the pairs that the run holds, which gives the odds nearly.
    """
    runs.seen[:] = 0
    pairs, active, log_shares = len(runs.repeats), 0, 0.0
    best, best_odds = start, -np.inf
    for at in range(start, len(runs.pair) if step > 0 else -1, step):
        pair = runs.pair[at]
        seen = runs.seen[pair]
        runs.seen[pair] += 1
        active += seen == 0
        log_shares += math.log((seen + 1) / seen if seen else 1 / runs.repeats[pair])
        events = runs.ends[max(at, start)] - runs.firsts[min(at, start)]
        part = min(active / pairs, _MOST_PART)
        odds = active * math.log(part * all_events / events) + _WHOLENESS * log_shares
        odds += (pairs - active) * math.log1p(-part)
        if odds > best_odds:
            best, best_odds = at, odds
    return best
