"""Sorts edges that are packed into one integer each, and merges the weights of equal ones."""

import numpy as np
from numpy.typing import NDArray

from .edges import Indices, Weights


def starts_of_runs(ordered: np.ndarray) -> NDArray[np.bool_]:
    starts = np.ones(len(ordered), dtype=np.bool_)
    np.not_equal(ordered[1:], ordered[:-1], out=starts[1:])
    return starts


def places_of(wanted: Indices, ascending: Indices) -> NDArray[np.intp]:
    """Every position at which `ascending` has one of the wanted values."""
    first = ascending.searchsorted(wanted)
    counts = ascending.searchsorted(wanted, side="right") - first
    return np.arange(counts.sum()) + np.repeat(first - (counts.cumsum() - counts), counts)


def _sort_together(pairs: NDArray[np.int64], weight: Weights) -> tuple[NDArray[np.int64], Weights]:
    """Sort `pairs` stably, and put `weight` in the same order. May overwrite `pairs`."""
    highest = max(pairs.astype(np.int32).max(initial=0), pairs.max(initial=0) >> 32)
    node_bits = int(highest).bit_length()
    row_bits = len(pairs).bit_length()
    if 2 * node_bits + row_bits > 64:
        order = pairs.argsort(kind="stable")
        return pairs[order], weight[order]
    # `sort` is many times faster than `argsort`. So pack each pair and its row number into one
    # integer, sort those, and use the row numbers to reorder the weights.
    scratch = pairs.view(np.uint64)
    packed = scratch >> 32
    packed <<= node_bits
    scratch &= 0xFFFFFFFF
    packed |= scratch
    packed <<= row_bits
    packed |= np.arange(len(pairs), dtype=np.uint32)
    packed.sort()
    np.bitwise_and(packed, (1 << row_bits) - 1, out=scratch)
    weight = weight.take(pairs)
    packed >>= row_bits
    np.right_shift(packed, node_bits, out=scratch)
    scratch <<= 32
    packed &= (1 << node_bits) - 1
    scratch |= packed
    return pairs, weight


def merge_weights(
    pairs: NDArray[np.int64], weight: Weights, merger: np.ufunc
) -> tuple[NDArray[np.int64], Weights]:
    pairs, weight = _sort_together(pairs, weight.astype(np.float64, copy=False))
    starts = starts_of_runs(pairs)
    if starts.all():
        return pairs, weight
    if merger is np.add:
        # A sum of three or more floats depends on their order. Sort the weights of such pairs, so
        # that the result does not depend on the order of the rows.
        third = np.flatnonzero(pairs[2:] == pairs[:-2])
        crowded = np.zeros(len(pairs), dtype=np.bool_)
        crowded[third] = crowded[third + 1] = crowded[third + 2] = True
        values = weight[crowded]
        if (values != np.floor(values)).any():
            order = values.argsort()
            weight[crowded] = _sort_together(pairs[crowded][order], values[order])[1]
    return pairs[starts], merger.reduceat(weight, np.flatnonzero(starts))
