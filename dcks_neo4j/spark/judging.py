"""The solver's view of the collected edges, with the whole graph's figures in place of theirs."""

from functools import cached_property

import numpy as np

from ..model.graph import Graph
from ..solver.groups.chance import EdgeChance
from ..solver.groups.evidence import Evidence
from ..solver.groups.terrain import Terrain
from ..solver.objectives.discount import Discount, damped_by
from ..solver.runtime.compiled import Floats, Ints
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
        assert nodes is None
        weight = self.graph.weight
        damped = None if weight is None else damped_by(weight, self.survey.usual_weight)
        return Discount(self.graph, values=damped)


class SurveyedTerrain(Terrain):
    def __init__(self, evidence: SurveyedEvidence, communities: list[Community]) -> None:
        super().__init__(evidence)
        self.tied, self.strength = evidence.survey.tied, evidence.survey.ties.strength
        self.communities = [
            [each.members for each in communities if each.partition == partition]
            for partition in sorted({each.partition for each in communities})
        ]

    @cached_property
    def all_ties(self) -> float:
        return float(self.strength.sum()) / 2

    @cached_property
    def ties_leaving(self) -> Floats:
        """Each node's ties on the edges that have not been collected."""
        missing = np.maximum(self.strength - self.tie_rows.strengths() / self.tie, 0)
        return missing * (self.tie_rows.degrees() < self.graph.degrees)
