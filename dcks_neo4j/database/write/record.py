"""Builds the properties that a write stores on its `DcksResult` node and on its group nodes.

A result is marked with the earliest format that can express all of it. So an earlier release can
still write the same label, unless it would spoil something: it refuses a format that it does not
know. A release that knows only format 1, say, would replace lasting numbers by ranks.

People may keep properties of their own on these nodes, so every new name must start with "dcks".
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any

from ...model.graph import Graph
from ...model.question import Question
from ...model.subgraph import Subgraph, burst_of
from ...options import Projection, Write
from .moments import Span, as_plain, as_plain_list, limits_of, span_of
from .property_names import NodeProperties, Properties
from .stored import StoredResult

Figures = Mapping[str, Callable[[Subgraph], Any]]

_FORMAT_1_FIGURES: Figures = {
    "edgeCount": lambda group: int(group.edge_count),
    "weight": lambda group: float(group.weight),
    "density": lambda group: float(group.density),
    "upperBound": lambda group: float(group.upper_bound),
    "optimal": lambda group: bool(group.optimal),
}
_FORMAT_2_FIGURES: Figures = {
    "objectiveValue": lambda group: float(group.objective_value),
    "expectedEdges": attrgetter("expected_edges"),
    "insideShare": attrgetter("inside_share"),
}
# Each costs a large write much memory, so the bounds are left to the result node's lists.
GROUP_FIGURES: Figures = {
    "size": lambda group: len(group.nodes),
    "surprise": lambda group: float(group.surprise),
    "rankScore": attrgetter("rank_score"),
    **{name: _FORMAT_1_FIGURES[name] for name in ("edgeCount", "weight", "density")},
    **{name: _FORMAT_2_FIGURES[name] for name in ("expectedEdges", "insideShare")},
    "dcksStart": lambda group: as_plain(group.start),
    "dcksEnd": lambda group: as_plain(group.end),
    "dcksBurst": lambda group: burst_of(group) is not None or None,
}


@dataclass(frozen=True)
class Answer:
    """What was asked and what was found, with the members by element id."""

    graph: Graph
    projection: Projection
    search: Question | None
    subgraphs: Sequence[Subgraph]
    groups: list[frozenset[str]]
    # Each member with the rank of its group, once for every group that it is in, best first.
    memberships: list[tuple[str, int]]

    @cached_property
    def ranks(self) -> dict[str, int]:
        """The rank of each member's best group."""
        return dict(reversed(self.memberships))

    @cached_property
    def windows(self) -> list[Span | None]:
        """Each burst's window. Any other group has none: its dates move as the period slides."""
        return [span_of(one.start, one.end) if burst_of(one) else None for one in self.subgraphs]

    @property
    def bursts(self) -> bool:
        return all(self.windows) if self.subgraphs else bool(self.search and self.search.bursts)

    @property
    def has_dates(self) -> bool:
        """Whether the graph has times, and they are not step numbers."""
        return self.graph.timeline is not None and self.graph.timeline.period.calendar

    @property
    def overlap(self) -> bool:
        """Whether groups share members, or were allowed to."""
        return len(self.ranks) < len(self.memberships) or bool(self.search and self.search.overlap)


def group_properties(subgraph: Subgraph, rank: int) -> Properties:
    return {"rank": rank} | {name: figure(subgraph) for name, figure in GROUP_FIGURES.items()}


def result_properties(
    answer: Answer,
    write: Write,
    numbers: list[int] | None,
    group_label: str | None,
    before: Sequence[StoredResult],
) -> Properties:
    """Return the properties to set on the result node. A value of None removes the property.

    The parameters of a user's query are not stored, because they may be secret.
    """
    used = [*(result.highest_number for result in before), *(numbers or ()), len(answer.groups)]
    # Format 1 can hold `highestGroupNumber`: the value stays valid when an older release, which
    # does not know it, writes the label.
    properties = _format_1(answer, write) | {"highestGroupNumber": max(used)}
    modes = _modes(answer) | {"stable": write.stable or None, "groupNumberByRank": numbers}
    added = {2: modes, 3: _format_3(answer, group_label), 4: _format_4(answer)}
    plain = {group.objective for group in answer.subgraphs} == {"weight"}
    needed = [
        version
        for version, values in added.items()
        if any(value is not None for value in values.values())
    ]
    version = max(needed, default=1 if plain else 2)
    figures = _format_2_figures(answer)
    properties |= modes | added[3] | added[4] | (figures if version > 1 else dict.fromkeys(figures))
    node = before[0].properties if before else NodeProperties({})
    return node.changes(properties | {"formatVersion": version})


def _format_3(answer: Answer, group_label: str | None) -> Properties:
    return {
        "dcksGroupLabel": group_label,
        "dcksOverlap": answer.overlap or None,
        "dcksMinWeight": answer.projection.min_weight,
        "dcksMinSurprise": (answer.search and answer.search.min_surprise) or None,
    }


def _format_4(answer: Answer) -> Properties:
    projection, timeline = answer.projection, answer.graph.timeline
    since, until = limits_of(answer.graph)
    starts = as_plain_list([group.start for group in answer.subgraphs])
    ends = as_plain_list([group.end for group in answer.subgraphs])
    first = answer.subgraphs[0] if answer.subgraphs else None
    return {
        "dcksTime": projection.time,
        "dcksTimeFormat": projection.time_format,
        "dcksSinceAsGiven": projection.since,
        "dcksUntilAsGiven": projection.until,
        "dcksSince": since,
        "dcksUntil": until,
        "dcksBursts": answer.bursts or None,
        "dcksWindow": answer.search and answer.search.window,
        "dcksStart": as_plain(first.start if first else None),
        "dcksEnd": as_plain(first.end if first else None),
        "dcksStartByRank": starts if timeline else None,
        "dcksEndByRank": ends if timeline else None,
    }


def _format_1(answer: Answer, write: Write) -> Properties:
    projection, search, subgraphs = answer.projection, answer.search, answer.subgraphs
    return _figures(subgraphs, _FORMAT_1_FIGURES) | {
        "writeProperty": write.property,
        "members": [member for member, _ in answer.memberships],
        "ranks": [rank for _, rank in answer.memberships],
        "nodeLabels": list(projection.labels),
        "relationshipTypes": list(projection.types),
        "relationshipWeightProperty": projection.weight,
        "aggregation": projection.aggregate,
        "defaultWeight": projection.default_weight,
        "keyProperty": projection.key,
        "query": projection.query,
        "k": len(subgraphs[0].nodes) if subgraphs else None,
        "method": subgraphs[0].method if subgraphs else search and search.method,
        "top": _top(search) if search else len(subgraphs),
        "include": [str(node) for node in search.include] if search else None,
        "timeLimit": search.time_limit if search else None,
        "randomSeed": search.seed if search and _fits(search.seed) else None,
        "graphNodes": answer.graph.whole_node_count,
        "graphEdges": answer.graph.whole_edge_count,
    }


def _top(search: Question) -> int | str:
    return "all" if search.every_group else search.group_count


def _modes(answer: Answer) -> Properties:
    """Return the options that only format 2 can store. All are None for a plain search."""
    projection, search = answer.projection, answer.search
    least, most = (search and search.size_range) or (None, None)
    discounted = any(group.objective == "discounted" for group in answer.subgraphs)
    return {
        "via": _texts(projection.via),
        "maxShared": _capped(projection.max_shared) if projection.via else None,
        "exclude": _texts(projection.exclude),
        "maxDegree": _capped(projection.max_degree),
        "minK": _capped(least),
        "maxK": _capped(most),
        "discountHubs": (search.discounted if search else discounted) or None,
        "around": _texts(search.around) if search else None,
    }


def _format_2_figures(answer: Answer) -> Properties:
    subgraphs = answer.subgraphs
    return _figures(subgraphs, _FORMAT_2_FIGURES) | {
        "objective": subgraphs[0].objective if subgraphs else None,
        "kByRank": [len(group.nodes) for group in subgraphs],
    }


def _figures(subgraphs: Sequence[Subgraph], figures: Figures) -> Properties:
    """Return each figure twice: `name` for the first group, and `nameByRank` for all groups."""
    lists = {name: list(map(figure, subgraphs)) for name, figure in figures.items()}
    firsts = {name: values[0] if values else None for name, values in lists.items()}
    return firsts | {f"{name}ByRank": values for name, values in lists.items()}


def _texts(values: Iterable[Any]) -> list[str] | None:
    return [str(value) for value in values] or None


def _fits(number: int) -> bool:
    return abs(number) < 2**63


def _capped(limit: int | None) -> int | None:
    return limit and min(limit, 2**63 - 1)
