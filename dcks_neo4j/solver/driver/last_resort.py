"""An answer and a bound for when the time ran out before a large graph was even analysed."""

from collections.abc import Iterator

import numpy as np

from ...model.subgraph import Subgraph
from ..objectives.objective import Objective
from ..runtime.compiled import Ints
from ..structures.group import expand
from ..structures.inner_edges import inner_edges
from .reduction import room_for


def grown_greedily(objective: Objective, k: int) -> Ints:
    """Any k connected nodes: the busiest node, and then those with most edges to the group."""
    csr = objective.whole.csr.unweighted()
    room = room_for(csr, k, objective.weighted.left_out)
    return expand(csr, np.array([np.where(room, csr.degrees(), -1).argmax()], np.int32), k)


def crudely_bounded(
    objective: Objective, groups: list[Ints], method: str, source: str
) -> Iterator[Subgraph]:
    """Bound a group of k nodes by the k(k - 1)/2 heaviest edges of the graph.

    `source` is what found the groups, as `Subgraph.scores` names it.
    """
    graph = objective.weighted
    pairs = [min(len(group) * (len(group) - 1) // 2, graph.edge_count) for group in groups]
    bounds: list[float] = list(pairs)
    if (heaviest := objective.heaviest(max(pairs, default=0))) is not None:
        sums = np.r_[0.0, heaviest.cumsum()]
        # Each addition may have rounded down.
        bounds = (sums[pairs] * (1 + np.array(pairs) * 2.0**-51)).tolist()
    return (
        quickly_bounded(objective, group, bound, method, source)
        for group, bound in zip(groups, bounds, strict=True)
    )


def quickly_bounded(
    objective: Objective, group: Ints, bound: float, method: str, source: str
) -> Subgraph:
    """The group as an answer in the solver's weights, with a bound that no search has tightened."""
    graph, nodes = objective.weighted, np.sort(group)
    members, edges = nodes.tolist(), inner_edges(graph, nodes)
    weight = objective.weight_of(edges)
    return Subgraph(
        nodes=graph.nodes.identities(members),
        edge_count=len(edges),
        weight=weight,
        upper_bound=bound,
        optimal=bound == weight,
        rank=1,
        method=method,
        scores={source: weight},
        guarantee=None,
        _graph=graph,
        _indices=members,
        _quick_bound=True,
    )
