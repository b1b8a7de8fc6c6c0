"""The methods: one of the paper's algorithms, its portfolio, `auto` and `exact`."""

from collections.abc import Sequence

from .bounds.spectral import MOST_NODES
from .portfolio import algorithms_for, run_algorithm
from .portfolio.guarantee import paper_ratio
from .rounds import search_and_prove
from .runtime.compiled import Flags, Ints
from .search.joining import joined_by_shortest_paths
from .search.population import Population
from .search_state import SearchState
from .structures.csr import Part, best_first, largest
from .structures.group import expand
from .structures.stripping import strip

_PORTFOLIO_EDGES = 20_000
_PORTFOLIO_STEPS = 10_000_000
_BALANCED_EDGES = 300_000
_MOST_PASSES = 400
_LARGE_K = 1000
_WIDE_GAP = 1.1


def run_method(state: SearchState, method: str, seed: int, hints: Sequence[Ints] = ()) -> None:
    """`hints` are sets of any size that are worth starting from."""
    analysis, k = state.analysis, state.k
    by_counting = analysis.counting_bound(k)
    state.tighten_bound(min(by_counting, analysis.loads.bound(k)))
    if k == 1:
        state.offer(state.pinned if len(state.pinned) else analysis.peeling.order[-1:])
    elif method in ("auto", "exact"):
        _auto(state, method == "exact", seed, hints)
        if len(state.pinned) == 0:
            _secure_guarantee(state, min(by_counting, analysis.loads.bound(k)))
    else:
        _run_paper(state, method)
        _tighten_bound(state)


def _auto(state: SearchState, exact: bool, seed: int, hints: Sequence[Ints]) -> None:
    if len(state.pinned) == 0:
        _run_portfolio_where_dense(state)
        _peel_down_if_large(state)
    else:
        _start_from_pinned(state)
    _tighten_bound(state)
    if state.weight < 0 or not state.over:
        population = Population(state, [*_relaxed_answers(state), *hints], seed)
        search_and_prove(state, population, exact)


def _run_paper(state: SearchState, method: str) -> None:
    csr, workers = state.csr, state.workers
    for name in algorithms_for(csr) if method == "portfolio" else [method]:
        if state.weight < 0 or not workers.out_of_time():
            state.offer(run_algorithm(name, csr, state.k, workers), name)
    if not workers.out_of_time():
        state.guarantee = paper_ratio(method, csr.node_count, state.k, csr.weighted)


def _run_portfolio_where_dense(state: SearchState) -> None:
    """The portfolio on the dense end of the graph, which in a small one is all of it."""
    analysis, k, workers, share = state.analysis, state.k, state.workers, state.budget.share
    part = analysis.part(analysis.dense_end(int(_PORTFOLIO_EDGES * share**2)), k)
    for name in algorithms_for(state.csr) if len(part.nodes) else ():
        if not workers.out_of_time():
            nodes = run_algorithm(name, part.csr, k, workers, int(_PORTFOLIO_STEPS * share))
            state.offer(part.nodes[nodes], name)
    if state.weight < 0 or not state.over:
        state.offer(expand(state.csr, analysis.peeling.order[-1:], k), "greedy")


def _start_from_pinned(state: SearchState) -> None:
    joined = joined_by_shortest_paths(state.csr, state.pinned)
    if len(joined) <= state.k:
        state.offer(expand(state.csr, joined, state.k), "greedy")


def _peel_down_if_large(state: SearchState) -> None:
    """A walk is too slow to shrink a set of thousands, so give it a good one to start from."""
    if state.k < _LARGE_K:
        return
    component = state.csr.components()
    part = Part.whole(state.csr).keep(component == component[state.nodes[0]])
    while len(part.nodes) > state.k and not state.over:
        part = strip(part, state.k, only_removable=False)
    if len(part.nodes) == state.k:
        state.offer(part.nodes, "greedy")


def _relaxed_answers(state: SearchState) -> list[Ints]:
    """The nodes of highest load: often the right ones, though in pieces."""
    k = state.k
    highest = best_first(state.analysis.loads.value, k + k // 4)
    return [highest, highest[:k], highest[: k - k // 4]]


def _tighten_bound(state: SearchState) -> None:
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


def _secure_guarantee(state: SearchState, bound_if_not_connected: int) -> None:
    """Run the whole portfolio, unless the answer is known to be as good as it guarantees."""
    csr, k = state.csr, state.k
    ratio = paper_ratio("portfolio", csr.node_count, k, csr.weighted)
    assert ratio is not None
    if state.proved or state.weight * ratio >= bound_if_not_connected:
        state.guarantee = ratio
    else:
        _run_paper(state, "portfolio")
