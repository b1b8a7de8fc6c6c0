"""Handles names that would split one node in two, or merge many nodes into one.

For example, `7` and `7.0` would be two nodes, and every `N/A` would be the same node. A change that
an export made to a whole column is undone. Anything less certain only gets a note.
"""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...model.edges import Indices
from ..arrow import PADDING, characters, from_texts, mask, matches, offsets, values, where
from . import headings
from .cells import PLACEHOLDERS
from .plan import Plan
from .reading import Reading

_QUOTED = r'^"(.+)"$'
_WHOLE_FLOAT = r"^(-?\d+)[.,]0$"
_ROUNDED = r"^\d([.,]\d{1,9})?[eE]\+(1[1-9]|[2-9]\d)$"
_LIST_MARKS, _MOST_LISTS = " '\"[]{}", 1000
_NUMBER = r"^\+?(\d{1,15}(\.0*)?|\d(\.\d+)?[eE]\+\d\d?)$"


def tidied(columns: list[pa.Array], plan: Plan, reading: Reading) -> list[pa.Array]:
    """Undo what an export did to a whole column of names.

    Extra quotes are removed, and `7.0` becomes `7` if the other end has plain integers.
    """
    columns = list(columns)
    for at, names in enumerate(columns):
        if _all_match(names, _QUOTED):
            columns[at] = pc.replace_substring_regex(names, _QUOTED, r"\1")
            reading.note("The names had a second pair of quotes around them, which was removed.")
    floats = [at for at, names in enumerate(columns) if _all_match(names, _WHOLE_FLOAT)]
    if len(columns) == 2 and len(floats) == 1 and _are_integers(columns[1 - floats[0]]):
        names = columns[floats[0]]
        columns[floats[0]] = pc.replace_substring_regex(names, _WHOLE_FLOAT, r"\1")
        example = where(names, matches(names, _WHOLE_FLOAT))[0].as_py()
        reading.note(
            f"The ids in {plan.ends[floats[0]].label!r} are written as decimals, and those at the "
            f"other end are not. So {example!r} was read as {example[:-2]!r}, and the rest alike."
        )
    return columns


def folded(names: pa.Array, reading: Reading) -> pa.Array:
    """The names in lower case, if the user asked for that."""
    is_text = not pa.types.is_integer(names.type)
    return pc.utf8_lower(names) if is_text and reading.options.fold_case else names


def sides_of(plan: Plan) -> tuple[str, ...]:
    labels = tuple(end.label for end in plan.ends)
    are_names = len(set(labels)) == 2 and not re.fullmatch(r"(column )?\d+", labels[0])
    return labels if are_names else ("left", "right")


def prefixed(names: pa.Array, side: str) -> pa.Array:
    return pc.utf8_replace_slice(names.cast(pa.large_string()), 0, 0, f"{side}:")


def are_placeholders(names: pa.Array, spellings: tuple[str, ...] = PLACEHOLDERS) -> np.ndarray:
    known = from_texts(spellings).cast(names.type)
    found = np.diff(offsets(names)) <= max(map(len, spellings))
    found[found] = mask(pc.is_in(pc.ascii_lower(where(names, found)), value_set=known))
    return found


def note_placeholders(columns: list[pa.Array], sides: tuple[str, ...], reading: Reading) -> None:
    found = set()
    for at, names in enumerate(columns):
        if not pa.types.is_integer(names.type):
            suspects = are_placeholders(names)
            if (minus := mask(pc.starts_with(names, "-"))).sum() == 1:
                suspects |= minus & matches(names, "^-1$")
            prefix = f"{sides[at]}:" if sides else ""
            found |= {prefix + name for name in where(names, suspects).to_pylist()}
    spelled = str.lower if reading.options.fold_case else str
    excluded = {spelled(str(identity)) for identity in reading.projection.exclude}
    if listed := sorted(name for name in found if spelled(name) not in excluded):
        reading.note(
            f"Placeholders for a missing value became nodes: {', '.join(map(repr, listed))}. Each "
            f"joins all the rows that have it. To leave one out, pass --exclude {listed[0]!r}."
        )


def note_lookalikes(names: pa.Array, reading: Reading) -> None:
    """Add a note if some names differ only in spelling, as `Ann` and `ann` do. They stay apart."""
    if pa.types.is_integer(names.type) or (plain := _plainest(names)).equals(names):
        return
    groups = values(plain.dictionary_encode().indices, np.int32)
    sizes = np.bincount(groups)
    if sizes.max() > 1:
        one, other = (names[at].as_py() for at in np.flatnonzero(groups == sizes.argmax())[:2])
        cure = "pass --fold-case" if one.lower() == other.lower() else "spell them alike"
        reading.note(
            f"Some names look alike but are spelled differently, such as {one!a} and {other!a} "
            f"(such names: {sizes[sizes > 1].sum():,}). They are separate nodes. If they are "
            f"meant to be one, {cure}."
        )


def note_rounded(names: pa.Array, reading: Reading) -> None:
    """Add a note if a spreadsheet has cut long ids down to their first digits."""
    if _has_any(names, b"+") and (rounded := matches(names, _ROUNDED)).any():
        reading.note(
            f"Some ids were rounded, as a spreadsheet does to long numbers: "
            f"{where(names, rounded)[0].as_py()!r} (such ids: {rounded.sum():,}). Different ids "
            "may have become one node. Export them again, as text.",
            about="rounded",
        )


def note_lists(names: pa.Array, reading: Reading) -> None:
    """Add a note if some names are lists of other names, such as `ana;ben`."""
    if not _has_any(names, b",;|"):
        return
    suspects = where(names, matches(names, "[,;|]"))[:_MOST_LISTS]
    lists = pc.split_pattern_regex(suspects, "[,;|]")
    parts = pc.utf8_trim(lists.flatten(), _LIST_MARKS)
    known = mask(pc.is_in(parts, value_set=pc.utf8_trim(names, _LIST_MARKS)))
    # `Lee, Al` is no list, though somebody may be called Lee. So every part must be a node.
    are_lists = np.logical_and.reduceat(known, values(lists.offsets, np.int32)[:-1])
    are_lists |= matches(suspects, r"@.*[,;|].*@|^\[.*\]$")
    if are_lists.any():
        reading.note(
            f"Some cells seem to list several nodes, such as "
            f"{where(suspects, are_lists)[0].as_py()[:80]!r}. Each such cell became one node. If "
            "they are lists, give each pair a row of its own."
        )


def note_id_spaces(names: pa.Array, places: list[Indices], plan: Plan, reading: Reading) -> None:
    """Suggest --bipartite if columns such as `user_id` and `item_id` have ids in common.

    `places` holds, for each end, the indices in `names` of the nodes that appear there.
    """
    one, other = (end.label for end in plan.ends)
    if not headings.suggest_id_spaces(one, other):
        return
    shared = np.intersect1d(places[0], places[1])
    if len(shared) and re.search(r"\d", example := str(names[shared[0]].as_py())):
        reading.note(
            f"{one!r} and {other!r} sound like different kinds of thing, but an id that both have, "
            f"such as {example!r}, became one node (such ids: {len(shared):,}). To keep the two "
            "columns apart, pass --bipartite."
        )


def _has_any(names: pa.Array, signs: bytes) -> bool:
    """Whether a name has one of these characters. That is much quicker than a regex."""
    is_text = not pa.types.is_integer(names.type)
    return is_text and any((characters(names) == sign).any() for sign in signs)


def _all_match(names: pa.Array, pattern: str) -> bool:
    """Whether every name matches `pattern`, apart from placeholders such as `N/A`."""
    if pa.types.is_integer(names.type) or not matches(names[: len(PLACEHOLDERS)], pattern).any():
        return False
    return bool((matches(names, pattern) | are_placeholders(names)).all())


def _are_integers(names: pa.Array) -> bool:
    return pa.types.is_integer(names.type) or _all_match(names, r"^-?\d+$")


def _plainest(names: pa.Array) -> pa.Array:
    """Normalise the names, to find those that look alike.

    This removes differences of case, padding, quotes and Unicode form, and in numbers leading or
    trailing zeros.
    """
    if characters(names).max(initial=0) >= 128:
        names = pc.utf8_trim(pc.utf8_lower(pc.utf8_normalize(names, "NFKD")), PADDING)
    names = pc.ascii_trim(pc.ascii_lower(names), " \"'")
    bounds = offsets(names)
    starts = characters(names)[(bounds[:-1] - bounds[0])[np.diff(bounds) > 0]]
    if not ((starts >= ord("+")) & (starts <= ord("9"))).any():
        return names
    are_numbers = pc.match_substring_regex(names, _NUMBER)
    numbers = names.filter(are_numbers).cast(pa.float64()).cast(names.type)
    return pc.replace_with_mask(names, are_numbers, numbers)
