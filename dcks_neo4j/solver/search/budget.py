"""How much work one search may do. It is counted in steps, not seconds, so that answers repeat."""

from dataclasses import dataclass, replace

# A step is about one edge looked at.
_SEARCH_STEPS = 130_000_000
_PROOF_STEPS = 110_000_000
_BALANCE_STEPS = 20_000_000
_SEARCH_STEPS_AN_EDGE = 30_000
_PROOF_STEPS_AN_EDGE = 100_000
_SLOW_BOUND_SHARE = 0.35
_LARGE_GROUP = 150
_LEAST_SHARE = 0.1
_LEAST_STEPS = 3_000_000


@dataclass(frozen=True)
class Budget:
    """The steps for the local search (`search`) and for branch and bound (`proof`)."""

    share: float = 1.0  # scales the work before the local search; 1 is the default effort
    search: int = _SEARCH_STEPS
    proof: int = _PROOF_STEPS
    patience: int = _SEARCH_STEPS  # steps before a search that does not improve is ended
    thorough: bool = True  # whether work in proportion to the whole graph is allowed
    slow_bounds_factor: int = 1  # the prover gives up no steps for what this adds

    @property
    def balance(self) -> int:
        """The steps for evening out the loads."""
        return int(_BALANCE_STEPS * self.share)

    @property
    def slow_bounds(self) -> int:
        """The steps for the relaxation, and as many again for node elimination."""
        return int(self.proof * _SLOW_BOUND_SHARE) * self.slow_bounds_factor

    def suited_to(self, edges: int, k: int) -> "Budget":
        """Adjust to the problem: a large group needs more search, and a tiny graph needs less."""
        stretch, shrink = (1.7, 0.6) if k > _LARGE_GROUP else (1.0, 1.0)
        search = min(int(self.search * stretch), max(edges * _SEARCH_STEPS_AN_EDGE, _LEAST_STEPS))
        proof = min(int(self.proof * shrink), max(edges * _PROOF_STEPS_AN_EDGE, 4 * _LEAST_STEPS))
        patience = min(int(self.patience * stretch), search)
        return replace(self, search=search, proof=proof, patience=patience)

    @classmethod
    def divided(cls, defaults: float, searches: int) -> "Budget":
        """The budget of each of several searches that share `defaults` times the default one."""
        share = min(max(defaults / searches, _LEAST_SHARE), 1.0)
        search = int(_SEARCH_STEPS * share)
        return cls(share, search, int(_PROOF_STEPS * share), search)

    @classmethod
    def after(cls, first_steps: int, searches: int) -> "Budget":
        """The budget of each of the searches for the groups after the first.

        They share the steps that the first one took. A search that keeps improving may go on past
        its portion.
        """
        most = cls.divided(1.5, searches)
        portion = max(first_steps // searches, _LEAST_STEPS)
        return cls(
            most.share,
            most.search,
            min(most.proof, portion),
            min(most.search, portion),
            thorough=False,
        )
