"""The methods: one of the paper's algorithms, its portfolio, `auto` and `exact`."""

import itertools
from collections.abc import Sequence

from .attempt import Attempt
from .compiled import Ints
from .exact.prover import Prover
from .group import expand
from .network import Part, best_first
from .portfolio import algorithms_for, run_algorithm
from .portfolio.guarantee import paper_ratio
from .search.population import Population
from .stripping import strip

# The default effort, in steps of about one edge looked at.
_SEARCH_STEPS = 160_000_000
_PROOF_STEPS = 120_000_000
_BALANCE_STEPS = 20_000_000
_PORTFOLIO_STEPS = 10_000_000

_PORTFOLIO_EDGES = 20_000
_BALANCED_EDGES = 300_000
_PROOF_EDGES = 400_000
_EXACT_EDGES = 12_000_000  # what fits the memory that a tree may take
_LONGEST_WALK = 20_000_000


def run_method(
    attempt: Attempt, method: str, seed: int, effort: float = 1.0, hints: Sequence[Ints] = ()
) -> None:
    """`effort` is a share of the default. `hints` are sets of any size worth starting from."""
    survey, k = attempt.survey, attempt.k
    attempt.lower_bound_to(min(survey.counting_bound(k), survey.loads.bound(k)))
    if k == 1:
        attempt.offer(attempt.pinned if len(attempt.pinned) else survey.peeling.order[-1:])
    elif method in ("auto", "exact"):
        _auto(attempt, method == "exact", seed, effort, hints)
    else:
        _run_paper(attempt, method)
        _balance_loads(attempt, effort)


def _auto(attempt: Attempt, exact: bool, seed: int, effort: float, hints: Sequence[Ints]) -> None:
    unconstrained = len(attempt.pinned) == 0
    if unconstrained:
        _run_portfolio_where_dense(attempt, effort)
    _balance_loads(attempt, effort)
    if not attempt.proved:
        population = Population(attempt, [*_starts(attempt), *hints], seed)
        _search_and_prove(attempt, population, exact, effort)
    if unconstrained:
        _secure_guarantee(attempt)


def _run_paper(attempt: Attempt, method: str) -> None:
    network, crew = attempt.network, attempt.crew
    for name in algorithms_for(network) if method == "portfolio" else [method]:
        if attempt.weight < 0 or not crew.out_of_time():
            attempt.offer(run_algorithm(name, network, attempt.k, crew), name)
    if not crew.out_of_time():
        attempt.guarantee = paper_ratio(method, network.node_count, attempt.k, network.weighted)


def _run_portfolio_where_dense(attempt: Attempt, effort: float) -> None:
    """On a small network this is the whole portfolio; on a larger one, its work on the dense end."""
    survey, k, crew = attempt.survey, attempt.k, attempt.crew
    part = survey.part(survey.dense_end(int(_PORTFOLIO_EDGES * effort**2)), k)
    for name in algorithms_for(attempt.network) if len(part.nodes) else ():
        if not crew.out_of_time():
            steps = int(_PORTFOLIO_STEPS * effort)
            attempt.offer(part.nodes[run_algorithm(name, part.network, k, crew, steps)], name)
    if attempt.weight < 0:
        attempt.offer(expand(attempt.network, survey.peeling.order[-1:], k), "search")


def _secure_guarantee(attempt: Attempt) -> None:
    """Run the whole portfolio, unless the answer is known to be as good as it guarantees."""
    network, k = attempt.network, attempt.k
    ratio = paper_ratio("portfolio", network.node_count, k, network.weighted)
    assert ratio is not None
    if attempt.proved or attempt.weight * ratio >= attempt.survey.loads.bound(k):
        attempt.guarantee = ratio
    else:
        _run_paper(attempt, "portfolio")


def _balance_loads(attempt: Attempt, effort: float) -> None:
    """Lower the load bound until it meets the answer or stops falling."""
    survey, loads, k = attempt.survey, attempt.survey.loads, attempt.k
    if attempt.over:
        return
    core = survey.peeling.core(0.7 * max(attempt.weight, 0) / k) if attempt.weight >= 0 else False
    loads.widen(survey.dense_end(int(_BALANCED_EDGES * effort)) | core)
    steps, before = 0, None
    while steps < _BALANCE_STEPS * effort and loads.passes < 400 and not attempt.over:
        steps += loads.balance(4 + loads.passes // 4, attempt.crew)
        bound = loads.bound(k)
        attempt.lower_bound_to(bound)
        if (
            before is not None
            and before - bound <= (bound - attempt.weight) // 200
            and loads.passes > 20
        ):
            return
        before = bound


def _starts(attempt: Attempt) -> list[Ints]:
    """The relaxation's answers, which need joining, and the network peeled down to size."""
    survey, k = attempt.survey, attempt.k
    starts = [best_first(survey.loads.value, size) for size in (k + k // 4, k, k - k // 4)]
    if k > 1000 and len(attempt.pinned) == 0:
        # Walks are too slow to shrink so large a set.
        part = _component_of_densest(attempt)
        while len(part.nodes) > k and not attempt.over:
            part = strip(part, k, only_removable=False)
        if len(part.nodes) == k:
            attempt.offer(part.nodes, "search")
    return starts


def _component_of_densest(attempt: Attempt) -> Part:
    component = attempt.network.components()
    return Part.whole(attempt.network).keep(component == component[attempt.nodes[0]])


def _search_and_prove(attempt: Attempt, population: Population, exact: bool, effort: float) -> None:
    """Rounds that start short, so that an easy problem ends early."""
    crew, prover = attempt.crew, None
    endless = exact or crew.deadline is not None
    members = attempt.nodes if attempt.weight >= 0 else attempt.survey.peeling.order[-attempt.k :]
    one_pass = int(attempt.network.degrees()[members].sum()) + attempt.k**2
    budget, spent = _SEARCH_STEPS * effort, 0
    for turn in itertools.count():
        steps = int(
            min(
                max(100_000 << min(turn, 20), 10 * one_pass),
                max(budget / 128, 4 * one_pass),
                _LONGEST_WALK,
            )
        )
        population.advance(steps)
        spent += steps * crew.width
        if attempt.over:
            return
        if prover is None and (
            turn >= 2 or spent >= budget / 8 or attempt.network.edge_count < 2000
        ):
            prover = Prover(attempt, _EXACT_EDGES if endless else int(_PROOF_EDGES * effort))
        if prover is not None:
            share = (8 if exact else 1) if spent > budget else _PROOF_STEPS / _SEARCH_STEPS
            prover.advance(int(steps * crew.width * share))
        if attempt.over:
            return
        if spent >= budget and crew.deadline is None and (not exact or prover.exhausted):
            return
