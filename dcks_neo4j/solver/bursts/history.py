"""A graph's events in the order of time, with each pair's events linked to each other.

An event's *rank* is its place in that order. Chance shuffles the times among the events, so what
matters about a window is its share of the events, not its length. With `via`, an event joins a
member to a middle node, and the middle nodes are numbered on from the graph's own nodes.
"""

from typing import NamedTuple

import numpy as np

from ...model.graph import Graph
from ...model.merging import places_of, starts_of_runs
from ...model.nodes import NumberedNodes
from ...model.timeline import Events, Timeline
from ..runtime.compiled import Floats, Ints, Longs, kernel
from ..runtime.threads import interruptibly
from ..structures.inner_edges import inner_edges

_FEW_MIDDLES = 10  # so few may each be used at one moment by accident


class Window(NamedTuple):
    """The events from rank `first` up to `end`. It never parts events that have the same time."""

    first: int
    end: int

    @property
    def events(self) -> int:
        return self.end - self.first

    def meets(self, other: "Window") -> bool:
        return self.first < other.end and other.first < self.end


class Chains(NamedTuple):
    """For each rank."""

    source: Ints
    target: Ints
    previous: Ints  # the rank of the pair's event before this one, or -1
    following: Ints  # that of its event after this one, or the number of all events
    repeats: Ints  # how many events the pair has in all


class InnerEvents(NamedTuple):
    """The events among some nodes, by rank. Their pairs are numbered from 0."""

    ranks: Ints
    pair: Ints
    repeats: Ints  # of each pair

    def shares(self, window: Window) -> Floats:
        """For each pair that has an event in the window, the share of its events that are there."""
        pairs = self.pair[slice(*self.ranks.searchsorted(window))]
        events = np.bincount(pairs, minlength=len(self.repeats))
        return (events / self.repeats)[events > 0]

    def focus(self, window: Window) -> float:
        """1 if the pairs that are active in the window never are at another time."""
        return float(self.shares(window).mean())


class History:
    def __init__(self, graph: Graph, timeline: Timeline) -> None:
        self.graph, self.timeline = graph, timeline
        events = _all_events(graph, timeline)
        self.count = len(events.time)
        self.pairs, pair = interruptibly(self.count, _pairs_of, events, self.node_count)
        order = interruptibly(self.count, _by_time, events.time, pair)
        self.time, pair = events.time[order], pair[order]
        self.weight = None if events.weight is None else events.weight[order]
        del events, order
        self._first_event = np.full(self.pairs.edge_count, self.count, np.int32)
        self._repeats = np.bincount(pair).astype(np.int32)
        ends = self.pairs.source[pair], self.pairs.target[pair]
        self.chains = Chains(*ends, np.full_like(pair, -1), pair.copy(), self._repeats[pair])
        interruptibly(self.count, _link, pair, self.chains, self._first_event)
        self.distinct_times = int(np.count_nonzero(np.diff(self.time))) + 1
        self._times_are_the_middles = self._are_middles_used_once()

    @property
    def node_count(self) -> int:
        """The middle nodes count too."""
        sharing = self.graph.sharing
        return self.graph.node_count + (len(sharing.links.sizes) if sharing else 0)

    def window(self, first: int, last: int) -> Window:
        """The window from the time of one event to that of another."""
        time = self.time
        return Window(
            int(time.searchsorted(time[first])), int(time.searchsorted(time[last], "right"))
        )

    def times_in(self, window: Window) -> int:
        return int(np.count_nonzero(np.diff(self.time[slice(*window)]))) + 1

    def among(self, members: Ints) -> InnerEvents:
        """The events that join these ascending nodes, directly or through a middle node."""
        pairs = inner_edges(self.pairs, np.r_[members, self._shared_middles(members)])
        if self._times_are_the_middles:  # so all the links of one are a single event
            target = self.pairs.target[pairs]
            first_link = np.isin(np.arange(len(pairs)), np.unique(target, return_index=True)[1])
            pairs = pairs[first_link | (target < self.graph.node_count)]
        repeats = self._repeats[pairs]
        packed = np.empty(int(repeats.sum()), np.int64)
        _list_events(self._first_event[pairs], self.chains.following, packed)
        packed.sort()
        return InnerEvents((packed >> 32).astype(np.int32), packed.astype(np.int32), repeats)

    def _shared_middles(self, members: Ints) -> Ints:
        if self.graph.sharing is None:
            return members[:0]
        others = self.pairs.target[places_of(members, self.pairs.source)]
        others, holders = np.unique(others, return_counts=True)
        return others[(holders > 1) & (others >= self.graph.node_count)]

    def _are_middles_used_once(self) -> bool:
        """Whether most shared middle nodes have one time, like a payment and unlike a device."""
        if self.graph.sharing is None:
            return False
        uses, shared = self.timeline.uses, self.graph.sharing.links.sizes > 1
        one_time = np.zeros(len(shared))
        one_time[uses.target] = uses.time
        lasting = np.unique(uses.target[uses.time != one_time[uses.target]])
        return bool(2 * shared[lasting].sum() + _FEW_MIDDLES <= shared.sum())


def _all_events(graph: Graph, timeline: Timeline) -> Events:
    direct, uses = timeline.direct, timeline.uses
    if not len(uses.time):
        return direct
    weight = None if direct.weight is None else np.r_[direct.weight, np.ones(len(uses.time))]
    source, target = np.r_[direct.source, uses.source], uses.target + np.int32(graph.node_count)
    return Events(source, np.r_[direct.target, target], np.r_[direct.time, uses.time], weight)


def _pairs_of(events: Events, node_count: int) -> tuple[Graph, Ints]:
    """The graph of the pairs that have an event, and the pair of each event."""
    packed = np.minimum(events.source, events.target).astype(np.int64) << 32
    packed |= np.maximum(events.source, events.target)
    packed, pair = _numbered(packed)
    ends = (packed >> 32).astype(np.int32), packed.astype(np.int32)
    return Graph(node_count, *ends, None, NumberedNodes(node_count)), pair


def _by_time(times: np.ndarray, pair: Ints) -> Longs:
    """Ties go by the pair, so that the order of the rows makes no difference."""
    return (_numbered(times)[1].astype(np.int64) << 32 | pair).argsort()


def _numbered(values: np.ndarray) -> tuple[np.ndarray, Ints]:
    """What `np.unique` returns with its inverse, in half the memory."""
    order = values.argsort()
    values = values[order]
    starts, numbers = starts_of_runs(values), np.empty(len(values), np.int32)
    numbers[order] = starts.cumsum(dtype=np.int32) - 1
    return values[starts], numbers


@kernel
def _link(pair: Ints, chains: Chains, first_event: Ints) -> None:
    for rank in range(len(pair) - 1, -1, -1):
        chains.following[rank] = later = first_event[pair[rank]]
        if later < len(pair):
            chains.previous[later] = rank
        first_event[pair[rank]] = rank


@kernel
def _list_events(first_events: Ints, following: Ints, packed: Longs) -> None:
    count = 0
    for pair in range(len(first_events)):
        rank = first_events[pair]
        while rank < len(following):
            packed[count] = np.int64(rank) << 32 | pair
            count, rank = count + 1, following[rank]
