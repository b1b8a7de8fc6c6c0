"""Drives the load bound: which nodes have their loads evened out, and for how long."""

from ..runtime.compiled import Flags
from ..search.state import SearchState
from ..structures.csr import largest

_BALANCED_EDGES = 300_000
_MOST_PASSES = 400


def balance_loads(state: SearchState) -> None:
    """Even out the loads in the dense end of the graph, and lower the search's bound.

    If earlier nodes are then among the k largest loads, do it again in a region that holds them.
    """
    analysis, k, budget = state.analysis, state.k, state.budget
    region = analysis.dense_end(int(_BALANCED_EDGES * budget.share)) | analysis.peeling.tail(k)
    _balance_within(state, region)
    wider = analysis.peeling.core(
        largest(analysis.loads.value[region], k)[-1] / analysis.loads.fine
    )
    if budget.thorough and wider.sum() > region.sum() and not state.over:
        _balance_within(state, wider)


def _balance_within(state: SearchState, region: Flags) -> None:
    """Go on until the bound meets the answer, stops falling, or has used up its steps."""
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
