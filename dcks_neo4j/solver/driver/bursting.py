"""A search for bursts, from its options to its bounded answers."""

import logging
import math
from dataclasses import replace
from datetime import timedelta

import numpy as np

from ...errors import InputError
from ...model.edges import Edges
from ...model.graph import Graph
from ...model.subgraph import Burst, Subgraph, edges_of
from ...model.timeline import DAY, SECOND, Timeline
from ...options import Search
from ...options.times import read_length
from ..bursts.episodes import Episode, Judge
from ..bursts.history import History
from ..bursts.selection import BurstSelector
from ..bursts.snapshots import GraphSnapshot
from ..objectives.discount import FREE_OFFSET, Discount
from ..objectives.objective import Objective
from ..runtime.clock import Clock
from ..runtime.threads import interruptibly
from .bounding import Bounder
from .burst_warnings import warnings_on_bursts
from .pinning import find_nodes
from .warnings import on_time

log = logging.getLogger(__name__)


def find_bursts(
    graph: Graph, search: Search, clock: Clock
) -> tuple[list[Subgraph], bool, list[str]]:
    """The bursts, whether the search ran to its end, and its warnings."""
    timeline = _timeline_of(graph)
    given = find_nodes(graph, search.around, "search around")
    log.info("Looking for bursts")
    clock.allot(1)
    history, events = None, len(timeline.direct.time) + len(timeline.uses.time)
    with clock.giving_up():
        history = interruptibly(events, History, graph, timeline)
    if history is None:
        return [], False, [on_time(found_any=False)]
    width = None if search.window is None else _width(search.window, history)
    judge = Judge(history, search, width)
    selection = BurstSelector(history, judge, search, given, clock).select()
    groups = []
    for rank, episode in enumerate(clock.in_time(selection.bursts), 1):
        snapshot = judge.snapshots.exact(episode.window)
        part, members = snapshot.graph, snapshot.local(episode.nodes)
        objective = (
            Discount(part).objective(FREE_OFFSET) if search.discounted else Objective.plain(part)
        )
        bounded = Bounder(objective, search, clock).bound_alone(
            members, rank, len(selection.bursts)
        )
        start, last = history.span(episode.window)
        last = last if width is None else min(start + width, history.times[-1])
        ends = map(timeline.period.moment, (start, last))
        group = _in_whole_graph(bounded, episode, snapshot, graph)
        groups.append(replace(group, rank=rank, start=next(ends), end=next(ends)))
    selection.complete &= clock.complete
    return groups, selection.complete, warnings_on_bursts(selection, history, search, width)


def _timeline_of(graph: Graph) -> Timeline:
    timeline = graph.timeline
    if timeline is None:
        raise InputError(
            "A search for bursts needs to know when each edge happened. Name the property or "
            "column with --time."
        )
    if not len(timeline.direct.time) + len(timeline.uses.time):
        raise InputError(
            "No edge of the graph has a time, so there can be no burst. Check what --time names."
        )
    return timeline


def _width(window: str, history: History) -> float:
    """From a window's first time to its last.

    Whole days or steps are counted, so that a window of one day does not hold two dates.
    """
    length, calendar = read_length(window), history.timeline.period.calendar
    assert length is not None
    if isinstance(length, timedelta) and not calendar:
        raise InputError(
            f"The times are step numbers, so --window must be a number of steps, not {window!r}."
        )
    seconds = length.total_seconds() if isinstance(length, timedelta) else length
    width, grain = (seconds * SECOND, DAY) if calendar else (seconds, 1.0)
    if not (history.times % grain).any():
        width = (math.ceil(width / grain) - 1) * grain
    return width


def _in_whole_graph(
    group: Subgraph, episode: Episode, snapshot: GraphSnapshot, graph: Graph
) -> Subgraph:
    """An answer in the snapshot of its window, as a burst of the whole graph."""
    part, nodes, members = snapshot.graph, snapshot.nodes, snapshot.local(episode.nodes)
    source, target, weight = edges_of(group)
    within = {} if part.sharing is None else part.sharing.within(members.tolist())
    shared = {
        int(snapshot.middles[middle]): nodes[some].tolist() for middle, some in within.items()
    }
    burst = Burst(
        Edges(nodes[source], nodes[target], weight),
        shared,
        part.degrees[members],
        part.edge_count,
        episode.degree_surprise,
        episode.timing_surprise,
    )
    indices = np.asarray(episode.nodes).tolist()
    return replace(
        group,
        nodes=graph.nodes.identities(indices),
        surprise=episode.surprise,
        _graph=graph,
        _indices=indices,
        _rank_score=episode.score,
        _burst=burst,
    )
