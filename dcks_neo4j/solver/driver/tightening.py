"""Which upper bounds are worked out for a search, and in what order."""

from ..bounds.spectral import MOST_NODES
from ..runtime.compiled import Flags
from ..runtime.linear_algebra import blas_on_one_thread
from ..search.state import SearchState
from ..structures.csr import largest

_BALANCED_EDGES = 300_000
_MOST_PASSES = 400
_WIDE_GAP = 1.1


def tighten(state: SearchState) -> None:
    """Balance the loads in the dense end, then wherever they still count; then try the spectrum."""
    analysis, k, budget = state.analysis, state.k, state.budget
    if state.over:
        return
    region = analysis.dense_end(int(_BALANCED_EDGES * budget.share)) | analysis.peeling.tail(k)
    _balance_loads(state, region)
    counts = analysis.peeling.core(
        largest(analysis.loads.value[region], k)[-1] / analysis.loads.fine
    )
    if budget.thorough and counts.sum() > region.sum() and not state.over:
        _balance_loads(state, counts)
    wide = state.bound > _WIDE_GAP * state.weight
    if wide and not state.over and _spectrum_may_help(state):
        with blas_on_one_thread():
            state.tighten_bound(analysis.spectrum.bound(k))


def _balance_loads(state: SearchState, region: Flags) -> None:
    """Until the bound meets the answer or stops falling."""
    analysis, k = state.analysis, state.k
    analysis.loads.widen(region)
    steps, bound = 0, analysis.loads.bound(k)
    while steps < state.budget.balance and analysis.loads.passes < _MOST_PASSES:
        steps += analysis.loads.balance(4 + analysis.loads.passes // 4, state.workers)
        before, bound = bound, analysis.loads.bound(k)
        state.tighten_bound(bound)
        stalled = analysis.loads.passes > 20 and before - bound <= (bound - state.weight) // 200
        if state.over or stalled:
            break
    state.steps += steps


def _spectrum_may_help(state: SearchState) -> bool:
    """Whether the nodes that the spectrum cannot cover are light enough for it to matter."""
    order, forward = state.analysis.peeling
    if len(order) > MOST_NODES and not state.budget.thorough:
        return False
    return int(forward[order[:-MOST_NODES]].max(initial=0)) * state.k < state.bound
