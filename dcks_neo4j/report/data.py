"""The findings as plain data: the JSON, and the rows of a table of members."""

import math
from collections.abc import Iterator
from dataclasses import asdict
from datetime import datetime
from typing import Any

import numpy as np

from ..model.findings import Findings
from ..model.graph import Graph
from ..model.subgraph import Subgraph, burst_of, graph_of
from ..model.timeline import Moment, Timeline
from ..model.version import VERSION
from ..model.write_summary import WriteSummary
from .facts import GroupFacts, Member, edge_share, groups, has_every_group, sizes
from .wording import caption

Record = dict[str, Any]
Cells = tuple[Any, ...]

_OWN_COLUMNS = (
    *("rank", "node", "name", "degree", "weight", "cut_node", "graph_degree", "label", "shared"),
)
_GROUP_COLUMNS = (
    *("group_number", "group_status", "k", "edge_count", "expected_edges", "inside_share"),
    *("objective", "objective_value", "upper_bound", "verdict", "bound_covers"),
    *("surprise", "rank_score", "ungrouped"),
)
MEMBER_COLUMNS = (*_OWN_COLUMNS, *_GROUP_COLUMNS)
# Only a graph with times has these, and only an answer of bursts has the last three.
TIME_COLUMNS = ("start", "end", "since", "until", "untimed")
_BURST_COLUMNS = ("degree_surprise", "timing_surprise", "same_members")


def as_dict(findings: Findings) -> Record:
    free = findings.size_range
    return _run(
        findings,
        None if free else len(findings.subgraphs[0].nodes),
        [_group(group) for group in groups(findings)],
    ) | {
        "written": None if findings.written is None else _written(findings.written),
        "size_range": list(free) if free else None,
        "ungrouped": findings.ungrouped,
        **({"bursts": findings.of_bursts} if findings.graph.timeline else {}),
    }


def profile_as_dict(findings: Findings) -> Record:
    rows = [
        _subgraph(size.subgraph)
        | {"density_bound": size.density_bound, "drop": size.drop, "peak": size.peak}
        for size in sizes(findings)
    ]
    return _run(findings, [row["k"] for row in rows], rows)


def columns_of(findings: Findings) -> tuple[str, ...]:
    timed, bursts = findings.graph.timeline is not None, findings.of_bursts
    return (*MEMBER_COLUMNS, *TIME_COLUMNS * timed, *_BURST_COLUMNS * bursts)


def member_cells(findings: Findings) -> Iterator[tuple[list[Cells], Cells]]:
    """For each group, yield its members' own cells, and the cells that they have in common.

    A member's own cells and then the common ones make a row of `columns_of(findings)`.
    """
    run = {"ungrouped": findings.ungrouped if has_every_group(findings) else None}
    common = columns_of(findings)[len(_OWN_COLUMNS) :]
    for group in groups(findings):
        figures, shared = _subgraph(group.subgraph) | _change(group) | run, group.shared_by_member()
        figures |= _time_cells(findings.graph, group.subgraph)
        if burst := _burst(group):
            figures |= burst | {"same_members": "; ".join(map(str, group.repeats.same)) or None}
        own = [
            (
                *(figures["rank"], one.node, one.name, one.degree, one.weight, one.cut_node),
                *(one.graph_degree, one.label, "; ".join(map(caption, shared[one.index])) or None),
            )
            for one in group.members
        ]
        yield own, tuple(map(figures.get, common))


def _time_cells(graph: Graph, subgraph: Subgraph) -> Record:
    """The cells of `TIME_COLUMNS`, with moments as Python has them. Empty without times."""
    if graph.timeline is None:
        return {}
    cells = subgraph.start, subgraph.end, *_limits(graph.timeline), graph.timeline.untimed
    return dict(zip(TIME_COLUMNS, cells, strict=True))


def _limits(timeline: Timeline) -> list[Moment | None]:
    period = timeline.period
    return [None if time is None else period.moment(time) for time in (period.since, period.until)]


def _run(findings: Findings, k: Any, subgraphs: list[Record]) -> Record:
    timeline = findings.graph.timeline
    return {
        "version": VERSION,
        "k": k,
        "graph": _graph(findings.graph),
        **({"period": _period(timeline)} if timeline else {}),
        "subgraphs": subgraphs,
        "complete": findings.complete,
        "seconds": dict(findings.seconds),
        "notes": list(findings.notes),
    }


def _period(timeline: Timeline) -> Record:
    since, until = map(as_text_if_date, _limits(timeline))
    return {
        "since": since,
        "until": until,
        "since_given": timeline.period.given[0],
        "until_given": timeline.period.given[1],
        "untimed": int(timeline.untimed),
    }


def as_text_if_date(value: Any) -> Any:
    return value.isoformat() if isinstance(value, datetime) else value


def _written(written: WriteSummary) -> Record:
    """A write's notes are among those of the run. Group nodes add two keys."""
    has_nodes = written.group_label or written.kept_groups
    omitted = {"notes"} if has_nodes else {"notes", "group_label", "kept_groups"}
    return {name: value for name, value in asdict(written).items() if name not in omitted}


def _graph(graph: Graph) -> Record:
    sharing = graph.sharing
    return {
        "nodes": int(graph.whole_node_count),
        "edges": graph.whole_edge_count,
        "weighted": graph.weight is not None,
        "self_loops_dropped": int(graph.self_loops_dropped),
        "parallel_edges_merged": int(graph.parallel_edges_merged),
        "columns": dict(graph.columns),
        "left_out": len(graph.left_out),
        "middle_nodes": sharing
        and {
            "joining": len(sharing.joining),
            "skipped": sharing.skipped,
            "largest_skipped": [skipped._asdict() for skipped in sharing.largest_skipped],
        },
    }


def _group(group: GroupFacts) -> Record:
    shared = [
        {
            "label": shared.label,
            "name": shared.name,
            "members": [member.name for member in members],
            "nodes": [_plain(member.node) for member in members],
        }
        for shared, members in group.shared_with_members()
    ]
    return _subgraph(group.subgraph) | {
        "members": [_member(member) for member in group.members],
        "browser_query": group.browser_query,
        "shared": shared,
        **_change(group),
        **({"burst": _burst(group)} if group.timed else {}),
    }


def _burst(group: GroupFacts) -> Record | None:
    if (burst := burst_of(group.subgraph)) is None:
        return None
    return {
        "degree_surprise": float(burst.degree_surprise),
        "timing_surprise": float(burst.timing_surprise),
        "same_members": group.repeats.same,
        "similar_members": group.repeats.similar,
    }


def _change(group: GroupFacts) -> Record:
    change = group.change
    return {"group_number": change and change.number, "group_status": change and change.status}


def _subgraph(subgraph: Subgraph) -> Record:
    dates = {"start": as_text_if_date(subgraph.start), "end": as_text_if_date(subgraph.end)}
    return {
        "rank": int(subgraph.rank),
        "k": len(subgraph.nodes),
        "nodes": [_plain(node) for node in subgraph.nodes],
        **(dates if graph_of(subgraph).timeline else {}),
        "edge_count": int(subgraph.edge_count),
        "weight": _plain(subgraph.weight),
        "density": float(subgraph.density),
        "edge_share": edge_share(subgraph),
        "expected_edges": subgraph.expected_edges,
        "inside_share": float(subgraph.inside_share),
        "surprise": float(subgraph.surprise),
        "rank_score": subgraph.rank_score,
        "objective": subgraph.objective,
        "objective_value": _plain(subgraph.objective_value),
        "upper_bound": _plain(subgraph.upper_bound),
        "bound_covers": subgraph.bound_covers,
        "optimal": bool(subgraph.optimal),
        "gap": float(subgraph.gap),
        "verdict": subgraph.verdict,
        "method": subgraph.method,
        "scores": {name: _plain(score) for name, score in subgraph.scores.items()},
        "guarantee": _plain(subgraph.guarantee),
    }


def _member(member: Member) -> Record:
    return {
        "node": _plain(member.node),
        "name": member.name,
        "label": member.label,
        "degree": member.degree,
        "graph_degree": member.graph_degree,
        "weight": member.weight,
        "cut_node": member.cut_node,
    }


def _plain(value: Any) -> Any:
    """A value that JSON can hold. A key of another type, such as a date, becomes text."""
    if type(value) in (str, int):
        return value
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value if value is None or isinstance(value, str | int | float) else str(value)
