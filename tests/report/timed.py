"""Findings with times, made by hand."""

from dataclasses import replace
from datetime import UTC, datetime
from itertools import combinations

import numpy as np

from dcks_neo4j.model.edges import Edges
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.model.subgraph import Burst, indices_of
from dcks_neo4j.model.timeline import DAY, SECOND, Events, Period, time_of
from dcks_neo4j.options import Projection, Search
from dcks_neo4j.sources.rules.periods import with_timeline
from tests.report.support import Names, findings_of, group_of

NEW_YEAR = time_of(datetime(2024, 1, 1, tzinfo=UTC))
ALL_TIME = Period(calendar=True)


def on(day, second=0):
    return NEW_YEAR + day * DAY + second * SECOND


# al, bo and cy trade within a minute, and again within three hours. al and bo do so once more, and
# deal with di and ed at other times. cy, di and ed trade on one day.
EVENTS = [
    *[("al", "bo", 1, on(100)), ("bo", "cy", 2, on(100, 30)), ("al", "cy", 3, on(100, 60))],
    ("cy", "zed", 1, on(100, 10)),
    *[("al", "bo", 10, on(9)), ("bo", "cy", 20, on(9, 3 * 3600 + 1200))],
    *[("al", "bo", 100, on(200)), ("al", "di", 1, on(0)), ("bo", "ed", 1, on(365))],
    *[(*pair, 5, on(300)) for pair in combinations(["cy", "di", "ed"], 2)],
]


def timed_graph(events=EVENTS, period=ALL_TIME, untimed=0):
    source, target, weight, time = zip(*events, strict=True)
    nodes = Names(sorted({*source, *target}))
    ends = [np.array(list(map(nodes.index, names)), np.int32) for names in (source, target)]
    direct = Events(*ends, np.array(time, float), np.array(weight, float))
    graph = Graph.from_edges(len(nodes), *ends, direct.weight, nodes=nodes)
    return with_timeline(graph, Projection(time="at"), period, untimed, direct)


def dated(graph, names, start, end, rank=1):
    moment = graph.timeline.period.moment
    return replace(group_of(graph, names, rank=rank), start=moment(start), end=moment(end))


def burst(graph, names, start, end, rank=1):
    events = graph.timeline.direct
    source, target, _, weight = events.where((events.time >= start) & (events.time <= end))
    window = Graph.from_edges(graph.node_count, source, target, weight, nodes=graph.nodes)
    group = dated(replace(window, timeline=graph.timeline), names, start, end, rank)
    inner = window.edges_within(indices_of(group))
    edges = Edges(window.source[inner], window.target[inner], window.weight[inner])
    facts = Burst(edges, {}, window.degrees[indices_of(group)], window.edge_count, 7.5, 3.2)
    return replace(group, surprise=3.2, _graph=graph, _burst=facts, _search=Search(bursts=True))


def bursts():
    graph = timed_graph()
    found = [
        burst(graph, ["al", "bo", "cy"], on(100), on(100, 60)),
        burst(graph, ["cy", "di", "ed"], on(300), on(300), rank=2),
        burst(graph, ["al", "bo", "cy"], on(9), on(9, 3 * 3600 + 1200), rank=3),
        burst(graph, ["al", "bo"], on(200), on(200), rank=4),
    ]
    return findings_of(*found, search=Search(bursts=True))


def last_year():
    """One group of the period that an age came to. Two rows had no time."""
    period = Period(True, on(0), on(366), ("366d", "2025-01-01"))
    graph = timed_graph(period=period, untimed=2)
    return findings_of(dated(graph, ["al", "bo", "cy"], on(9), on(200)), notes=list(graph.notes))


def in_steps():
    graph = timed_graph([("al", "bo", 1, 3), ("bo", "cy", 1, 7)], Period(calendar=False))
    return findings_of(dated(graph, ["al", "bo"], 3, 3), dated(graph, ["al", "bo", "cy"], 3, 7))
