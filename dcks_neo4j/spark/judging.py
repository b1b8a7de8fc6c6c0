"""The solver's view of the collected edges, with the whole graph's figures in place of theirs."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..model.graph import Graph
from ..model.merging import places_of
from ..solver.groups.chance import EdgeChance
from ..solver.groups.evidence import Evidence
from ..solver.groups.ranking import Judged
from ..solver.groups.selection import SelectedGroups
from ..solver.groups.terrain import Terrain
from ..solver.objectives.discount import Discount, damped_by
from ..solver.runtime.compiled import Floats, Ints
from ..solver.structures.csr import positions
from .communities import Community
from .survey import Survey


class SurveyedEvidence(Evidence):
    """A group's surprise is exact if the graph has all the edges among its members."""

    def __init__(self, graph: Graph, survey: Survey) -> None:
        super().__init__(graph)
        self.survey = survey

    @cached_property
    def chance(self) -> EdgeChance:
        return EdgeChance(self.graph, self.survey.degrees_left, self.survey.sampled_weights)

    def ties(self, nodes: Ints | None = None, part: Graph | None = None) -> Discount:
        graph, chosen = part or self.graph, slice(None) if nodes is None else nodes
        weight = graph.weight
        damped = None if weight is None else damped_by(weight, self.survey.usual_weight)
        return Discount(graph, self.graph.degrees[chosen], damped)


class SurveyedTerrain(Terrain):
    """Only the nodes that have collected edges, since shaping needs much memory for each."""

    def __init__(self, evidence: SurveyedEvidence, communities: list[Community]) -> None:
        graph, survey = evidence.graph, evidence.survey
        has_edges = np.zeros(graph.node_count, np.bool_)
        has_edges[graph.source] = has_edges[graph.target] = True
        nodes = positions(has_edges)
        super().__init__(evidence, nodes, part_of(graph, nodes))
        self.tied, self.strength = survey.tied[nodes], survey.ties.strength[nodes].astype(float)
        self._all_ties = float(survey.ties.strength.sum()) / 2
        self.communities = [
            [_places(nodes, each.members) for each in communities if each.partition == partition]
            for partition in sorted({each.partition for each in communities})
        ]

    @property
    def all_ties(self) -> float:
        return self._all_ties

    @cached_property
    def ties_leaving(self) -> Floats:
        """Each node's ties on the edges that have not been collected."""
        missing = np.maximum(self.strength - self.tie_rows.strengths() / self.tie, 0)
        return missing * (self.tie_rows.degrees() < self.ties.degrees)

    def in_whole_graph(self, selection: SelectedGroups) -> SelectedGroups:
        """The same selection, with the nodes by their indices in the whole graph."""

        def renamed(groups: list[Judged]) -> list[Judged]:
            return [group._replace(nodes=self.nodes[group.nodes]) for group in groups]

        grouped = np.zeros(self.evidence.graph.node_count, np.bool_)
        grouped[self.nodes[selection.grouped]] = True
        return replace(
            selection,
            groups=renamed(selection.groups),
            smaller=renamed(selection.smaller),
            near_misses=renamed(selection.near_misses),
            grouped=grouped,
        )


def part_of(graph: Graph, nodes: Ints) -> Graph:
    """The graph on these ascending nodes, with what it has of the stored groups."""
    stored = (_places(nodes, group) for group in graph.stored_groups)
    return replace(graph.induced(nodes), stored_groups=tuple(one for one in stored if len(one)))


def _places(nodes: Ints, members: Ints) -> Ints:
    return places_of(members, nodes).astype(np.int32)
