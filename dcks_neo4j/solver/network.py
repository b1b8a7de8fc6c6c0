"""The solver's form of a graph: sorted adjacency rows with whole-number weights."""

from typing import NamedTuple

import igraph
import numpy as np

from .compiled import Flags, Ints, Longs, helper, kernel
from .effort import interruptibly

UNWEIGHTED = np.empty(0, np.int64)
NO_NODES = np.empty(0, np.int32)

_UNKNOWN, _QUEUED, _ROOM, _NO_ROOM = range(4)


class Network(NamedTuple):
    """The neighbours of v are `neighbor[start[v]:start[v + 1]]`, ascending."""

    start: Longs
    neighbor: Ints
    weight: Longs  # beside `neighbor`; empty when every edge weighs 1

    @property
    def node_count(self) -> int:
        return len(self.start) - 1

    @property
    def edge_count(self) -> int:
        return len(self.neighbor) // 2

    @property
    def weighted(self) -> bool:
        return len(self.weight) > 0

    def unweighted(self) -> "Network":
        return self._replace(weight=UNWEIGHTED)

    def degrees(self) -> Longs:
        return np.diff(self.start)

    def strengths(self) -> Longs:
        """Weighted degrees."""
        if not self.weighted:
            return self.degrees()
        return np.diff(np.concatenate(([0], self.weight.cumsum()))[self.start])

    def edges(self) -> tuple[Ints, Ints, Longs]:
        """Each edge once: its lower end, its higher end and its weight."""
        source = np.repeat(np.arange(self.node_count, dtype=np.int32), self.degrees())
        once = np.flatnonzero(source < self.neighbor)
        weight = self.weight[once] if self.weighted else np.ones(len(once), np.int64)
        return source[once], self.neighbor[once], weight

    def to_igraph(self) -> igraph.Graph:
        source, target, _ = self.edges()
        return igraph.Graph(self.node_count, zip(source.tolist(), target.tolist(), strict=True))

    def weight_of(self, nodes: Ints) -> int:
        return weight_among(self, nodes, len(nodes), self.mask(nodes))

    def mask(self, nodes: Ints) -> Flags:
        chosen = np.zeros(self.node_count, np.bool_)
        chosen[nodes] = True
        return chosen

    def components(self) -> Ints:
        """Each node's component, numbered from 0."""
        component = np.full(self.node_count, -1, np.int32)
        interruptibly(len(self.neighbor), _label, self, component, np.empty_like(component))
        return component

    def has_room_for(self, k: int, without: Ints = NO_NODES) -> Flags:
        """Whether each node's component has k nodes, once some nodes are taken away."""
        room = np.full(self.node_count, _UNKNOWN, np.int32)
        room[without] = _NO_ROOM
        interruptibly(len(room), _measure_room, self, k, room, np.empty_like(room))
        return room == _ROOM

    def hops_from(self, sources: Ints) -> Ints:
        """Each node's distance from the nearest source, or -1."""
        hops = np.full(self.node_count, -1, np.int32)
        queue = np.empty_like(hops)
        hops[sources], queue[: len(sources)] = 0, sources
        interruptibly(len(self.neighbor), _count_hops, self, hops, queue, len(sources))
        return hops


class Part(NamedTuple):
    """An induced subnetwork. Its node i is `nodes[i]` in the whole, and `nodes` ascends."""

    network: Network
    nodes: Ints

    @classmethod
    def whole(cls, network: Network) -> "Part":
        return cls(network, np.arange(network.node_count, dtype=np.int32))

    def keep(self, wanted: Flags) -> "Part":
        if wanted.all():
            return self
        old, kept = self.network, indices(wanted)
        room = int((old.start[kept + 1] - old.start[kept]).sum())
        new = Network(
            np.zeros(len(kept) + 1, np.int64),
            np.empty(room, np.int32),
            np.empty(room if old.weighted else 0, np.int64),
        )
        renamed = np.full(len(wanted), -1, np.int32)
        renamed[kept] = np.arange(len(kept), dtype=np.int32)
        used = interruptibly(room, _copy_rows, old, kept, renamed, new)
        return Part(Network(new.start, new.neighbor[:used], new.weight[:used]), self.nodes[kept])

    def with_room_for(self, k: int) -> "Part":
        """Without the components that have fewer than k nodes."""
        return self.keep(self.network.has_room_for(k))

    def local(self, nodes: Ints) -> Ints:
        """This part's numbers for those of the whole's `nodes` that it holds."""
        at = np.minimum(np.searchsorted(self.nodes, nodes), len(self.nodes) - 1)
        return at[self.nodes[at] == nodes].astype(np.int32)


def indices(mask: Flags) -> Ints:
    return np.flatnonzero(mask).astype(np.int32)


def largest(values: Longs, count: int) -> Longs:
    """The `count` largest values, largest first."""
    if count < len(values):
        values = np.partition(values, -count)[-count:]
    return np.sort(values)[::-1]


def best_first(values: np.ndarray, count: int) -> Ints:
    """The positions of the `count` largest values, largest first. Ties go to the lower position."""
    among = np.arange(len(values))
    if 0 < count < len(values):
        among = np.flatnonzero(values >= np.partition(values, -count)[-count])
    return among[np.argsort(-values[among], kind="stable")[:count]].astype(np.int32)


def from_edges(node_count: int, source: Ints, target: Ints, weight: Longs) -> Network:
    """Build the rows from sorted edges whose source is the lower end."""
    network = Network(
        np.zeros(node_count + 1, np.int64),
        np.empty(2 * len(source), np.int32),
        np.empty(2 * len(weight), np.int64),
    )
    interruptibly(len(source), _fill_rows, source, target, weight, network)
    return network


@helper
def weight_at(network: Network, entry: int) -> int:
    return network.weight[entry] if len(network.weight) else 1


@helper
def degree(network: Network, node: int) -> int:
    return network.start[node + 1] - network.start[node]


@helper
def _weight_between(network: Network, node: int, other: int) -> int:
    low, high = network.start[node], network.start[node + 1]
    while low < high:
        middle = (low + high) >> 1
        if network.neighbor[middle] == other:
            return weight_at(network, middle)
        if network.neighbor[middle] < other:
            low = middle + 1
        else:
            high = middle
    return 0


@helper
def weight_into(network: Network, node: int, nodes: Ints, count: int, chosen: Flags) -> int:
    """The weight between a node and the first `count` nodes, which are the `chosen` ones."""
    total = 0
    if degree(network, node) > 16 * count:  # a hub's row is searched, not read
        for at in range(count):
            total += _weight_between(network, node, nodes[at])
    else:
        for entry in range(network.start[node], network.start[node + 1]):
            total += weight_at(network, entry) * chosen[network.neighbor[entry]]
    return total


@helper
def weight_inside(network: Network, nodes: Ints, count: int, chosen: Flags) -> int:
    total = 0
    for at in range(count):
        total += weight_into(network, nodes[at], nodes, count, chosen)
    return total // 2


@kernel
def weight_among(network: Network, nodes: Ints, count: int, chosen: Flags) -> int:
    return weight_inside(network, nodes, count, chosen)


@kernel
def _fill_rows(source: Ints, target: Ints, weight: Longs, network: Network) -> None:
    end = network.start
    for edge in range(len(source)):
        end[source[edge]] += 1
        end[target[edge]] += 1
    for node in range(1, len(end)):
        end[node] += end[node - 1]
    # Filling each row from its end leaves it sorted, and turns `end` into `start`.
    for edge in range(len(source) - 1, -1, -1):
        low, high = source[edge], target[edge]
        end[low] -= 1
        end[high] -= 1
        network.neighbor[end[low]] = high
        network.neighbor[end[high]] = low
        if len(weight):
            network.weight[end[low]] = network.weight[end[high]] = weight[edge]


@kernel
def _copy_rows(old: Network, kept: Ints, renamed: Ints, new: Network) -> int:
    used = 0
    for at in range(len(kept)):
        for entry in range(old.start[kept[at]], old.start[kept[at] + 1]):
            new.neighbor[used] = renamed[old.neighbor[entry]]
            if len(old.weight):
                new.weight[used] = old.weight[entry]
            used += new.neighbor[used] >= 0
        new.start[at + 1] = used
    return used


@helper
def _spread(network: Network, value: Ints, queue: Ints, queued: int, step: int) -> None:
    """Breadth first from the queued nodes, giving each new node its finder's value plus `step`."""
    done = 0
    while done < queued < len(queue):
        node = queue[done]
        done += 1
        for entry in range(network.start[node], network.start[node + 1]):
            other = network.neighbor[entry]
            if value[other] < 0:
                value[other] = value[node] + step
                queue[queued] = other
                queued += 1


@kernel
def _label(network: Network, component: Ints, queue: Ints) -> None:
    count = 0
    for node in range(len(component)):
        if component[node] < 0:
            component[node], queue[0] = count, node
            _spread(network, component, queue, 1, 0)
            count += 1


@kernel
def _measure_room(network: Network, k: int, room: Ints, queue: Ints) -> None:
    """Most nodes are next to one known to have room, so few edges are read."""
    for root in range(len(room)):
        if room[root] != _UNKNOWN:
            continue
        room[root], queue[0] = _QUEUED, root
        done, queued, roomy = 0, 1, k <= 1
        while done < queued and not roomy:
            for entry in range(network.start[queue[done]], network.start[queue[done] + 1]):
                other = network.neighbor[entry]
                if room[other] == _UNKNOWN:
                    room[other], queue[queued] = _QUEUED, other
                    queued += 1
                roomy = room[other] == _ROOM or queued >= k
                if roomy:
                    break
            done += 1
        for at in range(queued):
            room[queue[at]] = _ROOM if roomy else _NO_ROOM


@kernel
def _count_hops(network: Network, hops: Ints, queue: Ints, sources: int) -> None:
    _spread(network, hops, queue, sources, 1)
