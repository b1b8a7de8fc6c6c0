"""What counts as evidence of a group in one graph: its edges, or the shared values behind them."""

from functools import cached_property

from ...model.graph import Graph
from ..objectives.discount import Discount
from ..runtime.compiled import Floats, Ints
from ..runtime.threads import interruptibly
from .chance import EdgeChance, Standing
from .link_chance import LinkChance
from .two_sided import TwoSided


class Evidence:
    """Judges groups against chance, and says how many ties each edge is worth to a group.

    A usual edge is one tie. An edge that comes of shared values is worth its part of their ties.
    """

    def __init__(self, graph: Graph, *, by_links: bool = True) -> None:
        self.graph, sharing = graph, graph.sharing if by_links else None
        self.sides = None if sharing is None else TwoSided(graph, sharing)
        self._standings: dict[bytes, Standing] = {}

    def standing(self, members: Ints) -> Standing:
        """Judge a connected group. A search meets most groups several times, so it is kept."""
        key = members.tobytes()
        if key not in self._standings:
            self._standings[key] = self.chance.standing(members)
        return self._standings[key]

    def surprise(self, members: Ints) -> float:
        if isinstance(self.chance, LinkChance) and members.tobytes() not in self._standings:
            return self.chance.standing(members, to_rank=False).surprise
        return self.standing(members).surprise

    @cached_property
    def chance(self) -> EdgeChance | LinkChance:
        return EdgeChance(self.graph) if self.sides is None else LinkChance(self.sides)

    def ties(self, nodes: Ints | None = None, part: Graph | None = None) -> Discount:
        """The ties of the graph's edges, or of those in the `part` that these `nodes` induce."""
        graph, chosen = self.graph, slice(None) if nodes is None else nodes
        if self.sides is None:
            return Discount(part or graph, graph.degrees[chosen])
        ties = self._shared_ties
        if nodes is not None:
            ties = ties[graph.edges_within(nodes)]
        return Discount(part or graph, self.sides.link_counts[chosen], ties)

    @cached_property
    def _shared_ties(self) -> Floats:
        assert self.sides is not None
        return interruptibly(self.graph.edge_count, self.sides.ties)
