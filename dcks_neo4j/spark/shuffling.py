"""From batches of edges, in any order and with repeats, to blocks of merged rows."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..model.edges import Edges, Weights
from ..model.graph import MERGERS
from ..model.merging import merge_weights, starts_of_runs
from ..solver.runtime.compiled import Longs
from ..solver.structures.csr import runs_of_rows
from ..sources.rules.doubling import parity
from ..sources.tables.weights import WeightFlaws
from .blocks import HeldBlock, HeldBlocks
from .cluster import Cluster, Rdd
from .failures import raised

_BLOCK_ENTRIES = 12_000_000
_BINS = 1 << 14  # runs of nodes, which are never cut
_PIECE_ENTRIES = 1 << 16  # pyspark limits its buffers by counting the pieces

# Entries as one integer each, with the row's node in the high half; and their weights.
_Piece = tuple[Longs, Weights | None]


class Batch(NamedTuple):
    edges: Edges
    # How many of the edges needed a weight, and what was wrong with those.
    weighed: int = 0
    flaws: WeightFlaws = WeightFlaws()


class EdgeCounts(NamedTuple):
    rows: int
    self_loops: int
    weighed: int
    total_weight: float
    ends_by_bin: Longs
    flaws: WeightFlaws
    parity: int

    def plus(self, later: "EdgeCounts") -> "EdgeCounts":
        return EdgeCounts(
            self.rows + later.rows,
            self.self_loops + later.self_loops,
            self.weighed + later.weighed,
            self.total_weight + later.total_weight,
            self.ends_by_bin + later.ends_by_bin,
            self.flaws.plus(later.flaws),
            self.parity ^ later.parity,
        )


def count_edges(
    cluster: Cluster, batches: Rdd, node_count: int, aggregate: str | None
) -> EdgeCounts | None:
    """None if there is no batch."""
    task = partial(_count, _bin_width(node_count), aggregate)
    return cluster.reduce("counting the edges", batches, task, EdgeCounts.plus)


def shuffle(
    cluster: Cluster,
    batches: Rdd,
    counts: EdgeCounts,
    node_count: int,
    aggregate: str | None,
    is_weighted: bool,
) -> HeldBlocks:
    ends = np.r_[0, counts.ends_by_bin.cumsum()]
    runs = runs_of_rows(ends, max(cluster.tasks_at_once, int(ends[-1]) // _BLOCK_ENTRIES + 1))
    cuts = np.unique(np.minimum(np.array(runs) * _bin_width(node_count), node_count))
    pieces = batches.flatMap(partial(_pieces, cuts, aggregate))
    gathered = pieces.partitionBy(len(cuts) - 1, int).values()
    merge = partial(_block, cuts, MERGERS.get(aggregate or "", np.add) if is_weighted else None)
    return HeldBlocks(cluster, cluster.keep(gathered.mapPartitionsWithIndex(merge)))


def _bin_width(node_count: int) -> int:
    return node_count // _BINS + 1


def _count(width: int, aggregate: str | None, batch: Batch) -> EdgeCounts:
    source, target, weight = batch.edges
    ends = sum(np.bincount(each // width, minlength=_BINS) for each in (source, target))
    with np.errstate(over="ignore", invalid="ignore"):
        total = 0.0 if weight is None else float(weight.sum())
    hashed = parity(source, target, weight) if weight is not None or aggregate == "count" else 0
    loops = int(np.count_nonzero(source == target))
    return EdgeCounts(
        len(source), loops, batch.weighed, total, np.asarray(ends), batch.flaws, hashed
    )


def _pieces(cuts: Longs, aggregate: str | None, batch: Batch) -> Iterator[tuple[int, _Piece]]:
    """Each edge as two entries, keyed by the block of the entry's row."""
    source, target, weight = raised(batch).edges
    proper = source != target
    source, target = source[proper], target[proper]
    entries = np.r_[source, target].astype(np.int64) << 32
    entries |= np.r_[target, source]
    if aggregate == "count":
        entries, weight = merge_weights(entries, np.ones(len(entries)), np.add)
    elif weight is None:
        entries = _distinct(entries)
    else:  # a sum depends on the order of its terms, so each is merged only once, in its block
        block = (cuts.searchsorted(entries >> 32, "right") - 1).astype(
            np.min_scalar_type(len(cuts))
        )
        order = block.argsort(kind="stable")
        entries, weight = entries[order], np.tile(weight[proper], 2)[order]
    ends = entries.searchsorted(cuts << 32).tolist()  # it is enough that they ascend by block
    for at in range(len(cuts) - 1):
        for first in range(ends[at], ends[at + 1], _PIECE_ENTRIES):
            some = slice(first, min(first + _PIECE_ENTRIES, ends[at + 1]))
            yield at, (entries[some], None if weight is None else weight[some])


def _block(
    cuts: Longs, merger: np.ufunc | None, at: int, pieces: Iterator[_Piece]
) -> Iterator[HeldBlock]:
    all_entries, weights = zip((np.empty(0, np.int64), np.empty(0)), *pieces, strict=True)
    entries, weight = (
        np.concatenate(all_entries),
        None if merger is None else np.concatenate(weights),
    )
    del all_entries, weights
    if merger is None or weight is None:
        entries = _distinct(entries)
    else:
        entries, weight = merge_weights(entries, weight, merger)
    indptr = entries.searchsorted(np.arange(cuts[at], cuts[at + 1] + 1) << 32)
    yield HeldBlock.of(int(cuts[at]), indptr, entries.astype(np.int32), weight)


def _distinct(entries: Longs) -> Longs:
    entries.sort()
    return entries[starts_of_runs(entries)]
