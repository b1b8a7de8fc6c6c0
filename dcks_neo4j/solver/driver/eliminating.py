"""Drives node elimination: which targets it tries, and when it stops.

A *target* is a weight that node elimination tries to prove to be a bound. It is proved only if
every node can be deleted. The higher the target, the more easily nodes go.
"""

from collections.abc import Callable, Iterator

from ..bounds.counting import heaviest_by_size
from ..bounds.elimination import Elimination, Limits
from ..search.state import NO_BOUND, SearchState

_LARGEST_K = 100
_FINEST_TARGET = 200  # two targets differ by at least one part in this many


class EliminationRun:
    """Node elimination's work for one search, with the least target proved so far as `bound`."""

    def __init__(self, state: SearchState, other_bound: Callable[[], int]) -> None:
        """`other_bound` gives the latest bound of the work that runs beside this."""
        self.bound = NO_BOUND
        self._state, self._other_bound = state, other_bound

    def work(self, steps: int) -> Iterator[int]:
        """Improve `bound` in short stretches, and yield the steps of each.

        The first target is a little above the answer. Targets then fall while they can be proved,
        and rise from the first that cannot. No pass is begun that would take more than `steps`.
        """
        state, analysis = self._state, self._state.analysis
        if not 4 <= state.k <= _LARGEST_K or state.weight <= 0 or len(state.pinned):
            return
        if state.csr.edge_count > steps:
            return
        known = heaviest_by_size(state.csr, state.k)
        margin = min((self._bound_to_beat() - state.weight) // 3, state.weight // 5)
        while True:
            target = state.weight + margin
            if target >= self._bound_to_beat():
                return
            limits = Limits.up_to(target, known)
            elimination = Elimination.within(steps, state.csr, analysis.peeling, limits)
            if elimination is None:
                return
            edges = elimination.left.csr.edge_count
            yield from elimination.delete_nodes()
            if len(elimination.left.nodes):
                yield from self._raise_target(elimination, edges)
                return
            self.bound = target
            margin = margin // 2 if margin > state.weight // 25 else 0

    def _raise_target(self, stalled: Elimination, edges_at_first: int) -> Iterator[int]:
        """Raise the target until the nodes that are left can be deleted too.

        Strides are long while many edges are left. The stride that succeeds is then bisected.
        """
        gap = self._bound_to_beat() - stalled.target
        finest = max(stalled.target // _FINEST_TARGET, 1)
        while True:
            share = max(stalled.left.csr.edge_count / max(edges_at_first, 1), 1 / 8)
            stride = min(int(gap * share), (self.bound - stalled.target) // 2)
            if self.bound - stalled.target <= finest:
                return
            trial = stalled.raised_to(stalled.target + max(stride, finest))
            if trial.target >= self._bound_to_beat():
                return
            yield from trial.delete_nodes()
            if len(trial.left.nodes):
                stalled = trial
            else:
                self.bound = trial.target

    def _bound_to_beat(self) -> int:
        """The other bound's progress depends on timing, so it counts only under a time limit."""
        least = min(self._state.bound, self.bound)
        return least if self._state.workers.deadline is None else min(least, self._other_bound())
