"""The main loop of a search, in which local search, the prover and the slow bounds take turns.

A *round* gives each of them one turn. Rounds start short and double in length, so that easy
problems end early. The prover's and the bounds' turns are measured by the local search's.
"""

import logging
import time
from contextlib import closing

from ..exact.prover import RUSSIAN_DOLL_MAX_K, Prover
from ..search.population import Population
from ..search.state import SearchState
from .bound_scheduler import BoundScheduler

log = logging.getLogger(__name__)

_FIRST_WALK = 50_000  # steps
_LONGEST_WALK = 5_000_000
# The most edges that the prover takes on: at default effort, with a time limit, and for `exact`.
_PROOF_EDGES = 400_000
_TIMED_EDGES = 1_000_000
_EXACT_EDGES = 12_000_000  # what fits the memory that a tree may take
_CLOSABLE_GAP = 0.1  # as a share of the bound
# The prover's steps for each step of the local search, once that has had its default effort.
_EXACT_PROOF_SHARE = 10
_TIMED_PROOF_SHARE = 2
_SECONDS_BETWEEN_REPORTS = 2


def search_and_prove(
    state: SearchState, population: Population, bounds: BoundScheduler, exact: bool
) -> None:
    """Improve the answer and the bound until they meet, or the effort or the time is used up."""
    with bounds.during_search(), closing(_Rounds(state, population, bounds, exact)) as rounds:
        rounds.play()


class _Rounds:
    """Keeps count of the steps that the local search and the prover have had."""

    def __init__(
        self, state: SearchState, population: Population, bounds: BoundScheduler, exact: bool
    ) -> None:
        self._state, self._population, self._bounds = state, population, bounds
        self._exact, self._timed = exact, state.workers.deadline is not None
        self._prover: Prover | None = None
        self._searched = self._improved_at = 0
        self._proof_left = state.budget.proof
        self._reported = time.monotonic(), ""

    def play(self) -> None:
        state, length = self._state, _FIRST_WALK
        longest = _LONGEST_WALK if self._exact or self._timed else state.budget.patience // 100
        while True:
            steps = self._search(length)
            if not state.over:
                self._prove(steps)
            if not state.over:
                self._proof_left -= self._bounds.after_round(steps)
            proving = self._exact and self._prover is not None and not self._prover.exhausted
            if state.over or state.bound_failed or (self._spent and not (self._timed or proving)):
                return
            self._report_gap()
            length = min(2 * length, max(longest, _FIRST_WALK))

    def close(self) -> None:
        if self._prover is not None:
            self._prover.close()

    @property
    def _spent(self) -> bool:
        """Whether the local search has had its default effort. Late improvements extend that."""
        budget = self._state.budget
        return self._searched >= min(budget.search, 2 * self._improved_at + budget.patience)

    def _search(self, length: int) -> int:
        """Run one round of walks, each of about `length` steps. Returns the steps taken."""
        state, before = self._state, self._state.weight
        steps = self._population.advance(length)
        self._searched += steps
        state.steps += steps
        if state.weight > before:
            self._improved_at = self._searched
        return steps

    def _prove(self, searched: int) -> None:
        """Give the prover its turn after a round in which the local search took so many steps.

        At default effort the prover's steps are spread over the rounds, and it gets all that are
        left when the local search ends.
        """
        state, budget = self._state, self._state.budget
        if self._prover is None:
            if not (self._exact or self._timed or _looks_closable(state)):
                return
            most = _TIMED_EDGES if self._timed else int(_PROOF_EDGES * budget.share)
            self._prover = Prover(state, _EXACT_EDGES if self._exact else most)
        self._prover.presolve_with(self._bounds.certificate)
        if self._exact or self._timed:
            share = _EXACT_PROOF_SHARE if self._exact else _TIMED_PROOF_SHARE
            turn = searched * (share if self._spent else 1)
        else:
            left = max(self._proof_left, 0)
            turn = left if self._spent else min(searched * budget.proof // budget.patience, left)
        self._prover.advance(turn)
        self._proof_left -= turn

    def _report_gap(self) -> None:
        """Log how far the answer is from the bound, rounded up, if that has changed."""
        state, (then, said) = self._state, self._reported
        if state.weight > 0 and time.monotonic() >= then + _SECONDS_BETWEEN_REPORTS:
            gap = f"{-(-1000 * (state.bound - state.weight) // state.bound) / 1000:.1%}"
            if gap != said:
                log.info("Searching: within %s of the best possible so far", gap)
                self._reported = time.monotonic(), gap


def _looks_closable(state: SearchState) -> bool:
    """Whether a proof is worth trying at default effort.

    The prover cannot close a wide gap at a large k, unless pinned nodes leave it few choices.
    """
    narrow = state.weight >= (1 - _CLOSABLE_GAP) * state.bound
    return narrow or state.k <= RUSSIAN_DOLL_MAX_K or len(state.pinned) > 0
