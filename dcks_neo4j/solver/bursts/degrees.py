"""How far a burst stands out for its members' degrees at the time.

A burst may be all that happened in its own window, which then says nothing of chance. So it is
judged in a *context*: a window that holds it, from a fixed ladder of wider and wider ones. Chance
rewires the context's edges, and each node keeps the degree that it has there.
"""

import math
from collections.abc import Iterator
from functools import lru_cache, partial

from ..groups.chance import Standing
from ..groups.evidence import Evidence
from ..groups.tails import LN_10
from ..runtime.compiled import Ints
from .history import History, Window
from .lockstep import Sides, are_alike, standing_across
from .snapshots import Snapshot, Snapshots

_STEPS = 4  # a context starts at a multiple of its width over this
_AMPLE = 500  # events of a context, for each of the burst's edges; a wider one adds little
_CONTEXTS_KEPT = 2
_TESTS = 2  # as one set, and as two sides


class Degrees:
    def __init__(self, history: History, snapshots: Snapshots) -> None:
        self._history = history
        self._rungs = history.count.bit_length() + 1
        self._context = lru_cache(_CONTEXTS_KEPT)(partial(_evidence_in, snapshots))

    def standing(
        self, members: Ints, sides: Sides | None, window: Window, edges: int, enough: float
    ) -> Standing:
        """The best standing in any context. Wider ones are tried until the surprise is `enough`."""
        best = None
        if sides and not are_alike(self._history.graph, sides):
            sides = None
        for context, rivals in self._contexts(window):
            snapshot, evidence = self._context(context)
            standing = evidence.standing(snapshot.local(members))
            if sides:
                across = standing_across(snapshot.graph, Sides(*map(snapshot.local, sides)))
                standing = max(standing, across)
            surprise = standing.surprise - math.log(_TESTS * rivals * self._rungs) / LN_10
            if best is not None and surprise <= best.surprise and context.events > 16 * edges:
                break
            if best is None or surprise > best.surprise:
                best = standing._replace(surprise=surprise)
            if surprise >= enough or context.events >= _AMPLE * edges:
                break
        assert best is not None
        return best

    def _contexts(self, window: Window) -> Iterator[tuple[Window, int]]:
        """Each context, with the number of those of its width."""
        history, width = self._history, _STEPS
        while width < history.count:
            step = width // _STEPS
            first = window.first // step * step
            last = min(first + width, history.count) - 1
            if (context := history.window(first, last)).end >= window.end:
                yield context, min(history.count // step + 1, 2 * len(history.times))
                width *= 2
            width *= 2
        yield Window(0, history.count), 1


def _evidence_in(snapshots: Snapshots, context: Window) -> tuple[Snapshot, Evidence]:
    snapshot = snapshots.for_chance(context)
    return snapshot, Evidence(snapshot.graph)
