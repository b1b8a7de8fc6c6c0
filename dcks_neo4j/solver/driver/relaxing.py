"""Drives the relaxation: which nodes it covers, how its semidefinite block grows, when it stops.

The *gap* is the distance from the relaxation's bound down to the weight of the search's answer.
"""

import time
from collections.abc import Generator, Iterator

from ..bounds.capped_peeling import CappedPeeling
from ..bounds.relaxation import MOST_MEMBERS, Certificate, Relaxation
from ..runtime.compiled import Flags, Longs
from ..search.state import NO_BOUND, SearchState
from ..structures.csr import largest

_BATCH = 10  # iterations from one certificate to the next
_STEPS_AN_EDGE = 160  # with fewer than this, the relaxation gives no useful bound
_SETUP_STEPS = 15  # for each end of an edge
_PEELED_SHARE = 0.05  # the edge ends that may be peeled by capped strength, for each step
_SETTLED = 0.03  # peeling at a level ends when a sweep takes no more than this share of the nodes
_LEVELS = 16  # the level then rises by one part in this many
# Iterating stops when a batch closes no more than this share of the gap:
_STALLED = 0.02  # before there is a semidefinite block
_CONVERGED = 0.002  # once the semidefinite block has its last size

_SEMIDEFINITE_SIZES = (100, 250, 450, 650, 900, 1200, 1600, 2000)  # nodes, at each stage
_BATCHES_A_SIZE = 3
_ALL_AT_ONCE = 600  # if effort is open-ended, up to this many nodes join in a single stage
_TRIAL_SIZE = 450  # from this size on, a relaxation far behind the other bounds is given up
_COVERED = 0.01  # growth stops when no more than this share of the relaxed answer lies outside


class RelaxationRun:
    """The relaxation's work for one search, with the best bound and certificate so far."""

    def __init__(self, state: SearchState) -> None:
        self.bound = NO_BOUND
        self.certificate: Certificate | None = None
        self._state = state
        self._open_ended = False

    def work(self, steps: int, open_ended: bool) -> Iterator[int]:
        """Improve `bound` in short stretches, and yield the steps of each.

        The work is sized for about `steps` in all. If `open_ended`, the caller may allow more.
        """
        self._open_ended = open_ended
        if (chosen := self._nodes_to_relax(steps)) is None:
            return
        state, (tail, carried) = self._state, chosen
        if open_ended:  # charged in advance, so that node elimination runs before the long set-up
            yield _SETUP_STEPS * int(state.csr.degrees()[tail].sum())
        relaxation = Relaxation(state.csr, carried, tail, state.k, state.pinned, state.nodes)
        at_once = open_ended and tail.sum() <= _ALL_AT_ONCE
        yield from self._batch(relaxation) if at_once else self._converge(relaxation, _STALLED)
        for size in (_ALL_AT_ONCE,) if at_once else _SEMIDEFINITE_SIZES:
            began = time.monotonic()
            relaxation.grow_semidefinite_block(size - relaxation.semidefinite_size)
            for _ in range(_BATCHES_A_SIZE):
                bound = yield from self._batch(relaxation)
            if relaxation.broken_down:
                return
            hurried = state.workers.seconds_left() < 1.5 * (time.monotonic() - began)
            if hurried or relaxation.share_outside_semidefinite_block <= _COVERED:
                break
            if size >= _TRIAL_SIZE and bound - state.weight > 1.5 * (state.bound - state.weight):
                return
        yield from self._converge(relaxation, _CONVERGED)

    def _nodes_to_relax(self, steps: int) -> tuple[Flags, Longs] | None:
        """The nodes to work on and what the others carry, or None if the relaxation cannot help.

        It leaves out the nodes that are too light to matter, and more if `steps` are too few.
        """
        state, analysis = self._state, self._state.analysis
        if state.k > MOST_MEMBERS or state.weight <= 0:
            return None
        # Capped loads take any (k - 1)-core for a clique. Only a large semidefinite block sees
        # the difference, and a fixed effort cannot afford one.
        in_vain = not state.csr.weighted and analysis.peeling.forward.max() >= state.k - 1
        if in_vain and not self._open_ended and len(state.pinned) == 0:
            return None
        edges = steps // _STEPS_AN_EDGE * (2 if state.csr.weighted else 1)
        tail, carried = analysis.dense_end(edges), analysis.peeling.forward
        if len(state.pinned) == 0:
            core = analysis.peeling.core(state.weight // state.k + 1)
            tail &= core
            if state.csr.weighted and state.csr.degrees()[core].sum() <= _PEELED_SHARE * steps:
                tail, carried = self._peeled_by_caps(core, edges)
        left_out = int(carried[~tail].max(initial=0))
        return (tail, carried) if tail.any() and left_out * state.k < state.bound else None

    def _peeled_by_caps(self, core: Flags, edge_ends: int) -> tuple[Flags, Longs]:
        """Peel the nodes that are too light to matter, and heavier ones while too many are left."""
        state, k = self._state, self._state.k
        peeling = CappedPeeling(state.csr, state.analysis.peeling, core, k)
        level = state.weight // k
        level -= level // _LEVELS * 2  # a node just under the answer's mean would loosen the bound
        while level * k < state.bound and not state.workers.out_of_time():
            if peeling.peel(level) > _SETTLED * peeling.left.sum():
                continue
            if peeling.edge_ends <= edge_ends:
                if not peeling.left.any():
                    self.bound = int(largest(peeling.carried, k).sum())
                return peeling.left, peeling.carried
            level += level // _LEVELS + 1
        return state.analysis.dense_end(edge_ends) & core, state.analysis.peeling.forward

    def _converge(self, relaxation: Relaxation, least_gain: float) -> Iterator[int]:
        """Iterate until two batches gain little. One is no sign: the bound falls unevenly."""
        bounds: list[int] = []
        while not relaxation.broken_down:
            bounds.append((yield from self._batch(relaxation)))
            gap = bounds[-1] - self._state.weight
            if len(bounds) > 2 and min(bounds[:-2]) - min(bounds[-2:]) <= 2 * least_gain * gap:
                return

    def _batch(self, relaxation: Relaxation) -> Generator[int, None, int]:
        """Run a few iterations and make a certificate. Returns that certificate's bound.

        With a fixed effort, the steps are reported only at the end. Otherwise the effort could
        run out before the certificate, and the iterations would be wasted.
        """
        state, steps = self._state, 0
        for _ in range(_BATCH):
            steps += (taken := relaxation.iterate())
            yield taken if self._open_ended else 0
        certificate = relaxation.certificate()
        bound = certificate.bound(state.k, state.pinned)
        if bound < self.bound:
            self.bound, self.certificate = bound, certificate
        yield steps // 4 + state.csr.node_count + (0 if self._open_ended else steps)
        return bound
