"""Turns a table's names into the nodes' indices.

The driver collects the distinct names at each end, and numbers them as it would in memory. It sends
back a directory, in which the executors look up their rows.
"""

from collections.abc import Iterator
from functools import partial
from operator import add, itemgetter

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..database.pull.positions import Positions, distinct
from ..errors import DcksError
from ..model.edges import Edges, Indices
from ..solver.runtime.compiled import Longs
from ..sources.arrow import from_numpy, values
from .cluster import Broadcast, Cluster, Rdd
from .failures import raised
from .limits import NodeLimit
from .named_rows import NamedBatch
from .shuffling import Batch

_ROWS_A_BUCKET = 50_000_000
_HASHED_AT_ONCE = 1 << 18


def distinct_names(cluster: Cluster, batches: Rdd, rows: int, limit: NodeLimit) -> list[pa.Array]:
    """The names at each end of an RDD of `NamedBatch`. Equal names meet in one bucket."""
    buckets = max(cluster.tasks_at_once, rows // _ROWS_A_BUCKET)
    pieces = batches.flatMap(partial(_in_buckets, buckets))
    united = cluster.keep(pieces.reduceByKey(_union, buckets, itemgetter(0)), on_disk=True)
    counts = cluster.reduce("counting the nodes", united, _count_at_ends, add)
    assert counts is not None
    limit.enforce(int(counts.max()))
    collected = sorted(
        cluster.run("collecting the nodes' names", united.collect), key=itemgetter(0)
    )
    united.unpersist()
    return [_union(*(names for (_, at), names in collected if at == end)) for end in (0, 1)]


class NameDirectory:
    """Finds the index of each name at one end. Text goes by a hash that tells all names apart."""

    def __init__(self, names: pa.Array, indices: Indices) -> None:
        self._indices, self._type, self._salt = indices, names.type, 0
        while len(distinct(keys := _keys(names, self._salt))) < len(names):
            self._salt += 1
        self._positions = Positions(keys)

    def indices_of(self, names: pa.Array) -> Indices:
        keys = _keys(names.cast(self._type), self._salt)
        order, places = keys.argsort(), np.empty(len(keys), np.int32)  # sorted, they are quicker
        places[order] = self._positions.of(keys[order])
        if (places < 0).any():
            raise DcksError("The table changed while Spark read it. Search a copy that does not.")
        return self._indices[places]


def numbered(directories: Broadcast, batches: Iterator[NamedBatch]) -> Iterator[Batch]:
    for _, names, places, weights, flaws in batches:
        source, target = (
            directory.indices_of(at_end)[rows]
            for directory, at_end, rows in zip(directories.value, names, places, strict=True)
        )
        yield Batch(Edges(source, target, weights), 0 if weights is None else len(weights), flaws)


def _keys(names: pa.Array, salt: int = 0) -> Longs:
    """An integer stands for itself, and text for its hash."""
    if pa.types.is_integer(names.type):
        return values(names, np.int64)
    from pandas.util import hash_array

    raw, keys = names.cast(pa.large_binary()), np.empty(len(names), np.uint64)
    for first in range(0, len(raw), _HASHED_AT_ONCE):
        some = raw[first : first + _HASHED_AT_ONCE].to_numpy(zero_copy_only=False)
        keys[first : first + len(some)] = hash_array(some, hash_key=f"{salt:016}", categorize=False)
    return keys.view(np.int64)


def _in_buckets(buckets: int, batch: NamedBatch) -> Iterator[tuple[tuple[int, int], pa.Array]]:
    """The names, keyed by their bucket and their end."""
    for end, names in enumerate(raised(batch).names):
        mixed = (_keys(names) * 0x1E3779B97F4A7C15 >> 32) % buckets  # ids may all be even
        order = mixed.astype(np.min_scalar_type(buckets)).argsort(kind="stable")
        for bucket, some in enumerate(np.split(order, np.bincount(mixed).cumsum()[:-1])):
            if len(some):
                yield (bucket, end), names.take(some)


def _count_at_ends(bucket: tuple[tuple[int, int], pa.Array]) -> Longs:
    (_, end), names = bucket
    return len(names) * (np.arange(2) == end)


def _union(*parts: pa.Array) -> pa.Array:
    """A batch has its names as integers only if they all are, so parts may differ in type."""
    if all(pa.types.is_integer(part.type) for part in parts):
        return from_numpy(distinct(np.concatenate(list(map(_keys, parts)))))
    return pc.unique(pa.chunked_array([part.cast(pa.large_string()) for part in parts]))
