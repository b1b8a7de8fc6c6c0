"""Runs the algorithms of Chen, Hu and Wang, and keeps the ratio that they guarantee.

`portfolio.guarantee` says what the ratio means.
"""

from fractions import Fraction

from ..portfolio import algorithms_for, run_algorithm
from ..portfolio.guarantee import paper_ratio
from ..search.state import SearchState
from ..structures.group import expand

_PORTFOLIO_EDGES = 20_000
_PORTFOLIO_STEPS = 10_000_000


def run_paper(state: SearchState, method: str) -> None:
    """Run one algorithm, or all for "portfolio". The ratio holds only if they finish in time."""
    csr, workers = state.csr, state.workers
    for name in algorithms_for(csr) if method == "portfolio" else [method]:
        if state.weight < 0 or not workers.out_of_time():
            state.offer(run_algorithm(name, csr, state.k, workers), name)
    if not workers.out_of_time():
        state.guarantee = paper_ratio(method, csr.node_count, state.k, csr.weighted)


def run_portfolio_where_dense(state: SearchState) -> None:
    """Get a first answer from the portfolio, run on the dense end of the graph with capped effort.

    In a small graph the dense end is all of it. This run guarantees no ratio.
    """
    analysis, k, workers, share = state.analysis, state.k, state.workers, state.budget.share
    part = analysis.part(analysis.dense_end(int(_PORTFOLIO_EDGES * share**2)), k)
    for name in algorithms_for(state.csr) if len(part.nodes) else ():
        if not workers.out_of_time():
            nodes = run_algorithm(name, part.csr, k, workers, int(_PORTFOLIO_STEPS * share))
            state.offer(part.nodes[nodes], name)
    if state.weight < 0 or not state.over:
        state.offer(expand(state.csr, analysis.peeling.order[-1:], k), "greedy")


def secure_guarantee(state: SearchState, bound_if_not_connected: int) -> None:
    """Give the answer the portfolio's ratio, running the whole portfolio only if that is needed.

    It is not needed if the answer is optimal, since the portfolio cannot then do better. Nor is it
    if the answer is within the ratio of a bound that also holds for sets in several pieces.
    """
    if not state.bound_failed:
        state.guarantee = guarantee_by(state, bound_if_not_connected)
        if state.guarantee is None:
            run_paper(state, "portfolio")


def guarantee_by(state: SearchState, bound_if_not_connected: int) -> float | None:
    """The portfolio's ratio, if the bounds show that the answer meets it."""
    ratio = paper_ratio("portfolio", state.csr.node_count, state.k, state.csr.weighted)
    assert ratio is not None
    met = state.proved or state.weight * Fraction(ratio) >= bound_if_not_connected
    return ratio if met else None
