"""Runs one search by the method asked for: a paper's algorithm, `portfolio`, `auto` or `exact`."""

from collections.abc import Callable, Sequence

from ..runtime.compiled import Ints
from ..search.joining import joined_by_shortest_paths
from ..search.population import Population
from ..search.state import SearchState
from ..structures.csr import Part, best_first
from ..structures.group import expand
from ..structures.stripping import strip
from .bound_scheduler import BoundScheduler
from .paper import run_paper, run_portfolio_where_dense, secure_guarantee
from .rounds import search_and_prove

_LARGE_K = 1000


# Returns sets of nodes, of any size, for the local search to start from, with the best last.
# It is a function because finding them takes time, and the search may end without them.
Starts = Callable[[], Sequence[Ints]]


def run_method(state: SearchState, method: str, seed: int, starts: Starts = tuple) -> None:
    """Search for k nodes, and leave the answer, its bound and its guarantee in `state`."""
    analysis, k = state.analysis, state.k
    bounds = BoundScheduler(state, exact=method == "exact")
    state.tighten_bound(bounds.simple_bound)
    if k == 1:
        state.offer(state.pinned if len(state.pinned) else analysis.peeling.order[-1:])
    elif method in ("auto", "exact"):
        _auto(state, bounds, method == "exact", seed, starts)
        if len(state.pinned) == 0:
            secure_guarantee(state, bounds.simple_bound)
    else:
        run_paper(state, method)
        bounds.run_quick_bounds()


def _auto(
    state: SearchState, bounds: BoundScheduler, exact: bool, seed: int, starts: Starts
) -> None:
    """Find a first answer and the quick bounds. Unless they meet, go on to the rounds."""
    if len(state.pinned) == 0:
        run_portfolio_where_dense(state)
        _peel_down_if_large(state)
    else:
        _start_from_pinned(state)
    bounds.run_quick_bounds()
    if state.weight < 0 or not state.over:
        population = Population(state, [*_relaxed_answers(state), *starts()], seed)
        search_and_prove(state, population, bounds, exact)


def _start_from_pinned(state: SearchState) -> None:
    """Offer a first answer: the pinned nodes, joined by short paths and grown to k."""
    joined = joined_by_shortest_paths(state.csr, state.pinned, state.workers)
    if len(joined) <= state.k:
        state.offer(expand(state.csr, joined, state.k), "greedy")


def _peel_down_if_large(state: SearchState) -> None:
    """For a large k, offer what is left of the answer's component as its weak nodes are deleted.

    The local search is too slow to shrink a set of thousands, so it needs a good one to start from.
    """
    if state.k < _LARGE_K:
        return
    component = state.csr.components()
    part = Part.whole(state.csr).keep(component == component[state.nodes[0]])
    while len(part.nodes) > state.k and not state.over:
        part = strip(part, state.k, only_removable=False)
    if len(part.nodes) == state.k:
        state.offer(part.nodes, "greedy")


def _relaxed_answers(state: SearchState) -> list[Ints]:
    """The nodes of highest load, at three sizes. They are often right, but not connected."""
    k = state.k
    highest = best_first(state.analysis.loads.value, k + k // 4)
    return [highest, highest[:k], highest[: k - k // 4]]
