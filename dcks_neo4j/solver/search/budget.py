"""How much work one search may do. Effort is counted in steps, so that answers repeat."""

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
    share: float = 1.0  # of the default, for the work before the search
    search: int = _SEARCH_STEPS
    proof: int = _PROOF_STEPS
    patience: int = _SEARCH_STEPS  # search steps without an improvement
    thorough: bool = True  # whether work in proportion to the whole graph is allowed

    @property
    def balance(self) -> int:
        return int(_BALANCE_STEPS * self.share)

    @property
    def slow_bounds(self) -> int:
        """For each of the iterative bounds."""
        return int(self.proof * _SLOW_BOUND_SHARE)

    def suited_to(self, edges: int, k: int) -> "Budget":
        """A large group takes longer to find, and a tiny graph is soon searched through."""
        stretch, shrink = (1.7, 0.6) if k > _LARGE_GROUP else (1.0, 1.0)
        search = min(int(self.search * stretch), max(edges * _SEARCH_STEPS_AN_EDGE, _LEAST_STEPS))
        proof = min(int(self.proof * shrink), max(edges * _PROOF_STEPS_AN_EDGE, 4 * _LEAST_STEPS))
        patience = min(int(self.patience * stretch), search)
        return replace(self, search=search, proof=proof, patience=patience)

    @classmethod
    def divided(cls, defaults: float, searches: int) -> "Budget":
        """For each of several searches that together may take so many times the default."""
        share = min(max(defaults / searches, _LEAST_SHARE), 1.0)
        search = int(_SEARCH_STEPS * share)
        return cls(share, search, int(_PROOF_STEPS * share), search)

    @classmethod
    def after(cls, first_steps: int, searches: int) -> "Budget":
        """For each further group: a search that keeps finding better may outlast its portion."""
        most = cls.divided(1.5, searches)
        portion = max(first_steps // searches, _LEAST_STEPS)
        return cls(
            most.share,
            most.search,
            min(most.proof, portion),
            min(most.search, portion),
            thorough=False,
        )
