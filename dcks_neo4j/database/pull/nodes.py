"""The nodes of a projection: their order, their keys, and what write-back needs to find them."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...options import Projection
from ..statements import Cypher, statement
from .ids import Ids, Numbers

Keys = NDArray[Any]

_COMPACT_TYPES: dict[frozenset[type], Any] = {
    frozenset([int]): np.int64,
    frozenset([str]): np.dtypes.StringDType(),
}


@dataclass(frozen=True, eq=False)
class DatabaseNodes:
    """Nodes in the order of their keys, or else of their ids, so never in the order of rows."""

    projection: Projection
    database: str
    # None if a query returned values rather than nodes. The values are then the keys.
    ids: Ids | None = field(repr=False)
    numbers: Numbers = field(repr=False)
    keys: Keys | None = field(repr=False)

    def identities(self, indices: Sequence[int]) -> list[Any]:
        if self.keys is None:
            return self.element_ids(indices)
        return self.keys[np.asarray(indices, dtype=np.intp)].tolist()

    def element_ids(self, indices: Sequence[int]) -> list[str]:
        if self.ids is None:
            raise InputError(
                "The query returns values, so there are no nodes to label. Return the nodes "
                "themselves, as in RETURN a AS source, b AS target, and name them with --key."
            )
        return self.ids.element_ids(self.numbers[np.asarray(indices, dtype=np.intp)])

    def index_of(self, identity: Any) -> int | None:
        """Find a node by its key, by its key as typed on a command line, or by its element id."""
        if isinstance(identity, bool) or not isinstance(identity, str | Real):
            return None
        if self.keys is not None:
            for key in _readings(identity):
                if len(found := np.flatnonzero(self.keys == np.array(key, dtype=object))):
                    return int(found[0])
        number = None if self.ids is None else self.ids.number_of(str(identity))
        if number is not None and len(found := np.flatnonzero(self.numbers == number)):
            return int(found[0])
        return None


class Positions:
    """Finds the index of each node number, or -1 for a node outside the projection."""

    def __init__(self, numbers: Numbers) -> None:
        self._table = None
        # Virtual nodes, which a procedure in a query can make, have negative ids.
        if numbers.min() >= 0 and numbers.max() < 8 * len(numbers) + 1024:
            # The spare entry at the end is where every larger number lands.
            self._table = np.full(numbers.max() + 2, -1, dtype=np.int32)
            self._table[numbers] = np.arange(len(numbers), dtype=np.int32)
        else:
            self._order = numbers.argsort().astype(np.int32)
            self._sorted = numbers[self._order]

    def of(self, numbers: Numbers) -> NDArray[np.int32]:
        if self._table is not None:
            return self._table.take(numbers, mode="clip")
        places = self._sorted.searchsorted(numbers).clip(max=len(self._sorted) - 1)
        return np.where(self._sorted[places] == numbers, self._order[places], np.int32(-1))


def key_expression(projection: Projection) -> Cypher:
    return statement("pull/key", key=projection.key) if projection.key else Cypher("null")


def distinct(numbers: Numbers) -> Numbers:
    """The different numbers, ascending. Several times faster than `np.unique` here."""
    numbers = np.sort(numbers)
    return numbers[np.diff(numbers, prepend=numbers[:1] - 1) != 0]


def nodes_by_id(projection: Projection, database: str, ids: Ids, numbers: Numbers) -> DatabaseNodes:
    numbers = distinct(numbers)
    return DatabaseNodes(projection, database, ids, numbers[ids.order(numbers)], None)


def nodes_by_value(
    projection: Projection, database: str, values: Ids, numbers: Numbers
) -> DatabaseNodes:
    keys = _compact(values.decode(numbers))
    order = _key_order(keys)
    return DatabaseNodes(projection, database, None, numbers[order], keys[order])


def nodes_by_key(
    projection: Projection, database: str, ids: Ids, chunks: Iterable[Sequence[Any]]
) -> DatabaseNodes:
    """Read chunks of ids and keys, as pull/key.cypher gives them, and insist on unique keys."""
    numbers, keys = _read_keys(projection, ids, chunks)
    # A scan under concurrent writes can repeat a node, which is not a duplicate key.
    numbers, first = np.unique(numbers, return_index=True)
    keys = keys[first]
    order = _key_order(keys)
    nodes = DatabaseNodes(projection, database, ids, numbers[order], keys[order])
    assert nodes.keys is not None
    repeats = np.flatnonzero(nodes.keys[1:] == nodes.keys[:-1])
    if len(repeats):
        twins = [int(repeats[0]), int(repeats[0]) + 1]
        (key, _), (one, other) = nodes.identities(twins), nodes.element_ids(twins)
        raise InputError(
            f"The key {projection.key!r} is not unique: {len(repeats):,} of the nodes repeat "
            f"another's, such as {key!r} on both {one} and {other}. Correct them, or choose "
            "another key."
        )
    return nodes


def _read_keys(
    projection: Projection, ids: Ids, chunks: Iterable[Sequence[Any]]
) -> tuple[Numbers, Keys]:
    all_numbers, all_keys = [np.empty(0, np.int64)], []
    unusable, example = 0, ""
    for chunk_ids, keys in chunks:
        numbers = ids.encode(chunk_ids)
        assert len(keys) == len(numbers), "a key for each node"
        if not set(map(type, keys)) <= {str, int, float}:
            bad = [i for i, key in enumerate(keys) if key is True or isinstance(key, list)]
            if bad and not unusable:
                has = "none" if keys[bad[0]] is True else f"a {plain_type(keys[bad[0]][0])}"
                example = f"{ids.element_ids(numbers[bad[:1]])[0]}, which has {has}"
            unusable += len(bad)
            good = [i for i, key in enumerate(keys) if not isinstance(key, bool | list)]
            numbers, keys = numbers[good], [keys[i] for i in good]
        if keys:
            all_numbers.append(numbers)
            all_keys.append(_compact(keys))
    if unusable:
        raise InputError(
            f"The key {projection.key!r} is missing, or is neither text nor a number, on "
            f"{unusable:,} of the nodes, such as {example}. Correct them, leave them out of the "
            "projection, or choose another key."
        )
    if len({keys.dtype for keys in all_keys}) > 1:
        all_keys = [keys.astype(object) for keys in all_keys]
    return np.concatenate(all_numbers), np.concatenate(all_keys or [np.empty(0)])


def plain_type(value_type: str) -> str:
    """Shorten what Cypher's valueType() says."""
    return value_type.replace(" NOT NULL", "")


def _compact(keys: Sequence[Any]) -> Keys:
    return np.array(keys, dtype=_COMPACT_TYPES.get(frozenset(map(type, keys)), object))


def _key_order(keys: Keys) -> NDArray[np.intp]:
    if keys.dtype != object:
        return keys.argsort(kind="stable")
    numbers_first = [(isinstance(key, str), key) for key in keys]
    return np.array(sorted(range(len(keys)), key=numbers_first.__getitem__), dtype=np.intp)


def _readings(identity: Any) -> list[Any]:
    if not isinstance(identity, str):
        return [identity, str(identity)]
    for number in (int, float):
        with suppress(ValueError):
            return [identity, number(identity)]
    return [identity]
