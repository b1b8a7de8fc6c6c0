"""How far a burst stands out for its members' degrees at the time.

A burst may be all that happened in its own window, which then says nothing of chance. So it is
judged in a *context*: a window that holds it, from a fixed ladder of wider and wider ones. Chance
rewires the context's edges, and each node keeps the degree that it has there. The test of timing
pays for the choice of a window, so this one does not pay for it again.
"""

import math
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import NamedTuple

from ..groups.evidence import Evidence
from ..groups.rewiring import Rewiring
from ..groups.tails import LN_10, pairing_tail
from ..runtime.compiled import Ints
from ..structures.inner_edges import inner_edges
from .history import History, Window
from .lockstep import Bipartition, are_alike, sides_of, standing_across
from .snapshots import GraphSnapshot, Snapshots

_STEPS = 4  # a context starts at a multiple of its width over this
# Events of a context, for each of the burst's edges. From the first, a wider context is tried only
# while that helps. From the second it adds little.
_ROOMY, _AMPLE = 16, 500
_CONTEXTS_KEPT = 2


class Verdict(NamedTuple):
    surprise: float
    evidence: float  # how unlikely this one set is, as minus log10


class DegreeTest:
    def __init__(self, history: History, snapshots: Snapshots) -> None:
        self._history = history
        self._context = lru_cache(_CONTEXTS_KEPT)(partial(_evidence_in, snapshots))

    def verdict(self, own: GraphSnapshot, members: Ints, window: Window, enough: float) -> Verdict:
        """The best of any test in any context, for some `members` of the window's `own` snapshot.

        Wider contexts are tried until the surprise is `enough`.
        """
        edges, sides = len(inner_edges(own.graph, members)), self._sides(own, members)
        best = Verdict(-math.inf, 0.0)
        for context in self._contexts(window):
            snapshot, evidence = self._context(context)
            verdicts = _as_one_set(evidence, snapshot.local(own.nodes[members]))
            if sides:
                across = standing_across(snapshot.graph, Bipartition(*map(snapshot.local, sides)))
                verdicts.append(Verdict(across.surprise, across.evidence))
            before, best = best, Verdict(*map(max, best, *verdicts))
            ample = _AMPLE if best.surprise > before.surprise else _ROOMY
            if best.surprise >= enough or context.events >= ample * edges:
                break
        return best

    def _sides(self, own: GraphSnapshot, members: Ints) -> Bipartition | None:
        """Shared values are judged by their links, which have two sides anyway."""
        if own.graph.sharing is not None or (split := sides_of(own.graph, members)) is None:
            return None
        sides = Bipartition(*(own.nodes[side] for side in split))
        return sides if are_alike(self._history.graph, sides) else None

    def _contexts(self, window: Window) -> Iterator[Window]:
        """The narrowest comes first."""
        history, width = self._history, _STEPS
        while width < history.count:
            step = width // _STEPS
            first = window.first // step * step
            last = min(first + width, history.count) - 1
            if (context := history.window(first, last)).end >= window.end:
                yield context
                width *= 2
            width *= 2
        yield Window(0, history.count)


def _as_one_set(evidence: Evidence, members: Ints) -> list[Verdict]:
    """In a narrow context most nodes are leaves, so a burst is also judged with none aside."""
    standing, graph = evidence.standing(members), evidence.graph
    usual = Verdict(standing.surprise, standing.evidence / (standing.worth or 1))
    if evidence.sides is not None:
        return [usual]
    ends, _, log_sets = Rewiring(graph, 0).expectation(members)
    tail = pairing_tail(len(inner_edges(graph, members)), ends, graph.edge_count)
    log_tried = log_sets + math.log(math.comb(len(members), 2))
    return [usual, Verdict((tail - log_tried) / LN_10, tail / LN_10)]


def _evidence_in(snapshots: Snapshots, context: Window) -> tuple[GraphSnapshot, Evidence]:
    snapshot = snapshots.for_chance(context)
    return snapshot, Evidence(snapshot.graph)
