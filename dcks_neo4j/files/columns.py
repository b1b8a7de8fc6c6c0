"""What columns are called, and which of them hold an edge's ends and its weight."""

import re
from itertools import permutations

from ..errors import InputError, suggestion

# Words that mark a column as an edge's start or its end, the most certain pair first.
_ROLES = [
    *[("source", "target"), ("src", "dst"), ("src", "dest"), ("src", "tgt"), ("src", "trg")],
    *[("source", "destination"), ("source", "dest"), ("from", "to"), ("payer", "payee")],
    *[("sender", "receiver"), ("sender", "recipient"), ("origin", "destination")],
    *[("origin", "dest"), ("orig", "dest"), ("caller", "callee"), ("follower", "followee")],
    *[("citing", "cited"), ("start", "end"), ("parent", "child"), ("head", "tail")],
]
_MEASURE_WORDS = {"date", "time", "at", "year", "day", "valid", "port", "lat", "lon", "balance"}
_COLUMN_VOCABULARY = """
    account actor address article author buyer card character city client column company contact
    customer device email employee entity first follows friend gene group id item key left
    manager member merchant movie name neighbor neighbour node object organization other owner
    page paper person phone product protein right second seller subject supplier tag user vendor
    vertex
"""
_COLUMN_WORDS = set(_COLUMN_VOCABULARY.split())
_COUNTERPARTS = {("1", "2"), ("0", "1"), ("a", "b"), ("u", "v"), ("i", "j"), ("x", "y")}
_ROW_LABEL_WORDS = {"index", "row", "edge", "unnamed", "date", "timestamp", "transaction", "txn"}
_ADMIN_END = re.compile(r".*:(START|END)_ID(?:\((.*)\))?", re.I)


def words(name: str) -> list[str]:
    """Split `fromNodeId` or `from_node_id` into lower-case words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def known_ends(cells: list[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose names best say "from here to there". More than one is a tie."""
    admin = {hit[1].upper(): at for at, cell in enumerate(cells) if (hit := _ADMIN_END.match(cell))}
    if len(admin) == 2:
        return [(admin["START"], admin["END"])]
    named = [words(cell) for cell in cells]
    for start, end in _ROLES:
        with_role = [at for at, each in enumerate(named) if start in each or end in each]
        pairs: dict[int, list[tuple[int, int]]] = {}
        for one, other in permutations(with_role, 2):
            rest = [word for word in named[one] if word != start]
            if start not in named[one] or rest != [word for word in named[other] if word != end]:
                continue
            if not _MEASURE_WORDS.intersection(rest):
                vagueness = 0 if not rest else 1 if "id" in rest else 2
                pairs.setdefault(vagueness, []).append((one, other))
        if pairs:
            return pairs[min(pairs)]
    return []


def sound_like_columns(one: str, other: str) -> bool:
    """Whether two names are like `node1,node2` or `person,friend`: a hint of a header, no more."""
    first, second = words(one), words(other)
    if not first or not second:
        return False
    if first[:-1] == second[:-1] and (first[-1], second[-1]) in _COUNTERPARTS:
        return len(first) > 1 or not first[0].isdigit()
    return _COLUMN_WORDS.issuperset(first + second)


def labels_rows(name: str) -> bool:
    """Whether a column of this name numbers or dates the rows, rather than naming nodes."""
    named = [word for word in words(name) if word not in ("id", "0")]
    return name.casefold() in ("", "#", "id") or (len(named) == 1 and named[0] in _ROW_LABEL_WORDS)


def id_space(name: str) -> str:
    """The `Person` of neo4j-admin's `:START_ID(Person)`."""
    end = _ADMIN_END.match(name)
    return (end[2] or "") if end else ""


def position_of(choice: str | int) -> int | None:
    return int(choice) if re.fullmatch(r"-?[0-9]+", str(choice)) else None


def match(name: str, names: list[str]) -> list[int]:
    """The columns of this name: exactly, or else ignoring case and neo4j-admin's `:float`."""
    folded = name.strip().casefold()
    return (
        [at for at, each in enumerate(names) if each == name]
        or [at for at, each in enumerate(names) if each.casefold() == folded]
        or [at for at, each in enumerate(names) if each.casefold().rpartition(":")[0] == folded]
    )


def has_all(cells: list[str], asked: list[str]) -> bool:
    """Whether the row holds every name that was asked for, and so must be the header."""
    by_name = any(position_of(name) is None for name in asked)
    return by_name and all(match(name, cells) for name in asked)


def is_header(cells: list[str], asked: list[str]) -> bool:
    return has_all(cells, asked) or bool(known_ends(cells))


def find(flag: str, choice: str | int, names: list[str], width: int) -> int:
    """The column that a flag means. A number is a position if the file has that many columns."""
    position = position_of(choice)
    if position is not None and 1 <= position <= width:
        return position - 1
    matches = match(str(choice), names)
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise InputError(
            f"{flag} {choice!r} fits columns {matches[0] + 1} and {matches[1] + 1}. "
            "Give its position instead."
        )
    if position is not None:
        raise InputError(
            f"{flag} {position} is not a column: the file has {width}, counted from 1."
        )
    if not names:
        raise InputError(
            f"{flag} {choice!r} is not a column: the file has no header. Give a position from 1 "
            f"to {width}."
        )
    raise InputError(
        f"{flag} {choice!r} is not a column.{suggestion(str(choice), names)} The first row has "
        f"{', '.join(map(repr, names[:20]))}. A position from 1 to {width} also works."
    )
