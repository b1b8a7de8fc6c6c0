"""What the search needs to know of the whole graph, each figure from a few passes on first use."""

from functools import cached_property
from operator import add
from typing import Any, NamedTuple

import numpy as np

from ..solver.groups.chance import ASIDES, sampling_step
from ..solver.objectives.discount import FREE_OFFSET, damped_by, factors_of
from ..solver.objectives.objective import unit_for
from ..solver.runtime.compiled import Flags, Floats, Ints, Longs
from .blocks import HeldBlock, HeldBlocks
from .holding import HeldGraph

_DIGIT_BITS = 16
_MOST_ASIDE = max(ASIDES)


class TieRows(NamedTuple):
    """The rows with their ties as whole numbers, as `Terrain.tie_rows` has them."""

    blocks: HeldBlocks
    total: int
    strength: Floats | Longs  # each node's ties


class Survey:
    def __init__(self, held: HeldGraph) -> None:
        self._graph, self._blocks = held.graph, held.blocks

    @cached_property
    def _neighbors(self) -> list[Ints]:
        capped = np.minimum(self._graph.degrees, _MOST_ASIDE + 1).astype(np.uint8)
        return self._blocks.per_node("counting the neighbours", _count_neighbors, capped)

    @property
    def degrees_left(self) -> dict[int, Ints]:
        """The degrees by which chance rewires the graph, for each of `ASIDES`."""
        return dict(zip(ASIDES, self._neighbors[1:], strict=True))

    @cached_property
    def tied(self) -> Flags:
        """The 2-core. The XOR of a leaf's neighbours is its neighbour, so it needs no rows."""
        degrees, neighbors = self._graph.degrees.copy(), self._neighbors[0].copy()
        leaves = np.flatnonzero(degrees == 1)
        while len(leaves):
            degrees[leaves], parents = 0, neighbors[leaves]
            np.subtract.at(degrees, parents, 1)
            np.bitwise_xor.at(neighbors, parents, leaves.astype(np.int32))
            leaves = np.unique(parents[degrees[parents] == 1])
        return degrees >= 2

    @cached_property
    def usual_weight(self) -> float:
        """The median of the weights above zero, or 1 if there are none.

        Such floats ascend as their bits do, so the two middle ones are found a digit at a time.
        """
        prefixes, ranks = [0, 0], None
        for shift in range(64 - _DIGIT_BITS, -1, -_DIGIT_BITS) if self._is_weighted else ():
            counts = self._blocks.fold(
                "finding the usual weight", _count_digits, (shift, prefixes), add
            )
            if not (total := int(counts[0].sum())):
                break
            ranks = ranks or [(total - 1) // 2, total // 2]
            for at, running in enumerate(counts.cumsum(axis=1)):
                digit = int(running.searchsorted(ranks[at], "right"))
                ranks[at] -= int(running[digit] - counts[at, digit])
                prefixes[at] = prefixes[at] << _DIGIT_BITS | digit
        return float(np.array(prefixes).view(np.float64).mean()) if ranks else 1.0

    @cached_property
    def sampled_weights(self) -> Floats | None:
        """The weights that a search in memory would take for those of chance."""
        if not self._is_weighted:
            return None
        firsts, counts = zip(*self._blocks.each("sampling the weights", _count_edges), strict=True)
        before = dict(zip(firsts, np.cumsum([0, *counts]).tolist(), strict=False))
        state = before, sampling_step(self._graph.whole_edge_count)
        return np.concatenate(self._blocks.each("sampling the weights", _sample_weights, state))

    @cached_property
    def ties(self) -> TieRows:
        if not self._is_weighted:
            return TieRows(self._blocks, self._graph.whole_edge_count, self._graph.degrees)
        usual = self.usual_weight
        unit = unit_for(sum(self._blocks.each("damping the weights", _add_up_ties, usual)) / 2)
        blocks = self._blocks.changed(_with_whole_ties, (usual, unit))
        [strength] = blocks.per_node("damping the weights", _strengths)
        return TieRows(blocks, int(strength.sum()) // 2, strength.astype(np.float64) * unit)

    @property
    def _is_weighted(self) -> bool:
        return self._graph.weight is not None


class Discounting:
    """The state from which an executor works out the edges' values with hubs discounted."""

    def __init__(self, degrees: Longs, usual_weight: float) -> None:
        self._degrees, self._usual_weight = degrees.astype(np.int32), usual_weight

    @cached_property
    def _factors(self) -> Floats:
        return factors_of(self._degrees, FREE_OFFSET)  # type: ignore[arg-type]

    def values(self, block: HeldBlock) -> Floats:
        values = self._factors[block.indices]
        values *= block.of_rows(self._factors)
        if block.weight is not None:
            values *= damped_by(block.weight, self._usual_weight)
        return values


def _count_neighbors(block: HeldBlock, degrees: Any) -> tuple[Ints, ...]:
    """The XOR of each node's neighbours, and its degree without each set of nodes aside."""
    others, own = degrees[block.indices], degrees[block.nodes]
    left = (block.count_by_row(others > aside) * (own > aside) for aside in ASIDES)
    return block.by_row(np.bitwise_xor, block.indices), *left


def _count_digits(block: HeldBlock, state: tuple[int, list[int]]) -> Longs:
    """For each prefix, how many weights go on from it with each digit."""
    assert block.weight is not None
    shift, prefixes = state
    digits = block.weight[block.weight > 0].view(np.int64) >> shift
    heads, size = digits >> _DIGIT_BITS, 1 << _DIGIT_BITS
    counts = {one: np.bincount(digits[heads == one] % size, minlength=size) for one in {*prefixes}}
    return np.array([counts[prefix] for prefix in prefixes])


def _count_edges(block: HeldBlock, _: Any) -> tuple[int, int]:
    return block.first, int(np.count_nonzero(block.indices > block.sources()))


def _sample_weights(block: HeldBlock, state: tuple[dict[int, int], int]) -> Floats:
    assert block.weight is not None
    edges_before, step = state
    return block.weight[block.indices > block.sources()][-edges_before[block.first] % step :: step]


def _add_up_ties(block: HeldBlock, usual: float) -> float:
    assert block.weight is not None
    return float(damped_by(block.weight, usual).sum())


def _with_whole_ties(block: HeldBlock, state: tuple[float, float]) -> HeldBlock:
    assert block.weight is not None
    usual, unit = state
    return block._replace(weight=np.rint(damped_by(block.weight, usual) / unit).astype(np.int64))


def _strengths(block: HeldBlock, _: Any) -> tuple[Longs]:
    assert block.weight is not None
    return (block.by_row(np.add, block.weight),)
