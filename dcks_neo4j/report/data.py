"""The facts behind every report, and the JSON that carries them."""

import math
from dataclasses import asdict, dataclass
from itertools import zip_longest
from typing import Any

import numpy as np

from ..findings import Findings
from ..graph import Indices, Weights
from ..result import Subgraph, graph_of, indices_of


@dataclass(frozen=True)
class Member:
    # The member's index in the graph, and what `Subgraph.nodes` calls it.
    index: int
    node: Any
    # The number and the total weight of its edges to other members.
    degree: int
    weight: float
    # Whether the group falls apart without it.
    cut_node: bool


@dataclass(frozen=True)
class Size:
    """One row of a profile."""

    subgraph: Subgraph
    # The share of this size's density that is lost at the next size; 0 if none is.
    drop: float
    # Whether density rose or held up to this size, and drops after it.
    peak: bool

    @property
    def k(self) -> int:
        return len(self.subgraph.nodes)

    @property
    def density_bound(self) -> float:
        return 2 * self.subgraph.upper_bound / self.k


def name_of(findings: Findings, index: int) -> str:
    if index in findings.names:
        return str(findings.names[index])
    return str(findings.graph.nodes.identities([index])[0])


def inner_edges(subgraph: Subgraph) -> tuple[Indices, Indices, Weights]:
    """The group's edges and their weights, with each end as a position in `subgraph.nodes`."""
    graph, indices = graph_of(subgraph), np.asarray(indices_of(subgraph))
    edges = graph.edges_within(indices_of(subgraph))
    order = indices.argsort().astype(np.int32)
    source = order[np.searchsorted(indices[order], graph.source[edges])]
    target = order[np.searchsorted(indices[order], graph.target[edges])]
    return source, target, np.ones(len(edges)) if graph.weight is None else graph.weight[edges]


def members(subgraph: Subgraph) -> list[Member]:
    """The members by degree inside the group, then by weight, highest first."""
    import igraph

    k = len(subgraph.nodes)
    source, target, weight = inner_edges(subgraph)
    ends = np.concatenate([source, target])
    degrees = np.bincount(ends, minlength=k).tolist()
    weights = np.bincount(ends, np.tile(weight, 2), minlength=k).tolist()
    inside = igraph.Graph(k, zip(source.tolist(), target.tolist(), strict=True))
    cut_nodes = set(inside.articulation_points())
    found = [
        Member(int(index), node, degrees[at], float(weights[at]), at in cut_nodes)
        for at, (index, node) in enumerate(zip(indices_of(subgraph), subgraph.nodes, strict=True))
    ]
    return sorted(found, key=lambda member: (-member.degree, -member.weight, member.index))


def edge_share(subgraph: Subgraph) -> float:
    """The share of the pairs of members that are joined."""
    pairs = math.comb(len(subgraph.nodes), 2)
    return subgraph.edge_count / pairs if pairs else 1.0


def sizes(findings: Findings) -> list[Size]:
    rows: list[Size] = []
    for subgraph, following in zip_longest(findings.subgraphs, findings.subgraphs[1:]):
        drop = 1 - following.density / subgraph.density if following and subgraph.density else 0.0
        # Equal densities may differ in their last digits.
        drop = drop if drop > 1e-12 else 0.0
        rows.append(Size(subgraph, drop, peak=drop > 0 and not (rows and rows[-1].drop)))
    return rows


def as_dict(findings: Findings) -> dict[str, Any]:
    groups = [
        _subgraph(subgraph)
        | {"members": [_member(findings, member) for member in members(subgraph)]}
        | {"browser_query": query}
        for subgraph, query in zip_longest(findings.subgraphs, findings.browser_queries)
    ]
    written = None if findings.written is None else asdict(findings.written)
    return _run(findings, len(findings.subgraphs[0].nodes), groups) | {"written": written}


def profile_as_dict(findings: Findings) -> dict[str, Any]:
    rows = [
        {"k": size.k}
        | _subgraph(size.subgraph)
        | {"density_bound": size.density_bound, "drop": size.drop, "peak": size.peak}
        for size in sizes(findings)
    ]
    return _run(findings, [row["k"] for row in rows], rows)


def _run(findings: Findings, k: Any, subgraphs: list[dict[str, Any]]) -> dict[str, Any]:
    graph = findings.graph
    return {
        "k": k,
        "graph": {
            "nodes": int(graph.node_count),
            "edges": graph.edge_count,
            "weighted": graph.weight is not None,
            "self_loops_dropped": int(graph.self_loops_dropped),
            "parallel_edges_merged": int(graph.parallel_edges_merged),
        },
        "subgraphs": subgraphs,
        "seconds": dict(findings.seconds),
        "notes": list(findings.notes),
    }


def _subgraph(subgraph: Subgraph) -> dict[str, Any]:
    return {
        "rank": int(subgraph.rank),
        "nodes": [_plain(node) for node in subgraph.nodes],
        "edge_count": int(subgraph.edge_count),
        "weight": _plain(subgraph.weight),
        "density": float(subgraph.density),
        "upper_bound": _plain(subgraph.upper_bound),
        "optimal": bool(subgraph.optimal),
        "gap": float(subgraph.gap),
        "verdict": subgraph.verdict,
        "edge_share": edge_share(subgraph),
        "method": subgraph.method,
        "scores": {name: _plain(score) for name, score in subgraph.scores.items()},
        "guarantee": _plain(subgraph.guarantee),
    }


def _member(findings: Findings, member: Member) -> dict[str, Any]:
    return {
        "node": _plain(member.node),
        "name": name_of(findings, member.index),
        "degree": member.degree,
        "weight": member.weight,
        "cut_node": member.cut_node,
    }


def _plain(value: Any) -> Any:
    """A value that JSON can hold. A key of another type, such as a date, becomes text."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value if value is None or isinstance(value, str | int | float) else str(value)
