"""Which nodes the groups chosen so far hold, and what that leaves for the next group."""

from collections import Counter, defaultdict
from itertools import chain

import numpy as np

from ..runtime.compiled import Flags, Ints
from ..structures.csr import NO_NODES

_REPEAT = 0.5  # of either group; two that share more are versions of one


class Disjoint:
    """A node is in one group at most."""

    def __init__(self, node_count: int) -> None:
        self.held: Flags = np.zeros(node_count, np.bool_)
        self.barred = self.held  # the nodes that no later group may take

    def left_of(self, nodes: Ints) -> Ints:
        return nodes[~self.held[nodes]]

    def take(self, nodes: Ints) -> Ints:
        """Returns the nodes that this bars."""
        self.held[nodes] = True
        return nodes


class Overlapping:
    """A node may be in any number of groups, but no group may be a version of an earlier one."""

    def __init__(self, node_count: int) -> None:
        self.held: Flags = np.zeros(node_count, np.bool_)
        self.barred: Flags = np.zeros(node_count, np.bool_)
        self._groups_of: defaultdict[int, list[int]] = defaultdict(list)
        self._sizes: list[int] = []

    def left_of(self, nodes: Ints) -> Ints:
        """All of them, or none."""
        shared = self._shared(nodes).items()
        repeats = any(count > _REPEAT * min(len(nodes), self._sizes[at]) for at, count in shared)
        return NO_NODES if repeats else nodes

    def take(self, nodes: Ints) -> Ints:
        """Returns the nodes that this bars, which are none."""
        self.held[nodes] = True
        for node in nodes.tolist():
            self._groups_of[node].append(len(self._sizes))
        self._sizes.append(len(nodes))
        return NO_NODES

    def most_in_one(self, nodes: Ints) -> int:
        """The largest number of these nodes that any one group holds."""
        return max(self._shared(nodes).values(), default=0)

    def _shared(self, nodes: Ints) -> Counter[int]:
        held = nodes[self.held[nodes]].tolist()
        return Counter(chain.from_iterable(map(self._groups_of.__getitem__, held)))


Holdings = Disjoint | Overlapping
