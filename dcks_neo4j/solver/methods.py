"""The methods: one of the paper's algorithms, its portfolio, `auto` and `exact`."""

from collections.abc import Sequence

from .attempt import Attempt
from .bounds.spectral import MOST_NODES
from .compiled import Flags, Ints
from .group import expand
from .network import Part, best_first, largest
from .portfolio import algorithms_for, run_algorithm
from .portfolio.guarantee import paper_ratio
from .rounds import search_and_prove
from .search.joining import joined_by_shortest_paths
from .search.population import Population
from .stripping import strip

_PORTFOLIO_EDGES = 20_000
_PORTFOLIO_STEPS = 10_000_000
_BALANCED_EDGES = 300_000
_MOST_PASSES = 400
_LARGE_K = 1000
_WIDE_GAP = 1.1


def run_method(attempt: Attempt, method: str, seed: int, hints: Sequence[Ints] = ()) -> None:
    """`hints` are sets of any size that are worth starting from."""
    survey, k = attempt.survey, attempt.k
    by_counting = survey.counting_bound(k)
    attempt.lower_bound_to(min(by_counting, survey.loads.bound(k)))
    if k == 1:
        attempt.offer(attempt.pinned if len(attempt.pinned) else survey.peeling.order[-1:])
    elif method in ("auto", "exact"):
        _auto(attempt, method == "exact", seed, hints)
        if len(attempt.pinned) == 0:
            _secure_guarantee(attempt, min(by_counting, survey.loads.bound(k)))
    else:
        _run_paper(attempt, method)
        _tighten_bound(attempt)


def _auto(attempt: Attempt, exact: bool, seed: int, hints: Sequence[Ints]) -> None:
    if len(attempt.pinned) == 0:
        _run_portfolio_where_dense(attempt)
        _peel_down_if_large(attempt)
    else:
        _start_from_pinned(attempt)
    _tighten_bound(attempt)
    if attempt.weight < 0 or not attempt.over:
        population = Population(attempt, [*_relaxed_answers(attempt), *hints], seed)
        search_and_prove(attempt, population, exact)


def _run_paper(attempt: Attempt, method: str) -> None:
    network, crew = attempt.network, attempt.crew
    for name in algorithms_for(network) if method == "portfolio" else [method]:
        if attempt.weight < 0 or not crew.out_of_time():
            attempt.offer(run_algorithm(name, network, attempt.k, crew), name)
    if not crew.out_of_time():
        attempt.guarantee = paper_ratio(method, network.node_count, attempt.k, network.weighted)


def _run_portfolio_where_dense(attempt: Attempt) -> None:
    """The portfolio on the dense end of the network, which in a small one is all of it."""
    survey, k, crew, share = attempt.survey, attempt.k, attempt.crew, attempt.budget.share
    part = survey.part(survey.dense_end(int(_PORTFOLIO_EDGES * share**2)), k)
    for name in algorithms_for(attempt.network) if len(part.nodes) else ():
        if not crew.out_of_time():
            nodes = run_algorithm(name, part.network, k, crew, int(_PORTFOLIO_STEPS * share))
            attempt.offer(part.nodes[nodes], name)
    if attempt.weight < 0 or not attempt.over:
        attempt.offer(expand(attempt.network, survey.peeling.order[-1:], k), "greedy")


def _start_from_pinned(attempt: Attempt) -> None:
    joined = joined_by_shortest_paths(attempt.network, attempt.pinned)
    if len(joined) <= attempt.k:
        attempt.offer(expand(attempt.network, joined, attempt.k), "greedy")


def _peel_down_if_large(attempt: Attempt) -> None:
    """A walk is too slow to shrink a set of thousands, so give it a good one to start from."""
    if attempt.k < _LARGE_K:
        return
    component = attempt.network.components()
    part = Part.whole(attempt.network).keep(component == component[attempt.nodes[0]])
    while len(part.nodes) > attempt.k and not attempt.over:
        part = strip(part, attempt.k, only_removable=False)
    if len(part.nodes) == attempt.k:
        attempt.offer(part.nodes, "greedy")


def _relaxed_answers(attempt: Attempt) -> list[Ints]:
    """The nodes of highest load: often the right ones, though in pieces."""
    k = attempt.k
    highest = best_first(attempt.survey.loads.value, k + k // 4)
    return [highest, highest[:k], highest[: k - k // 4]]


def _tighten_bound(attempt: Attempt) -> None:
    """Balance the loads in the dense end, then wherever they still count; then try the spectrum."""
    survey, k, budget = attempt.survey, attempt.k, attempt.budget
    if attempt.over:
        return
    region = survey.dense_end(int(_BALANCED_EDGES * budget.share)) | survey.peeling.tail(k)
    _balance_loads(attempt, region)
    counts = survey.peeling.core(largest(survey.loads.value[region], k)[-1] / survey.loads.fine)
    if budget.thorough and counts.sum() > region.sum() and not attempt.over:
        _balance_loads(attempt, counts)
    wide = attempt.bound > _WIDE_GAP * attempt.weight
    if wide and not attempt.over and _spectrum_may_help(attempt):
        attempt.lower_bound_to(survey.spectrum.bound(k))


def _balance_loads(attempt: Attempt, region: Flags) -> None:
    """Until the bound meets the answer or stops falling."""
    survey, k = attempt.survey, attempt.k
    survey.loads.widen(region)
    steps, bound = 0, survey.loads.bound(k)
    while steps < attempt.budget.balance and survey.loads.passes < _MOST_PASSES:
        steps += survey.loads.balance(4 + survey.loads.passes // 4, attempt.crew)
        before, bound = bound, survey.loads.bound(k)
        attempt.lower_bound_to(bound)
        stalled = survey.loads.passes > 20 and before - bound <= (bound - attempt.weight) // 200
        if attempt.over or stalled:
            break
    attempt.steps += steps


def _spectrum_may_help(attempt: Attempt) -> bool:
    """Whether the nodes that the spectrum cannot cover are light enough for it to matter."""
    order, forward = attempt.survey.peeling
    if len(order) > MOST_NODES and not attempt.budget.thorough:
        return False
    return int(forward[order[:-MOST_NODES]].max(initial=0)) * attempt.k < attempt.bound


def _secure_guarantee(attempt: Attempt, bound_if_not_connected: int) -> None:
    """Run the whole portfolio, unless the answer is known to be as good as it guarantees."""
    network, k = attempt.network, attempt.k
    ratio = paper_ratio("portfolio", network.node_count, k, network.weighted)
    assert ratio is not None
    if attempt.proved or attempt.weight * ratio >= bound_if_not_connected:
        attempt.guarantee = ratio
    else:
        _run_paper(attempt, "portfolio")
