"""Middle nodes, and the nodes that share them.

A middle node is something like a device or a phone number. It is not a node of the graph. The nodes
that are linked to it are its members, and `via` joins each pair of them by an edge.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from .edges import Edges, Indices, Weights
from .merging import starts_of_runs


class Caption(NamedTuple):
    """What a report calls a node. In a file, a middle node's label is its column."""

    label: str
    name: str


class Skipped(NamedTuple):
    """A middle node that has too many members to join them."""

    label: str
    name: str
    members: int


class MiddleNodes(Protocol):
    """Translates between the indices of middle nodes and what the user calls them."""

    def captions(self, indices: Sequence[int]) -> list[Caption]: ...

    def index_of(self, identity: Any) -> int | None: ...


@dataclass(frozen=True)
class Links:
    """The members of each middle node, as compressed sparse rows.

    Those of middle node `m` are `members[indptr[m] : indptr[m + 1]]`, ascending and distinct.
    """

    indptr: NDArray[np.int64] = field(repr=False)
    members: Indices = field(repr=False)
    middles: MiddleNodes = field(repr=False)
    # The weight of each middle node. If this is None, each weighs 1.
    weight: Weights | None = field(default=None, repr=False)

    @classmethod
    def of(
        cls,
        member: NDArray[np.integer],
        middle: NDArray[np.integer],
        middles: MiddleNodes,
        weight: Weights | None = None,
    ) -> "Links":
        """Build from parallel arrays, in which `member[i]` is linked to `middle[i]`.

        The links may come in any order, and may repeat.
        """
        packed = middle.astype(np.int64)
        packed <<= 32
        packed |= member.astype(np.int32, copy=False)
        packed.sort()
        packed = packed[starts_of_runs(packed)]
        sizes = np.bincount(packed >> 32, minlength=0 if weight is None else len(weight))
        return cls(np.concatenate([[0], sizes.cumsum()]), packed.astype(np.int32), middles, weight)

    @property
    def sizes(self) -> NDArray[np.int64]:
        return np.diff(self.indptr)

    def joining(self, max_shared: int) -> NDArray[np.intp]:
        """Return the middle nodes that make edges: those with 2 to `max_shared` members."""
        sizes = self.sizes
        return np.flatnonzero((sizes >= 2) & (sizes <= max_shared))

    def pairs(self, middles: NDArray[np.intp]) -> Edges:
        """Return an edge for every pair of members of each of these middle nodes."""
        sizes = self.sizes[middles]
        total = int((sizes * (sizes - 1) // 2).sum())
        source, target = np.empty(total, np.int32), np.empty(total, np.int32)
        weight = None if self.weight is None else np.empty(total)
        done = 0
        # The middle nodes of one size make one matrix, with a row of members each.
        for size in np.flatnonzero(np.bincount(sizes)).tolist():
            rows = middles[sizes == size]
            matrix = self.members[self.indptr[rows, None] + np.arange(size)]
            first, second = np.triu_indices(size, 1)
            block = slice(done, done + len(rows) * len(first))
            source[block], target[block] = matrix[:, first].ravel(), matrix[:, second].ravel()
            if weight is not None and self.weight is not None:
                weight[block] = self.weight[rows].repeat(len(first))
            done = block.stop
        return Edges(source, target, weight)


@dataclass(frozen=True)
class Sharing:
    """How a graph's edges came from middle nodes."""

    links: Links = field(repr=False)
    max_shared: int
    # The middle nodes that made edges.
    joining: NDArray[np.intp] = field(repr=False)
    # How many middle nodes had more than `max_shared` members, and the largest few of them.
    skipped: int
    largest_skipped: tuple[Skipped, ...]
    # The edges that join members directly, if the graph has those too.
    direct: Edges | None = field(default=None, repr=False)
    aggregate: str | None = None
    # The middle nodes that the user left out.
    excluded: tuple[int, ...] = ()

    def within(self, indices: Sequence[int]) -> dict[int, list[int]]:
        """Map each middle node that joins two or more of these nodes to the ones that it joins.

        The most shared middle node comes first.
        """
        links = self.links
        places = np.flatnonzero(np.isin(links.members, np.asarray(indices, np.int32)))
        middles = links.indptr.searchsorted(places, side="right") - 1
        kept = np.isin(middles, self.joining)
        found: dict[int, list[int]] = {}
        members = links.members[places[kept]]
        for middle, member in zip(middles[kept].tolist(), members.tolist(), strict=True):
            found.setdefault(middle, []).append(member)
        shared = [entry for entry in found.items() if len(entry[1]) >= 2]
        return dict(sorted(shared, key=lambda entry: (-len(entry[1]), entry[1])))


def pairs_up_to(sizes: NDArray[np.int64]) -> NDArray[np.int64]:
    """For each size, how many pairs the middle nodes of at most so many members make."""
    counts = np.bincount(sizes, minlength=2)
    size = np.arange(len(counts))
    return (counts * (size * (size - 1) // 2)).cumsum()
