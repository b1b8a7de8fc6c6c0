"""The search, the iterative bounds and the prover take turns.

Rounds start short, so that easy problems end early. The bounds join once the answer has settled.
"""

import logging
import time
from contextlib import ExitStack

from ..exact.prover import RUSSIAN_DOLL_MAX_K, Prover
from ..search.population import Population
from ..search.state import SearchState
from .refinement import Refinement

log = logging.getLogger(__name__)

_FIRST_WALK = 50_000  # steps
_LONGEST_WALK = 5_000_000
_PROOF_EDGES = 400_000
_TIMED_EDGES = 1_000_000
_EXACT_EDGES = 12_000_000  # what fits the memory that a tree may take
_CLOSABLE_GAP = 0.1
_EXACT_PROOF_SHARE = 10
_TIMED_PROOF_SHARE = 2
_REFINEMENT_SHARE = 3
_SETTLED = 4  # the bounds join after the patience divided by this
_LONGEST_WAIT = 0.05  # or after this share of the time
_SECONDS_BETWEEN_REPORTS = 2


def search_and_prove(state: SearchState, population: Population, exact: bool) -> None:
    with ExitStack() as background:
        rounds = _Rounds(state, population, exact, background)
        rounds.play()
    rounds.collect_bounds()


class _Rounds:
    def __init__(
        self, state: SearchState, population: Population, exact: bool, background: ExitStack
    ) -> None:
        self._state, self._population, self._background = state, population, background
        self._exact, self._timed = exact, state.workers.deadline is not None
        self._prover: Prover | None = None
        self._refinement: Refinement | None = None
        self._searched = self._improved_at = 0
        self._proof_left = state.budget.proof
        self._began = time.monotonic()
        self._reported = self._began, ""

    def play(self) -> None:
        state, length = self._state, _FIRST_WALK
        longest = _LONGEST_WALK if self._exact or self._timed else state.budget.patience // 100
        while True:
            steps = self._search(length)
            if not state.over:
                self._prove(steps)
            if not state.over:
                self._refine(steps)
            proving = self._exact and self._prover is not None and not self._prover.exhausted
            if state.over or state.bound_failed or (self._spent and not (self._timed or proving)):
                return
            self._report_gap()
            length = min(2 * length, max(longest, _FIRST_WALK))

    def collect_bounds(self) -> None:
        if self._refinement is not None:
            self._state.tighten_bound(self._refinement.bound)

    @property
    def _spent(self) -> bool:
        """Whether the search has had its default effort."""
        budget = self._state.budget
        return self._searched >= min(budget.search, 2 * self._improved_at + budget.patience)

    @property
    def _settled(self) -> bool:
        """Whether the bounds should join. A short time limit leaves no room to wait for it."""
        now, deadline = time.monotonic(), self._state.workers.deadline
        late = deadline is not None and now - self._began >= _LONGEST_WAIT * (deadline - now)
        return late or self._searched >= self._state.budget.patience // _SETTLED

    def _search(self, length: int) -> int:
        state, before = self._state, self._state.weight
        steps = self._population.advance(length)
        self._searched += steps
        state.steps += steps
        if state.weight > before:
            self._improved_at = self._searched
        return steps

    def _refine(self, searched: int) -> None:
        """A fixed effort is spent at once, out of the prover's. Otherwise the bounds get a thread
        of their own if the clock decides anyway, and else a share of each round.
        """
        state, budget = self._state, self._state.budget
        open_ended, beside = self._exact or self._timed, self._timed and state.workers.threads > 1
        if self._refinement is None:
            if state.weight < 0 or not self._settled:
                return
            self._refinement = Refinement(state, None if open_ended else budget.refinement)
            if beside:
                self._background.enter_context(self._refinement.in_background())
            elif not open_ended:
                taken = self._refinement.advance(budget.refinement)
                self._proof_left -= taken // 2
                state.steps += taken
        if open_ended and not beside:
            self._refinement.advance(searched * _REFINEMENT_SHARE)
        self.collect_bounds()

    def _prove(self, searched: int) -> None:
        state, budget = self._state, self._state.budget
        if self._prover is None:
            if not (self._exact or self._timed or _looks_closable(state)):
                return
            most = _TIMED_EDGES if self._timed else int(_PROOF_EDGES * budget.share)
            self._prover = Prover(state, _EXACT_EDGES if self._exact else most)
        if self._refinement is not None:
            self._prover.presolve_with(self._refinement.certificate)
        if self._exact or self._timed:
            share = _EXACT_PROOF_SHARE if self._exact else _TIMED_PROOF_SHARE
            turn = searched * (share if self._spent else 1)
        else:
            left = max(self._proof_left, 0)
            turn = left if self._spent else min(searched * budget.proof // budget.patience, left)
        self._prover.advance(turn)
        self._proof_left -= turn

    def _report_gap(self) -> None:
        state, (then, said) = self._state, self._reported
        if state.weight > 0 and time.monotonic() >= then + _SECONDS_BETWEEN_REPORTS:
            gap = f"{-(-1000 * (state.bound - state.weight) // state.bound) / 1000:.1%}"
            if gap != said:
                log.info("Searching: within %s of the best possible so far", gap)
                self._reported = time.monotonic(), gap


def _looks_closable(state: SearchState) -> bool:
    """A wide gap at a large k will not move. But pinned nodes leave the prover few choices."""
    narrow = state.weight >= (1 - _CLOSABLE_GAP) * state.bound
    return narrow or state.k <= RUSSIAN_DOLL_MAX_K or len(state.pinned) > 0
