"""Drives the load bound: which nodes have their loads evened out, and for how long."""

from ..bounds.loads import MOST_SHARES
from ..runtime.compiled import Flags
from ..search.state import SearchState
from ..structures.csr import largest

_BALANCED_EDGES = 300_000
_MOST_PASSES = 400
_WORTHWHILE = 0.25  # of the gap between the bound and the answer


def balance_loads(state: SearchState) -> None:
    """Even out the loads in the dense end of the graph, and lower the search's bound.

    If earlier nodes are then among the k largest loads, do it again in a region that holds them.
    """
    analysis, region = state.analysis, balance_dense_end(state)
    if not state.budget.thorough or state.over:
        return
    loads = analysis.loads
    wider = analysis.peeling.core(largest(loads.value[region], state.k)[-1] / loads.fine)
    if wider.sum() > region.sum() and _is_worth_balancing(state, wider):
        _balance_within(state, wider)


def balance_dense_end(state: SearchState) -> Flags:
    """Returns the region."""
    _balance_within(state, region := dense_region(state))
    return region


def dense_region(state: SearchState) -> Flags:
    edges = int(_BALANCED_EDGES * state.budget.share)
    return state.analysis.dense_end(edges) | state.analysis.peeling.tail(state.k)


def _is_worth_balancing(state: SearchState, tail: Flags) -> bool:
    """A large tail takes long, and at best brings the bound down to k times its mean load."""
    if state.workers.deadline is not None or state.csr.degrees()[tail].sum() <= 2 * MOST_SHARES:
        return True
    gain = state.bound - state.k * state.analysis.peeling.forward[tail].mean()
    return bool(gain > _WORTHWHILE * (state.bound - state.weight))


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
