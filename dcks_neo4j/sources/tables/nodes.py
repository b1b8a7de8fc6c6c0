"""Numbering the nodes by the order of their names, so that the order of rows cannot matter."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from ...model.edges import Indices
from ...model.nodes import Nodes
from ..arrow import PADDING, from_texts, in_parallel, offsets, undecodable
from ..rules.amounts import Locate, Mask
from . import naming
from .coding import Coded, as_integers_if_plain, in_order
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
    # Whether the names were put in lower case. One that is looked up is then, too.
    is_folded: bool = False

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
        if self.is_folded:
            side = next((f"{side}:" for side in self.sides if name.startswith(f"{side}:")), "")
            name = side + pc.utf8_lower(from_texts([name.removeprefix(side)]))[0].as_py()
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
    if rows.rename:
        names = rows.rename(names)
    if not rows.own_nodes:
        names = [as_integers_if_plain(each) for each in naming.tidied(names, plan, reading)]
    names = [naming.folded(each, reading) for each in names]
    sides = plan.sides or (naming.sides_of(plan) if reading.options.bipartite else ())
    naming.note_placeholders(names, sides, reading)
    for each in names:
        naming.note_rounded(each, reading)
    if sides:
        names = [naming.prefixed(each, side) for each, side in zip(names, sides, strict=True)]
    ordered, places = in_order(*names)
    naming.note_lookalikes(ordered, reading)
    naming.note_lists(ordered, reading)
    if len(ends) == 2:
        naming.note_id_spaces(ordered, places, plan, reading)
    is_own = rows.own_nodes and not sides
    nodes = (
        rows.own_nodes(ordered) if rows.own_nodes and is_own else NamedNodes(ordered, sides=sides)
    )
    if reading.options.fold_case:
        if not isinstance(nodes, NamedNodes):
            raise InputError("--fold-case needs names that are all text. Convert them to text.")
        nodes = replace(nodes, is_folded=True)
    indices = in_parallel(lambda pair: pair[0].renumbered(pair[1]), zip(ends, places, strict=True))
    return Numbering(nodes, len(ordered), indices)


def nodes_named(names: pa.Array, reading: Reading) -> tuple[NamedNodes, Indices]:
    """Number the nodes of a file that lists them. Return the nodes, and each name's index."""
    ordered, (places,) = in_order(as_integers_if_plain(naming.folded(names, reading)))
    naming.note_lookalikes(ordered, reading)
    return NamedNodes(ordered, is_folded=reading.options.fold_case), places


def trimmed(column: Coded, locate: Locate) -> pa.Array:
    """The column's names without the spaces around them."""
    if pa.types.is_integer(column.names.type):
        return column.names
    if (foreign := undecodable(column.names)).any():
        # Code pages cannot be told apart by their bytes, so ask rather than guess.
        raise InputError(f"{locate(int(column.rows_of(foreign)[0]))} {NOT_UTF8}")
    return pc.utf8_trim(column.names, PADDING)


def blank_rows(column: Coded, rows: EdgeTable) -> Mask:
    """Which rows have no name. Spaces alone are a name only if a Python caller gave them."""
    names = column.names
    if not pa.types.is_integer(names.type):
        names = names if rows.own_nodes else trimmed(column, rows.locate)
        if (are_blank := np.diff(offsets(names)) == 0).any():
            return column.by_row(are_blank)
    return np.zeros(len(column.keys), np.bool_)
