"""The iterative bounds, the relaxation and node elimination: what they work on and when they stop.

They only read the search's state, so they can run beside the search.
"""

import math
import time
from collections.abc import Generator, Iterator
from contextlib import contextmanager

from ..bounds.counting import heaviest_by_size
from ..bounds.elimination import Elimination, Limits
from ..bounds.relaxation import MOST_MEMBERS, Certificate, Relaxation
from ..runtime.compiled import Flags
from ..runtime.linear_algebra import blas_on_one_thread
from ..search.state import SearchState

_BATCH = 10  # iterations between certificates
_STEPS_AN_EDGE = 160  # what the relaxation needs to be of use
_SETUP_STEPS = 15  # for each end of an edge
_STEPS_A_SECOND = 60_000_000  # only to size the work to a time limit
_MOST_STEPS = 500_000_000  # likewise, to the memory: about 150 bytes an edge
_STALLED = 0.02  # of the gap, in a batch
_CONVERGED = 0.002
_CORE_SIZES = (100, 250, 450, 650, 900, 1200, 1600, 2000)
_WHOLE_CORE = 600  # so few nodes all join at once, if there is time
_BATCHES_A_CORE = 3
_TRIAL_CORE = 450  # a relaxation that trails the other bounds at this size is given up
_COVERED = 0.01  # a core is large enough if this much of the relaxed answer lies outside it
_ELIMINATION_MAX_K = 100
_FINEST_TARGET = 200  # targets differ by one part in this many, or more

Strategy = Iterator[int]  # each item is the steps of a short stretch of work


class Refinement:
    def __init__(self, state: SearchState, steps: int | None) -> None:
        """Each bound will get this many `steps`. None stands for as many as the time allows."""
        self.certificate: Certificate | None = None
        self._state, self._open_ended = state, steps is None
        self._steps = steps or int(min(self._seconds_left() * _STEPS_A_SECOND, _MOST_STEPS))
        self._strategies = [self._eliminate(), self._relax()]
        self._share = dict(zip(self._strategies, (4, 1), strict=True))  # elimination ends soon
        self._spent = dict.fromkeys(self._strategies, 0)
        self._allowed = 0
        self._called_off = False
        self._relaxed = self._eliminated = 1 << 62

    def advance(self, steps: int) -> int:
        """Give each bound so many more steps, side by side. Returns the steps taken."""
        self._allowed += steps
        before = sum(self._spent.values())
        with blas_on_one_thread():
            self._state.workers.map(self._use_allowance, list(self._strategies))
        return sum(self._spent.values()) - before

    @contextmanager
    def in_background(self) -> Iterator[None]:
        """Work on one thread for as long as the block lasts."""
        with blas_on_one_thread():
            wait = self._state.workers.start(self._take_turns)
            try:
                yield
            finally:
                self._called_off = True
            wait()

    @property
    def bound(self) -> int:
        return min(self._relaxed, self._eliminated)

    def _use_allowance(self, strategy: Strategy) -> None:
        while strategy in self._strategies and self._spent[strategy] < self._allowed:
            if self._over():
                return
            self._take_turn(strategy)

    def _take_turns(self) -> None:
        while self._strategies and not self._over():
            self._take_turn(min(self._strategies, key=lambda it: self._spent[it] / self._share[it]))

    def _take_turn(self, strategy: Strategy) -> None:
        with blas_on_one_thread():
            taken = next(strategy, None)
        if taken is None:
            self._strategies.remove(strategy)
        else:
            self._spent[strategy] += taken

    def _over(self) -> bool:
        return self._called_off or self._state.over

    def _seconds_left(self) -> float:
        deadline = self._state.workers.deadline
        return math.inf if deadline is None else deadline - time.monotonic()

    def _relax(self) -> Strategy:
        state, tail = self._state, self._relaxed_tail()
        if tail is None:
            return
        peeling = state.analysis.peeling
        if self._open_ended:  # the set-up is paid first, or it would hold up node elimination
            yield _SETUP_STEPS * int(state.csr.degrees()[tail].sum())
        relaxation = Relaxation(state.csr, peeling, tail, state.k, state.pinned, state.nodes)
        at_once = self._open_ended and tail.sum() <= _WHOLE_CORE
        yield from self._batch(relaxation) if at_once else self._converge(relaxation, _STALLED)
        for size in (_WHOLE_CORE,) if at_once else _CORE_SIZES:
            began = time.monotonic()
            relaxation.grow_core(size - relaxation.core_size)
            for _ in range(_BATCHES_A_CORE):
                bound = yield from self._batch(relaxation)
            hurried = self._seconds_left() < 1.5 * (time.monotonic() - began)
            if hurried or relaxation.share_outside_core <= _COVERED:
                break
            if size >= _TRIAL_CORE and bound - state.weight > 1.5 * (state.bound - state.weight):
                return
        yield from self._converge(relaxation, _CONVERGED)

    def _relaxed_tail(self) -> Flags | None:
        """Without the nodes too light to matter, and without more if the effort requires."""
        state, analysis = self._state, self._state.analysis
        if state.k > MOST_MEMBERS or state.weight <= 0:
            return None
        # Where every node has k - 1 neighbours the cap allows a clique. Only a large core helps.
        in_vain = not state.csr.weighted and analysis.peeling.forward.max() >= state.k - 1
        if in_vain and not self._open_ended and len(state.pinned) == 0:
            return None
        edges = self._steps // _STEPS_AN_EDGE * (2 if state.csr.weighted else 1)
        tail = analysis.dense_end(edges)
        if len(state.pinned) == 0:
            tail &= analysis.peeling.core(state.weight // state.k + 1)
        left_out = int(analysis.peeling.forward[~tail].max(initial=0))
        return tail if tail.any() and left_out * state.k < state.bound else None

    def _converge(self, relaxation: Relaxation, least_gain: float) -> Strategy:
        """Until two batches gain little: the bounds of ADMM do not fall steadily."""
        bounds: list[int] = []
        while True:
            bounds.append((yield from self._batch(relaxation)))
            gap = bounds[-1] - self._state.weight
            if len(bounds) > 2 and min(bounds[:-2]) - min(bounds[-2:]) <= 2 * least_gain * gap:
                return

    def _batch(self, relaxation: Relaxation) -> Generator[int, None, int]:
        """A fixed effort pays when the batch is over, so that no iteration goes unused."""
        state, steps = self._state, 0
        for _ in range(_BATCH):
            steps += (taken := relaxation.iterate())
            yield taken if self._open_ended else 0
        certificate = relaxation.certificate()
        bound = certificate.bound(state.k, state.pinned)
        if bound < self._relaxed:
            self._relaxed, self.certificate = bound, certificate
        yield steps // 4 + state.csr.node_count + (0 if self._open_ended else steps)
        return bound

    def _eliminate(self) -> Strategy:
        """Aim a little above the answer. Aim lower while that is easy, and higher if it is not."""
        state, analysis = self._state, self._state.analysis
        if not 4 <= state.k <= _ELIMINATION_MAX_K or state.weight <= 0 or len(state.pinned):
            return
        if state.csr.edge_count > self._steps:
            return
        known = heaviest_by_size(state.csr, state.k)
        margin = min((self._least_bound() - state.weight) // 3, state.weight // 5)
        while True:
            target = state.weight + margin
            if target >= self._least_bound():
                return
            limits = Limits.up_to(target, known)
            elimination = Elimination.within(self._steps, state.csr, analysis.peeling, limits)
            if elimination is None:
                return
            edges = elimination.left.csr.edge_count
            yield from elimination.delete_nodes()
            if len(elimination.left.nodes):
                yield from self._raise_target(elimination, edges)
                return
            self._eliminated = target
            margin = margin // 2 if margin > state.weight // 25 else 0

    def _raise_target(self, stalled: Elimination, edges_at_first: int) -> Strategy:
        """In long strides while many edges are left. Then bisect the stride that cleared them."""
        gap = self._least_bound() - stalled.target
        finest = max(stalled.target // _FINEST_TARGET, 1)
        while True:
            share = max(stalled.left.csr.edge_count / max(edges_at_first, 1), 1 / 8)
            stride = min(int(gap * share), (self._eliminated - stalled.target) // 2)
            if self._eliminated - stalled.target <= finest:
                return
            trial = stalled.raised_to(stalled.target + max(stride, finest))
            if trial.target >= self._least_bound():
                return
            yield from trial.delete_nodes()
            if len(trial.left.nodes):
                stalled = trial
            else:
                self._eliminated = trial.target

    def _least_bound(self) -> int:
        """Only a run against the clock may depend on how far the other bound has come."""
        own = self._eliminated if self._state.workers.deadline is None else self.bound
        return min(self._state.bound, own)
