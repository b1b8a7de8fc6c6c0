"""An estimate of cohesion for a block of rows that cannot read its neighbours' rows.

Each node *shows* a few of its neighbours, which is little enough to send to every block. A *repeat*
is a shown node that has been seen from the same centre already, as in `cohesion.py`.
"""

import numpy as np

from ..runtime.compiled import Floats, Ints, Longs, inlined, kernel, prefetch
from ..structures.csr import RowBlock, degree
from ..structures.hashing import scrambled, slot_of

_SHOWN = 4
_NOBODY = -1
_LONGEST_ROW = 256
_OFFSET = 20  # of the discount
_SEEN_SLOTS = 1 << 13
_AHEAD = 24


def shown_neighbors(block: RowBlock, degrees: Ints) -> Ints:
    """The same number of places for each row, one row after another."""
    shown = np.full(_SHOWN * block.rows.node_count, _NOBODY, np.int32)
    _show(block, degrees, shown)
    return shown


def sampled_cohesion(block: RowBlock, degrees: Ints, shown: Ints) -> Floats:
    """`shown` is what `shown_neighbors` gives for all the blocks."""
    cohesion = np.zeros(block.rows.node_count)
    _estimate(block, degrees, shown, np.full(_SEEN_SLOTS, -1), cohesion)
    return cohesion


@kernel
def _show(block: RowBlock, degrees: Ints, shown: Ints) -> None:
    """From each part of a row, show the quieter of two neighbours at random."""
    rows = block.rows
    for row in range(len(rows.indptr) - 1):
        length = degree(rows, row)
        for part in range(_SHOWN if length <= _LONGEST_ROW else 0):
            first, end = length * part // _SHOWN, length * (part + 1) // _SHOWN
            if first < end:
                luck, start = (
                    scrambled((block.first + row) * _SHOWN + part),
                    rows.indptr[row] + first,
                )
                one = rows.indices[start + luck % (end - first)]
                other = rows.indices[start + (luck >> 12) % (end - first)]
                shown[row * _SHOWN + part] = one if degrees[one] <= degrees[other] else other


@inlined
def _is_repeat(seen: Longs, center: int, node: int) -> bool:
    slot, stamp = slot_of(node, _SEEN_SLOTS), (np.int64(center) << 32) + node
    was_seen, seen[slot] = seen[slot] == stamp, stamp
    return was_seen


@inlined
def _worth(degrees: Ints, one: int, other: int) -> float:
    """The discounted value of an edge that `one` showed, for all those that it stands for."""
    discount = np.sqrt((degrees[one] + float(_OFFSET)) * (degrees[other] + float(_OFFSET)))
    return max(degrees[one] / _SHOWN, 1.0) / discount


@kernel
def _estimate(block: RowBlock, degrees: Ints, shown: Ints, seen: Longs, cohesion: Floats) -> None:
    rows, last = block.rows, len(block.rows.indices) - 1
    for row in range(len(cohesion)):
        center, total, repeats = block.first + row, 0.0, 0
        if degree(rows, row) > _LONGEST_ROW:
            continue
        for neighbor in rows.indices[rows.indptr[row] : rows.indptr[row + 1]]:
            _is_repeat(seen, center, neighbor)
        for entry in range(rows.indptr[row], rows.indptr[row + 1]):
            prefetch(shown, _SHOWN * rows.indices[min(entry + _AHEAD, last)])
            neighbor = rows.indices[entry]
            for node in shown[_SHOWN * neighbor : _SHOWN * (neighbor + 1)]:
                if node != _NOBODY and node != center and _is_repeat(seen, center, node):
                    total, repeats = total + _worth(degrees, neighbor, node), repeats + 1
        if repeats > 1:  # one is most often chance
            cohesion[row] = total * (repeats - 1) / repeats / (degree(rows, row) + _OFFSET)
