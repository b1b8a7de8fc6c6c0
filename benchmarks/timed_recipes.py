"""Events with a known burst, for the benchmarks and the tests."""

from typing import NamedTuple

import numpy as np

from dcks_neo4j import Projection
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.model.nodes import NumberedNodes
from dcks_neo4j.model.sharing import Caption, Links
from dcks_neo4j.model.timeline import Events, Period
from dcks_neo4j.sources.rules.middle_nodes import collapse
from dcks_neo4j.sources.rules.periods import with_timeline


class Hidden(NamedTuple):
    events: Events
    members: list
    start: float
    end: float


def overlap(hidden, burst):
    """The steps that both windows hold, over those that either does."""
    both = min(hidden.end, burst.end) - max(hidden.start, burst.start) + 1
    return max(both, 0) / (max(hidden.end, burst.end) - min(hidden.start, burst.start) + 1)


def timed_graph(events, aggregate=None):
    """The graph of these events, whose times are step numbers."""
    source, target, _, weight = events = _typed(events)
    count = int(max(source.max(), target.max())) + 1
    graph = Graph.from_edges(count, source, target, weight, aggregate=aggregate)
    projection = Projection(time="time", aggregate=aggregate)
    return with_timeline(graph, projection, Period(calendar=False), 0, events)


class _Devices:
    def captions(self, indices):
        return [Caption("device", str(index)) for index in indices]


def timed_sharing(uses, max_shared=None):
    """The graph of people, the sources, who use the same devices, the targets."""
    uses, count = _typed(uses), int(uses.source.max()) + 1
    links = Links.of(uses.source, uses.target, _Devices())
    graph = collapse(count, NumberedNodes(count), links, max_shared=max_shared, timed=True)
    return with_timeline(graph, Projection(time="time"), Period(calendar=False), 0, uses=uses)


def _typed(events):
    source, target = (np.asarray(ends, np.int32) for ends in events[:2])
    return Events(source, target, np.asarray(events.time, float), events.weight)


def with_burst(host, seed, block=False):
    """Nodes with five or more neighbours join 40 to 60% of their pairs, once each.

    They are 12 to 25, and act within 0.2 to 2% of the span, from the time of a random event. In a
    lockstep `block` they are sources, and join 10 to 20 targets.
    """
    rng = np.random.default_rng(seed)
    busy = np.flatnonzero(timed_graph(host).degrees >= 5)
    if block:
        users = rng.choice(np.intersect1d(busy, host.source), rng.integers(12, 26), replace=False)
        others = np.setdiff1d(np.intersect1d(busy, host.target), users)
        items = rng.choice(others, rng.integers(10, 21), replace=False)
        pairs = np.column_stack([users.repeat(len(items)), np.tile(items, len(users))])
    else:
        members = rng.choice(busy, rng.integers(12, 26), replace=False)
        pairs = members[np.column_stack(np.triu_indices(len(members), 1))]
    pairs = pairs[rng.random(len(pairs)) < rng.uniform(0.4, 0.6)]
    start, width = rng.choice(host.time), rng.uniform(0.002, 0.02) * np.ptp(host.time)
    times = np.floor(start + width * rng.random(len(pairs)))
    events = joined(host, Events(*pairs.T, times))
    return Hidden(events, np.unique(pairs).tolist(), times.min(), times.max())


def ring_on_busy_devices(seed, people=10_000, span=365 * 24):
    """A year of logins, by the hour. Within a day, 6 to 15 people use 70% of 3 to 6 devices.

    Everyone logs in about ten times on a device that a household may share, and three times on
    public ones, of which there is one for every 50 people. The ring uses public devices.
    """
    rng, public = np.random.default_rng(seed), people // 50
    own, guests = (rng.integers(0, people, each * people) for each in (10, 3))
    devices = np.r_[public + rng.integers(0, people, people)[own], rng.permutation(guests) % public]
    host = Events(np.r_[own, guests], devices, rng.integers(0, span, len(devices)))
    ring = rng.choice(people, rng.integers(6, 16), replace=False)
    used = rng.choice(public, rng.integers(3, 7), replace=False)
    uses = np.column_stack([ring.repeat(len(used)), np.tile(used, len(ring))])
    uses = uses[rng.random(len(uses)) < 0.7]
    times = rng.integers(0, span - 24) + rng.integers(0, 24, len(uses))
    events = joined(host, Events(*uses.T, times))
    return Hidden(events, np.unique(uses[:, 0]).tolist(), times.min(), times.max())


def joined(*parts):
    columns = zip(*(one[:3] for one in parts), strict=True)
    return _typed(Events(*map(np.concatenate, columns)))


def shuffled(events, seed):
    return events._replace(time=np.random.default_rng(seed).permutation(events.time))


def repartnered(events, seed, stretch=1_000):
    """Each node acts when it did, but with random partners from the same stretch of events."""
    events = events.where(events.time.argsort(kind="stable"))
    places = np.arange(len(events.time))
    order = np.lexsort((np.random.default_rng(seed).random(len(places)), places // stretch))
    return events._replace(target=events.target[order])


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
