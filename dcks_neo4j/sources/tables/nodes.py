"""Numbering the nodes by the order of their names, so that the order of rows cannot matter."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from ...model.edges import Indices
from ...model.nodes import Nodes
from ..arrow import PADDING, in_parallel, offsets, undecodable
from ..rules.amounts import Locate
from . import naming
from .coding import Coded, are_plain_integers, in_order
from .plan import Plan
from .reading import EdgeTable, Reading

NOT_UTF8 = (
    "is not UTF-8, and the file does not say which encoding it has. Pass --encoding: cp1252 for "
    "Western European Windows, cp1250 for Central European, cp1251 for Cyrillic, and so on. Or "
    "save the file as UTF-8."
)


@dataclass(frozen=True)
class NamedNodes:
    """Names in ascending order: as numbers if they all are integers, or else as text."""

    names: pa.Array
    # Whether to return names as text. A file's names are text even if stored here as integers.
    as_text: bool = True
    # In a bipartite graph, the two prefixes of names such as "user:7" and "item:7". A name that
    # only one side has can also be looked up without its prefix.
    sides: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.names)

    def identities(self, indices: Sequence[int]) -> list[Any]:
        names = [self.names[index].as_py() for index in indices]
        return list(map(str, names)) if self.as_text else names

    def index_of(self, identity: Any) -> int | None:
        if isinstance(identity, float) and identity.is_integer() and not self.as_text:
            identity = int(identity)
        if not isinstance(identity, str | Integral):
            return None
        name = str(identity)
        if (index := self._find(name)) is not None:
            return index
        others = [f"{side}:{name}" for side in self.sides] + re.findall(r'^"(.+)"$', name)
        found = [index for index in map(self._find, others) if index is not None]
        return found[0] if len(found) == 1 else None

    def _find(self, name: str) -> int | None:
        key: Any = name
        if pa.types.is_integer(self.names.type):
            if not re.fullmatch(r"-?[0-9]{1,19}", name):
                return None
            key = int(name)
        index = bisect_left(self.names, key, key=lambda scalar: scalar.as_py())
        return index if index < len(self) and str(self.names[index].as_py()) == name else None


@dataclass(frozen=True)
class Numbering:
    nodes: Nodes
    count: int
    # For each end, the index of the node in each row.
    ends: list[Indices]


def number_nodes(ends: list[Coded], rows: EdgeTable, plan: Plan, reading: Reading) -> Numbering:
    """Tidy the names at each end, sort them, and number the nodes.

    Overwrites the keys of `ends`.
    """
    names = [end.names if rows.own_nodes else trimmed(end, rows.locate) for end in ends]
    _refuse_nameless(ends, names, rows.locate)
    if rows.rename:
        names = rows.rename(names)
    if not rows.own_nodes:
        names = [_as_integers_if_plain(each) for each in naming.tidied(names, plan, reading)]
    sides = plan.sides or (naming.sides_of(plan) if reading.options.bipartite else ())
    naming.note_placeholders(names, sides, reading)
    if sides:
        names = [naming.prefixed(each, side) for each, side in zip(names, sides, strict=True)]
    ordered, places = in_order(*names)
    naming.note_lookalikes(ordered, reading)
    if len(ends) == 2:
        naming.note_id_spaces(ordered, places, plan, reading)
    is_own = rows.own_nodes and not sides
    nodes = (
        rows.own_nodes(ordered) if rows.own_nodes and is_own else NamedNodes(ordered, sides=sides)
    )
    indices = in_parallel(lambda pair: pair[0].renumbered(pair[1]), zip(ends, places, strict=True))
    return Numbering(nodes, len(ordered), indices)


def nodes_named(names: pa.Array, reading: Reading) -> tuple[NamedNodes, Indices]:
    """Number the nodes of a file that lists them. Return the nodes, and each name's index."""
    ordered, (places,) = in_order(_as_integers_if_plain(names))
    naming.note_lookalikes(ordered, reading)
    return NamedNodes(ordered), places


def trimmed(column: Coded, locate: Locate) -> pa.Array:
    """The column's names without the spaces around them."""
    if pa.types.is_integer(column.names.type):
        return column.names
    if (foreign := undecodable(column.names)).any():
        # Code pages cannot be told apart by their bytes, so ask rather than guess.
        raise InputError(f"{locate(int(column.rows_of(foreign)[0]))} {NOT_UTF8}")
    return pc.utf8_trim(column.names, PADDING)


def _as_integers_if_plain(names: pa.Array) -> pa.Array:
    is_text = not pa.types.is_integer(names.type)
    return names.cast(pa.int64()) if is_text and are_plain_integers(names) else names


def _refuse_nameless(ends: list[Coded], names: list[pa.Array], locate: Locate) -> None:
    nameless = np.empty(0, np.intp)
    for end, each in zip(ends, names, strict=True):
        if not pa.types.is_integer(each.type) and (empty := np.diff(offsets(each)) == 0).any():
            nameless = np.union1d(nameless, end.rows_of(empty))
    if len(nameless):
        raise InputError(
            f"{locate(int(nameless[0]))} has no node at one end (such rows: {len(nameless):,}). "
            "Fill it in, or remove the row."
        )
