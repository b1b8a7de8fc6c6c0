"""The properties of a `DcksResult` node, in format 1."""

from collections.abc import Sequence
from typing import Any

from ...options import Projection, Search, Write
from ...result import Subgraph, graph_of
from .ownership import FORMAT_VERSION


def result_properties(
    subgraphs: Sequence[Subgraph],
    ranks: dict[str, int],
    projection: Projection,
    search: Search | None,
    write: Write,
) -> dict[str, Any]:
    """A property that is None is removed. A query's parameters are left out: they may be secret."""
    best = subgraphs[0]
    return {
        "formatVersion": FORMAT_VERSION,
        "writeProperty": write.property,
        "members": list(ranks),
        "ranks": list(ranks.values()),
        "nodeLabels": list(projection.labels),
        "relationshipTypes": list(projection.types),
        "relationshipWeightProperty": projection.weight,
        "aggregation": projection.aggregate,
        "defaultWeight": projection.default_weight,
        "keyProperty": projection.key,
        "query": projection.query,
        "k": len(best.nodes),
        "method": best.method,
        "top": search.top if search else len(subgraphs),
        "include": [str(node) for node in search.include] if search else None,
        "timeLimit": search.time_limit if search else None,
        "randomSeed": search.seed if search and abs(search.seed) < 2**63 else None,
        "graphNodes": graph_of(best).node_count,
        "graphEdges": graph_of(best).edge_count,
        **_figures(best),
        **{
            f"{name}ByRank": [_figures(subgraph)[name] for subgraph in subgraphs]
            for name in _figures(best)
        },
    }


def _figures(subgraph: Subgraph) -> dict[str, Any]:
    return {
        "edgeCount": int(subgraph.edge_count),
        "weight": float(subgraph.weight),
        "density": float(subgraph.density),
        "upperBound": float(subgraph.upper_bound),
        "optimal": bool(subgraph.optimal),
    }
