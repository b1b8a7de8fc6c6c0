"""One problem being solved: its best answer so far, and the least bound proved so far."""

from dataclasses import dataclass, field

from .budget import Budget
from .compiled import Ints
from .effort import Crew
from .network import NO_NODES, Network
from .survey import Survey


@dataclass
class Attempt:
    """Every component of the surveyed network has at least k nodes."""

    survey: Survey
    k: int
    pinned: Ints
    crew: Crew
    budget: Budget
    steps: int = 0  # taken so far
    nodes: Ints = field(default_factory=NO_NODES.copy)
    weight: int = -1  # until there is an answer
    bound: int = 1 << 62
    scores: dict[str, int] = field(default_factory=dict)
    guarantee: float | None = None

    @property
    def network(self) -> Network:
        return self.survey.network

    @property
    def proved(self) -> bool:
        return self.weight >= self.bound

    @property
    def over(self) -> bool:
        return self.crew.out_of_time() or self.proved

    def offer(self, nodes: Ints, source: str | None = None) -> None:
        """Consider k connected nodes that include the pinned ones."""
        weight = self.network.weight_of(nodes)
        if source is not None:
            self.scores[source] = max(weight, self.scores.get(source, 0))
        if weight > self.weight:
            self.nodes, self.weight = nodes, weight

    def lower_bound_to(self, bound: int) -> None:
        self.bound = min(self.bound, bound)
