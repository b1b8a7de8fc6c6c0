"""One problem being solved: its best answer so far, and the least bound proved so far."""

from dataclasses import dataclass, field

from ..runtime.bugs import report_false_bound
from ..runtime.compiled import Ints
from ..runtime.threads import Workers
from ..structures.csr import NO_NODES, CsrGraph
from .analysis import Analysis
from .budget import Budget

NO_BOUND = 1 << 62  # above any weight


@dataclass
class SearchState:
    """One search for k nodes. Every component of the analysed graph must have at least k nodes.

    `nodes` and `weight` are the best answer so far, and `bound` is the least bound. `scores` has
    the best weight that each source of answers reached, and `guarantee` the paper's ratio.
    """

    analysis: Analysis
    k: int
    pinned: Ints
    workers: Workers
    budget: Budget
    steps: int = 0  # taken so far
    nodes: Ints = field(default_factory=NO_NODES.copy)
    weight: int = -1  # until there is an answer
    bound: int = NO_BOUND
    scores: dict[str, int] = field(default_factory=dict)
    guarantee: float | None = None
    bound_failed: bool = False  # a bound came out under an answer, so none is trusted

    @property
    def csr(self) -> CsrGraph:
        return self.analysis.csr

    @property
    def proved(self) -> bool:
        return self.weight == self.bound and not self.bound_failed

    @property
    def over(self) -> bool:
        """Whether to stop, because the time is up or the answer is proved optimal."""
        return self.workers.out_of_time() or self.proved

    def offer(self, nodes: Ints, source: str | None = None) -> None:
        """Keep these nodes if they beat the answer, and note their weight as the score of `source`.

        They must be k connected nodes that include the pinned ones.
        """
        weight = self.csr.weight_of(nodes)
        if source is not None:
            self.scores[source] = max(weight, self.scores.get(source, 0))
        if weight > self.weight:
            self.nodes, self.weight = nodes, weight
            self._check_bound()

    def tighten_bound(self, bound: int) -> None:
        """Keep `bound` if it is the least so far.

        It must hold for every answer, the one in hand included. -1 says that no answer exists.
        """
        if not self.bound_failed:
            self.bound = min(self.bound, int(bound))
            self._check_bound()

    def _check_bound(self) -> None:
        if self.bound < self.weight:
            report_false_bound(self.bound, self.weight)
            self.bound, self.bound_failed = self.analysis.total_weight, True
