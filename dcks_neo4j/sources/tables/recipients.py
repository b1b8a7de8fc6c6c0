"""Splits the cells that list several e-mail addresses, as a message's recipients do."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..arrow import characters, matches, undecodable, values, where
from .coding import Coded
from .reading import Reading

_ADDRESS = r"""[^\s,;|@'"\[\]]+@[^\s,;|@'"\[\]]+"""
_MARKS = " \t,;|'\"[]"
# Such as `a@x.org; b@x.org` or `['a@x.org', 'b@x.org']`.
_ADDRESSES = rf"""^[\s\['"]*{_ADDRESS}(?:[\s,;|'"]+{_ADDRESS})*[\s,;\]'"]*$"""


def split_lists(end: Coded, reading: Reading) -> tuple[Coded, NDArray[np.intp]] | None:
    """Give each listed address a row. Also return the old row of each. None if there is no list."""
    names = end.names
    if pa.types.is_integer(names.type):
        return None
    if ord("@") not in characters(names) or not (are_lists := matches(names, "@.*@")).any():
        return None
    are_lists[are_lists] = matches(where(names, are_lists), _ADDRESSES)
    if not are_lists.any() or undecodable(names).any():
        return None
    # Where some cells are lists, one address alone may be written as a list too.
    are_split = pc.match_substring_regex(names, _ADDRESSES)
    bare = pc.replace_substring_regex(pc.utf8_trim(names, _MARKS), r"""[\s,;|'"]+""", "\0")
    lists = pc.split_pattern(pc.if_else(are_split, bare, names), "\0")
    bounds, parts = values(lists.offsets, np.int32), lists.flatten().dictionary_encode()
    counts = end.by_row(np.diff(bounds))
    rows = np.repeat(np.arange(len(counts)), counts)
    places = np.arange(len(rows)) + (end.by_row(bounds[:-1]) - (counts.cumsum() - counts))[rows]
    reading.note(
        f"Some cells list several addresses, such as {where(names, are_lists)[0].as_py()[:80]!r}. "
        "Each address got an edge of its own."
    )
    return Coded(parts.dictionary, values(parts.indices, np.int32)[places]), rows
