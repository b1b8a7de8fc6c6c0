"""Decides which upper bounds are worked out for a search, when, and with how much effort.

The *quick* bounds are counting, loads and the spectrum. They run before the local search.

The *slow* bounds are the relaxation and node elimination. They improve for as long as they get
effort, so they take turns with the local search, or run beside it. That is safe because they only
read the search's state: the scheduler copies their results into it between rounds.
"""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property

from ..bounds.relaxation import Certificate
from ..bounds.spectral import MOST_NODES
from ..runtime.linear_algebra import blas_on_one_thread
from ..search.state import SearchState
from .balancing import balance_loads
from .eliminating import EliminationRun
from .relaxing import RelaxationRun

_WIDE_GAP = 1.1  # the spectrum is tried if the bound is over this many times the answer
_SETTLED = 4  # the slow bounds start after the search's patience divided by this,
_LONGEST_WAIT = 0.05  # or after this share of the time limit
_STEPS_A_SEARCH_STEP = 3  # what each slow bound gets when it takes turns with the search
_STEPS_A_SECOND = 60_000_000  # a rough speed, used only to size the work to a time limit
_MOST_STEPS = 500_000_000  # sizes the work to the memory, at about 150 bytes an edge
_ELIMINATION_SHARE = 4  # on a shared thread it gets this many times more, since it ends soon

# The work of a slow bound. Each item does a short stretch of it, and is the steps that it took.
_Work = Iterator[int]


class BoundScheduler:
    """Schedules the bounds of one search. With `exact`, the slow ones have no limit on effort."""

    def __init__(self, state: SearchState, exact: bool = False) -> None:
        self._state, self._exact = state, exact
        # The lambda must not hold `self`: a cycle would keep a large graph's rows alive.
        self._relaxation = relaxation = RelaxationRun(state)
        self._elimination = EliminationRun(state, other_bound=lambda: relaxation.bound)
        self._unfinished: list[_Work] = []
        self._share: dict[_Work, int] = {}
        self._spent: dict[_Work, int] = {}  # empty until the slow bounds start
        self._allowed = self._searched = 0
        self._search_began = time.monotonic()
        self._background = ExitStack()
        self._called_off = False

    @property
    def simple_bound(self) -> int:
        """The lesser of counting and the present loads. It holds for sets in several pieces too."""
        return min(self._by_counting, self._state.analysis.loads.bound(self._state.k))

    @property
    def slow_bound(self) -> int:
        """The least bound that the relaxation or node elimination has proved so far."""
        return min(self._relaxation.bound, self._elimination.bound)

    @property
    def certificate(self) -> Certificate | None:
        """The relaxation's best certificate so far, with which the prover rules nodes out."""
        return self._relaxation.certificate

    def run_quick_bounds(self) -> None:
        """Balance the loads. If that leaves a wide gap to the answer, try the spectrum."""
        state = self._state
        if state.over:
            return
        balance_loads(state)
        wide = state.bound > _WIDE_GAP * state.weight
        if wide and not state.over and self._spectrum_may_help():
            with blas_on_one_thread():
                state.tighten_bound(state.analysis.spectrum.bound(state.k))

    @contextmanager
    def during_search(self) -> Iterator[None]:
        """Enclose the rounds of a search. Then stop the slow bounds and keep their result."""
        self._search_began = time.monotonic()
        with self._background:
            yield
        self._state.tighten_bound(self.slow_bound)

    def after_round(self, searched: int) -> int:
        """Give the slow bounds their turn after a round in which the search took so many steps.

        - At default effort they have a fixed number of steps, and take them all in one turn.
        - With a time limit, answers depend on timing anyway, so they get a thread of their own.
        - With a time limit and one thread, or `exact` and no limit, they get a turn in each round.

        Returns the steps that the prover must give up for them: half of a fixed effort.
        """
        state, taken = self._state, 0
        timed = state.workers.deadline is not None
        open_ended, beside = self._exact or timed, timed and state.workers.threads > 1
        self._searched += searched
        if not self._spent:
            if state.weight < 0 or not self._search_has_settled():
                return 0
            self.start_slow_bounds(None if open_ended else state.budget.slow_bounds)
            if beside:
                self._background.enter_context(self.in_background())
            elif not open_ended:
                taken = self.advance(state.budget.slow_bounds)
                state.steps += taken
        if open_ended and not beside:
            self.advance(searched * _STEPS_A_SEARCH_STEP)
        state.tighten_bound(self.slow_bound)
        return taken // (2 * state.budget.slow_bounds_factor)

    def start_slow_bounds(self, steps: int | None) -> None:
        """Plan each slow bound for this many steps. None stands for as many as the time allows."""
        planned = steps or int(
            min(self._state.workers.seconds_left() * _STEPS_A_SECOND, _MOST_STEPS)
        )
        self._share = {
            self._elimination.work(planned): _ELIMINATION_SHARE,
            self._relaxation.work(planned, open_ended=steps is None): 1,
        }
        self._unfinished, self._spent = list(self._share), dict.fromkeys(self._share, 0)

    def advance(self, steps: int) -> int:
        """Give each slow bound so many more steps, in parallel. Returns the steps taken in all."""
        self._allowed += steps
        before = sum(self._spent.values())
        with blas_on_one_thread():
            self._state.workers.map(self._use_allowance, list(self._unfinished))
        return sum(self._spent.values()) - before

    @contextmanager
    def in_background(self) -> Iterator[None]:
        """Let the slow bounds share one thread until the `with` statement ends."""
        with blas_on_one_thread():
            wait = self._state.workers.start(self._take_turns)
            try:
                yield
            finally:
                self._called_off = True
            wait()

    @cached_property
    def _by_counting(self) -> int:
        analysis, k = self._state.analysis, self._state.k
        return min(analysis.counting_bound(k), analysis.quick_bounds({k})[k])

    def _spectrum_may_help(self) -> bool:
        """The spectrum covers only the dense end, so it helps only if the other nodes are light."""
        state = self._state
        order, forward = state.analysis.peeling
        if len(order) > MOST_NODES and not state.budget.thorough:
            return False
        return int(forward[order[:-MOST_NODES]].max(initial=0)) * state.k < state.bound

    def _search_has_settled(self) -> bool:
        """The slow bounds aim at the answer, so they wait for a good one if there is time."""
        state, waited = self._state, time.monotonic() - self._search_began
        late = waited >= _LONGEST_WAIT * state.workers.seconds_left()
        return late or self._searched >= state.budget.patience // _SETTLED

    def _use_allowance(self, work: _Work) -> None:
        while work in self._unfinished and self._spent[work] < self._allowed:
            if self._over():
                return
            self._take_turn(work)

    def _take_turns(self) -> None:
        while self._unfinished and not self._over():
            self._take_turn(min(self._unfinished, key=lambda it: self._spent[it] / self._share[it]))

    def _take_turn(self, work: _Work) -> None:
        with blas_on_one_thread():
            taken = next(work, None)
        if taken is None:
            self._unfinished.remove(work)
        else:
            self._spent[work] += taken

    def _over(self) -> bool:
        return self._called_off or self._state.over
