"""One problem being solved: its best answer so far, and the least bound proved so far."""

from dataclasses import dataclass, field

from .analysis import Analysis
from .budget import Budget
from .runtime.compiled import Ints
from .runtime.threads import Workers
from .structures.csr import NO_NODES, CsrGraph


@dataclass
class SearchState:
    """Every component of the analysed graph has at least k nodes."""

    analysis: Analysis
    k: int
    pinned: Ints
    workers: Workers
    budget: Budget
    steps: int = 0  # taken so far
    nodes: Ints = field(default_factory=NO_NODES.copy)
    weight: int = -1  # until there is an answer
    bound: int = 1 << 62
    scores: dict[str, int] = field(default_factory=dict)
    guarantee: float | None = None

    @property
    def csr(self) -> CsrGraph:
        return self.analysis.csr

    @property
    def proved(self) -> bool:
        return self.weight >= self.bound

    @property
    def over(self) -> bool:
        return self.workers.out_of_time() or self.proved

    def offer(self, nodes: Ints, source: str | None = None) -> None:
        """Consider k connected nodes that include the pinned ones."""
        weight = self.csr.weight_of(nodes)
        if source is not None:
            self.scores[source] = max(weight, self.scores.get(source, 0))
        if weight > self.weight:
            self.nodes, self.weight = nodes, weight

    def tighten_bound(self, bound: int) -> None:
        self.bound = min(self.bound, bound)
