"""Turns findings into the procedures' rows.

To add a column, give it a value here and a field at the end of its class in
cypher/plugin/dcks/Rows.java. Older jars go on without it. A column that a row leaves out is null
in Cypher, or 0 or false if its Java type is primitive.
"""

from dataclasses import asdict
from itertools import zip_longest
from typing import Any

from ..database import members
from ..database.write.moments import as_plain, limits_of
from ..errors import InputError, NoSubgraphError
from ..model.findings import Findings
from ..model.subgraph import Subgraph, indices_of
from ..options.spelling import reworded
from ..report import facts, wording
from ..report.facts import GroupFacts

Row = dict[str, Any]


def member_rows(findings: Findings) -> list[Row]:
    if not findings.subgraphs and not findings.complete:  # no rows would read as an all-clear
        raise NoSubgraphError(findings.notes[-1])
    if not findings.subgraphs:
        return []
    nodes = members.nodes_of(findings.subgraphs)
    if nodes.ids is None:
        raise InputError(
            "The query returns values, so there are no nodes to yield. Return the nodes "
            "themselves, as in RETURN a AS source, b AS target, or call dcks.stats."
        )
    rows, notes = [], _notes(findings)
    for group in facts.groups(findings):
        common = _context(group.subgraph) | {"rank": group.subgraph.rank, "notes": notes}
        common |= _period(findings) | {"complete": findings.complete}
        shared = group.shared_by_member()
        element_ids = nodes.element_ids([member.index for member in group.members])
        rows += [
            common
            | _member(member)
            | {"node": element_id, "cutNode": member.cut_node}
            | {"shared": [{"label": one.label, "name": one.name} for one in shared[member.index]]}
            for member, element_id in zip(group.members, element_ids, strict=True)
        ]
    return rows


def group_rows(findings: Findings) -> list[Row]:
    """Without any group, one row of rank 0 carries the notes, and lets the query go on."""
    run = _run(findings) | {"graph": _graph(findings), "complete": findings.complete}
    run["ungrouped"] = findings.ungrouped
    nothing: Row = {"scores": {}, "members": [], "shared": []}
    rows = [_group(group) for group in facts.groups(findings)]
    rows = rows or [nothing | {"verdict": wording.describe_answer(findings).lower()}]
    return [run | row for row in rows]


def size_rows(findings: Findings) -> list[Row]:
    return [
        _run(findings)
        | _figures(size.subgraph)
        | {"edgeShare": facts.edge_share(size.subgraph), "dropsAfter": size.peak}
        for size in facts.sizes(findings)
    ]


def written_rows(findings: Findings) -> list[Row]:
    written = findings.written
    assert written is not None
    by_rank = {change.rank: change for change in written.groups if change.rank}
    changes = [asdict(change) for change in written.groups]
    label: Row = {"joined": written.joined, "left": written.left, "groups": changes}
    rows = group_rows(findings)
    # Repeating the changes of every group in the row of every group would take groups squared.
    only_once = written.group_label or (findings.search and findings.search.every_group)
    later = {name: [] for name in label} if only_once else label
    unlabelled = set() if written.dry_run else set(findings.names)
    for row, subgraph in zip_longest(rows, findings.subgraphs):
        # A member of several groups counts once, so that the column adds up.
        fresh = unlabelled.intersection(indices_of(subgraph) if subgraph else ())
        unlabelled -= fresh
        row |= (label if row is rows[0] else later) | {"nodeLabelsWritten": len(fresh)}
        if change := by_rank.get(row.get("rank", 0)):
            row |= {"groupNumber": change.number, "groupStatus": change.status}
    return rows


def _notes(findings: Findings) -> list[str]:
    return [reworded(note, "procedure") for note in findings.notes]


def _run(findings: Findings) -> Row:
    milliseconds = round(1000 * findings.seconds["solve"])
    return _period(findings) | {"computeMillis": milliseconds, "notes": _notes(findings)}


def _period(findings: Findings) -> Row:
    return dict(zip(("since", "until"), limits_of(findings.graph), strict=True))


def _graph(findings: Findings) -> Row:
    graph = findings.graph
    return {
        "nodes": int(graph.whole_node_count),
        "edges": graph.whole_edge_count,
        "selfLoopsDropped": int(graph.self_loops_dropped),
        "parallelEdgesMerged": int(graph.parallel_edges_merged),
        "leftOut": len(graph.left_out),
        "middleNodesSkipped": graph.sharing.skipped if graph.sharing else 0,
    }


def _context(subgraph: Subgraph) -> Row:
    return {
        "k": len(subgraph.nodes),
        "edgeCount": int(subgraph.edge_count),
        "verdict": subgraph.verdict,
        "expectedEdges": subgraph.expected_edges,
        "insideShare": float(subgraph.inside_share),
        "objective": subgraph.objective,
        "objectiveValue": float(subgraph.objective_value),
        "boundCovers": reworded(subgraph.bound_covers, "procedure"),
        "surprise": subgraph.surprise,
        "rankScore": subgraph.rank_score,
        "start": as_plain(subgraph.start),
        "end": as_plain(subgraph.end),
    }


def _figures(subgraph: Subgraph) -> Row:
    return _context(subgraph) | {
        "weight": float(subgraph.weight),
        "density": float(subgraph.density),
        "upperBound": float(subgraph.upper_bound),
        "optimal": bool(subgraph.optimal),
    }


def _group(group: GroupFacts) -> Row:
    subgraph = group.subgraph
    return _figures(subgraph) | {
        "rank": subgraph.rank,
        "scores": {name: float(score) for name, score in subgraph.scores.items()},
        "guarantee": subgraph.guarantee,
        "members": [_member(member) for member in group.members],
        "shared": [
            {"label": shared.label, "name": shared.name, "members": [one.name for one in sharers]}
            for shared, sharers in group.shared_with_members()
        ],
    }


def _member(member: facts.Member) -> Row:
    return {
        "name": member.name,
        "label": member.label,
        "degree": member.degree,
        "graphDegree": member.graph_degree,
    }
