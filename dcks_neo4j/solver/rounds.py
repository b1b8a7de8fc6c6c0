"""The search and the prover take turns. Rounds start short, so that easy problems end early."""

from .exact.prover import TALLEST_LADDER, Prover
from .search.population import Population
from .search_state import SearchState

_FIRST_WALK = 50_000  # steps
_LONGEST_WALK = 5_000_000
_PROOF_EDGES = 400_000
_TIMED_EDGES = 1_000_000
_EXACT_EDGES = 12_000_000  # what fits the memory that a tree may take
_CLOSABLE_GAP = 0.1
_EXACT_PROOF_SHARE = 10


def search_and_prove(state: SearchState, population: Population, exact: bool) -> None:
    budget, timed = state.budget, state.workers.deadline is not None
    prover: Prover | None = None
    length, searched, improved_at, proved_for = _FIRST_WALK, 0, 0, 0
    while True:
        before = state.weight
        steps = population.advance(length)
        searched += steps
        state.steps += steps
        if state.weight > before:
            improved_at = searched
        if state.over:
            return
        spent = searched >= min(budget.search, 2 * improved_at + budget.patience)
        if prover is None and (exact or timed or _looks_closable(state)):
            most = _TIMED_EDGES if timed else int(_PROOF_EDGES * budget.share)
            prover = Prover(state, _EXACT_EDGES if exact else most)
        if prover is not None:
            if exact or timed:
                turn = steps * (_EXACT_PROOF_SHARE if exact and spent else 1)
            else:
                left = budget.proof - proved_for
                turn = left if spent else min(steps * budget.proof // budget.patience, left)
            prover.advance(turn)
            proved_for += turn
        proving = exact and prover is not None and not prover.exhausted
        if state.over or (spent and not timed and not proving):
            return
        longest = _LONGEST_WALK if exact or timed else budget.patience // 100
        length = min(2 * length, max(longest, _FIRST_WALK))


def _looks_closable(state: SearchState) -> bool:
    """A wide gap at a large k will not move. But only the prover's bound knows of pinned nodes."""
    narrow = state.weight >= (1 - _CLOSABLE_GAP) * state.bound
    return narrow or state.k <= TALLEST_LADDER or len(state.pinned) > 0
