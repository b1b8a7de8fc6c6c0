"""What each procedure does. The names of the columns are those in cypher/plugin/dcks/Rows.java."""

import logging
from collections.abc import Callable, Mapping
from typing import Any

from .. import pipeline
from ..database import members
from ..database.runner import StatementError
from ..database.write import writing
from ..errors import DcksError, InputError
from ..findings import Findings
from ..options import Projection, Search, Write
from ..report import data
from ..result import Subgraph
from ..sizes import parse_sizes
from .configuration import Configuration, in_keys
from .relay import Relay

log = logging.getLogger(__name__)

Row = dict[str, Any]


def outcome(procedure: str, given: Mapping[str, Any] | None, relay: Relay) -> dict[str, Any]:
    """The call's rows, or the error for its caller."""
    try:
        try:
            return {"rows": _PROCEDURES[procedure](Configuration(procedure, given), relay)}
        finally:
            relay.settle()
    except DcksError as error:
        return {"error": in_keys(str(error))}
    except StatementError as error:
        return {"error": f"Neo4j refused a statement ({error.code}): {error}"}
    except MemoryError:
        return {"error": "The Python process of dcks ran out of memory. Project a smaller graph."}
    except Exception as error:
        log.exception("dcks.%s failed", procedure)
        return {"error": f"dcks.{procedure} met a bug: {error!r}. Neo4j's log has the details."}


def _stream(configuration: Configuration, relay: Relay) -> list[Row]:
    findings = _find(configuration, relay)
    nodes = members.nodes_of(findings.subgraphs)
    if nodes.ids is None:
        raise InputError(
            "The query returns values, so there are no nodes to yield. Return the nodes "
            "themselves, as in RETURN a AS source, b AS target, or call dcks.stats."
        )
    return [
        {
            "node": nodes.element_ids([member.index])[0],
            "rank": subgraph.rank,
            "degree": member.degree,
            "cutNode": member.cut_node,
            "verdict": subgraph.verdict,
        }
        for subgraph in findings.subgraphs
        for member in data.members(subgraph)
    ]


def _stats(configuration: Configuration, relay: Relay) -> list[Row]:
    findings = _find(configuration, relay)
    return [_ranked(findings, subgraph) for subgraph in findings.subgraphs]


def _profile(configuration: Configuration, relay: Relay) -> list[Row]:
    if "k" not in configuration.values:
        raise InputError("k is required: give the sizes as '10..200' or as a list.")
    sizes = parse_sizes(configuration.values["k"])
    projection, search = (
        configuration.options(Projection),
        configuration.options(Search, k=sizes[0]),
    )
    findings = pipeline.profile(relay, projection, sizes, search)
    return [
        _figures(findings, size.subgraph)
        | {"edgeShare": data.edge_share(size.subgraph), "dropsAfter": size.peak}
        for size in data.sizes(findings)
    ]


def _write(configuration: Configuration, relay: Relay) -> list[Row]:
    findings = _find(configuration, relay, configuration.options(Write))
    written = findings.written
    assert written is not None
    return [
        _ranked(findings, subgraph)
        | {"nodeLabelsWritten": 0 if written.dry_run else len(subgraph.nodes)}
        | {"joined": written.joined, "left": written.left}
        for subgraph in findings.subgraphs
    ]


def _clear(configuration: Configuration, relay: Relay) -> list[Row]:
    return [{"nodeLabelsRemoved": writing.clear(relay, configuration.options(Write).label)}]


def _find(configuration: Configuration, relay: Relay, write: Write | None = None) -> Findings:
    projection, search = configuration.options(Projection), configuration.options(Search)
    return pipeline.find(relay, projection, search, write)


def _figures(findings: Findings, subgraph: Subgraph) -> Row:
    return {
        "k": len(subgraph.nodes),
        "edgeCount": int(subgraph.edge_count),
        "weight": float(subgraph.weight),
        "density": float(subgraph.density),
        "upperBound": float(subgraph.upper_bound),
        "optimal": bool(subgraph.optimal),
        "verdict": subgraph.verdict,
        "computeMillis": round(1000 * findings.seconds["solve"]),
        "notes": findings.notes,
    }


def _ranked(findings: Findings, subgraph: Subgraph) -> Row:
    graph = findings.graph
    return _figures(findings, subgraph) | {
        "rank": subgraph.rank,
        "scores": {name: float(score) for name, score in subgraph.scores.items()},
        "guarantee": subgraph.guarantee,
        "graph": {
            "nodes": int(graph.node_count),
            "edges": graph.edge_count,
            "selfLoopsDropped": int(graph.self_loops_dropped),
            "parallelEdgesMerged": int(graph.parallel_edges_merged),
        },
    }


_PROCEDURES: dict[str, Callable[[Configuration, Relay], list[Row]]] = {
    "stream": _stream,
    "stats": _stats,
    "profile": _profile,
    "write": _write,
    "clear": _clear,
}
