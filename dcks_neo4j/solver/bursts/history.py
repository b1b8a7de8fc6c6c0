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
from ..structures.csr import positions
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
        self.pairs, pair, order = interruptibly(self.count, _by_pair, events, self.node_count)
        # Ties go by the pair, so that the order of the rows makes no difference.
        times, by_time = interruptibly(self.count, _sorted, events.time[order])
        pair = pair[by_time]
        self.weight = None if events.weight is None else events.weight[order[by_time]]
        del events, order, by_time
        starts = starts_of_runs(times)
        # The distinct times, each event's place among them, and the first rank at each time.
        self.times, self.tick = times[starts], starts.cumsum(dtype=np.int32) - 1
        self.first_at = positions(np.r_[starts, True])
        del times, starts
        self._first_event = np.full(self.pairs.edge_count, self.count, np.int32)
        self._repeats = np.bincount(pair).astype(np.int32)
        ends = self.pairs.source[pair], self.pairs.target[pair]
        self.chains = Chains(*ends, np.full_like(pair, -1), pair.copy(), self._repeats[pair])
        interruptibly(self.count, _link, pair, self.chains, self._first_event)
        self._times_are_the_middles = self._are_middles_used_once()

    @property
    def node_count(self) -> int:
        """The middle nodes count too."""
        sharing = self.graph.sharing
        return self.graph.node_count + (len(sharing.links.sizes) if sharing else 0)

    def window(self, first: int, last: int) -> Window:
        """The window from the time of one event to that of another."""
        return Window(int(self.first_at[self.tick[first]]), int(self.first_at[self.tick[last] + 1]))

    def windows(self, first: Ints, last: Ints) -> tuple[Ints, Ints]:
        """The first ranks and the ends of many such windows."""
        return self.first_at[self.tick[first]], self.first_at[self.tick[last] + 1]

    def widened(self, window: Window) -> Window:
        """With as many events again on each side."""
        last = min(window.end + window.events, self.count) - 1
        return self.window(max(window.first - window.events, 0), last)

    def span(self, window: Window) -> tuple[float, float]:
        """The window's first and last time."""
        start, end = self.times[self.tick[[window.first, window.end - 1]]].tolist()
        return start, end

    def times_in(self, window: Window) -> int:
        return int(self.tick[window.end - 1] - self.tick[window.first]) + 1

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


def _by_pair(events: Events, node_count: int) -> tuple[Graph, Ints, Ints]:
    """The graph of the pairs that have an event; and, sorted by pair, each event's pair and row."""
    keys = np.minimum(events.source, events.target).astype(np.int64) * node_count
    keys += np.maximum(events.source, events.target)
    keys, order = _sorted(keys)
    starts = starts_of_runs(keys)
    source, target = (ends.astype(np.int32) for ends in np.divmod(keys[starts], node_count))
    pairs = Graph(node_count, source, target, None, NumberedNodes(node_count))
    return pairs, starts.cumsum(dtype=np.int32) - 1, order


def _sorted(values: np.ndarray) -> tuple[np.ndarray, Ints]:
    """The values in ascending order, and the stable order that makes them so.

    `sort` is many times faster than `argsort`. So this sorts each value's leading bits with its row
    number packed behind them, which leaves `argsort` little to do.
    """
    row_bits, least = len(values).bit_length(), values.min()
    spread = max(float(values.max() - least), 1e-200)
    packed = ((values - least) * (2.0 ** min(62 - row_bits, 52) / spread)).astype(np.int64)
    packed <<= row_bits
    packed |= np.arange(len(values), dtype=np.int32)
    packed.sort()
    packed &= (1 << row_bits) - 1
    order, values = packed.astype(np.int32), values[packed]
    del packed
    if (values[1:] < values[:-1]).any():
        fix = values.argsort(kind="stable")
        return values[fix], order[fix]
    return values, order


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
