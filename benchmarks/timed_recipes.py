"""Events with a known burst, for the benchmarks and the tests."""

from typing import NamedTuple

import numpy as np

from dcks_neo4j import Projection
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.model.timeline import Events, Period
from dcks_neo4j.sources.rules.periods import with_timeline


class Hidden(NamedTuple):
    events: Events
    members: list
    start: float
    end: float


def timed_graph(events, aggregate=None):
    """The graph of these events, whose times are step numbers."""
    source, target = events.source.astype(np.int32), events.target.astype(np.int32)
    events = Events(source, target, events.time.astype(float), events.weight)
    count = int(max(source.max(), target.max())) + 1
    graph = Graph.from_edges(count, source, target, events.weight, aggregate=aggregate)
    projection = Projection(time="time", aggregate=aggregate)
    return with_timeline(graph, projection, Period(calendar=False), 0, events)


def with_burst(host, seed, two_sided=False):
    """Nodes with five or more neighbours join 40 to 60% of their pairs, once each.

    They are 12 to 25, and act within 0.2 to 2% of the span, from the time of a random event. On a
    two-sided host they are sources, and join 10 to 20 targets.
    """
    rng = np.random.default_rng(seed)
    busy = np.flatnonzero(timed_graph(host).degrees >= 5)
    if two_sided:
        users = rng.choice(np.intersect1d(busy, host.source), rng.integers(12, 26), replace=False)
        items = rng.choice(np.intersect1d(busy, host.target), rng.integers(10, 21), replace=False)
        pairs = np.column_stack([users.repeat(len(items)), np.tile(items, len(users))])
    else:
        members = rng.choice(busy, rng.integers(12, 26), replace=False)
        pairs = members[np.column_stack(np.triu_indices(len(members), 1))]
    pairs = pairs[rng.random(len(pairs)) < rng.uniform(0.4, 0.6)]
    start, width = rng.choice(host.time), rng.uniform(0.002, 0.02) * np.ptp(host.time)
    times = np.floor(start + width * rng.random(len(pairs)))
    events = joined(host, Events(*pairs.T, times))
    return Hidden(events, np.unique(pairs).tolist(), times.min(), times.max())


def joined(*parts):
    return Events(*(np.concatenate(each) for each in zip(*(one[:3] for one in parts), strict=True)))


def shuffled(events, seed):
    return events._replace(time=np.random.default_rng(seed).permutation(events.time))


def mail(graph, seed=0, messages=60_000, span=500 * 86_400):
    """Made-up mail along a real graph's edges, in working hours.

    Some contacts are written to far more than others. A fifth of the mails have several recipients,
    and some of those start a thread in which recipients reply to all.
    """
    rng = np.random.default_rng(seed)
    source, target = np.r_[graph.source, graph.target], np.r_[graph.target, graph.source]
    order = source.argsort(kind="stable")
    source, target, habit = source[order], target[order], rng.pareto(1.2, len(order)) + 0.2
    habit, rows = np.minimum(habit, 100), []
    first = source.searchsorted(np.arange(graph.node_count + 1))
    days = rng.integers(0, span // 604_800, messages) * 7 + rng.integers(0, 5, messages)
    times = np.floor(days * 86_400 + rng.normal(13, 3, messages) * 3_600)
    for edge, time in zip(
        rng.choice(len(habit), messages, p=habit / habit.sum()), times, strict=True
    ):
        sender, to = source[edge], [target[edge]]
        if rng.random() < 0.2:
            contacts = target[first[sender] : first[sender + 1]]
            to = rng.choice(contacts, min(rng.geometric(0.25) + 1, len(contacts)), replace=False)
        thread = [sender, *to]
        while True:
            rows += [(sender, other, time) for other in thread if other != sender]
            if len(thread) == 2 or rng.random() > 0.3:
                break
            sender, time = rng.choice(thread), time + rng.integers(60, 20_000)
    return Events(*np.array(rows, np.int64).T)
