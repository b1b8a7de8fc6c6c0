"""What the names of columns say about them, and finding a column by its name."""

import re
from functools import lru_cache
from itertools import permutations

from ...errors import InputError, suggestion
from . import vocabulary

# Words that mark a column as an edge's start or its end, the most certain pair first.
_ROLES = [
    *[("source", "target"), ("src", "dst"), ("src", "dest"), ("src", "tgt"), ("src", "trg")],
    *[("source", "destination"), ("source", "dest"), ("from", "to"), ("payer", "payee")],
    *[("sender", "receiver"), ("sender", "recipient"), ("origin", "destination")],
    *[("origin", "dest"), ("orig", "dest"), ("caller", "callee"), ("follower", "followee")],
    *[("citing", "cited"), ("start", "end"), ("parent", "child"), ("head", "tail"), ("l", "r")],
]
_COUNTERPARTS = {
    *[("1", "2"), ("0", "1"), ("a", "b"), ("u", "v"), ("i", "j"), ("x", "y"), ("n", "m")],
    *[("left", "right"), ("first", "second"), ("subject", "object"), *_ROLES],
    *[("seller", "buyer"), ("buyer", "seller"), ("home", "away"), ("winner", "loser")],
}
_ADMIN_END = re.compile(r".*:(START|END)_ID(?:\((.*)\))?", re.I)
_APOC_END = re.compile(r"_(start|end)(?::id)?$")
_CYPHER_EXPRESSION = re.compile(r"[a-z]\w*\.(?:name|id|title)|(?:id|elementId)\(\w+\)")


def words(name: str) -> list[str]:
    """Split `fromNodeId` or `from_node_id` into lower-case words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def known_ends(cells: list[str]) -> list[tuple[int, int]]:
    """Return the positions of the columns whose headings name ends, such as `source,target`.

    Only the best pairs are returned, so more than one means a tie.
    """
    for form in (_ADMIN_END, _APOC_END):
        found = {hit[1].upper(): at for at, cell in enumerate(cells) if (hit := form.match(cell))}
        if len(found) == 2:
            return [(found["START"], found["END"])]
    named = [words(cell) for cell in cells]
    # Try first without the headings that name a category, so that `from_bank,to_bank` are the ends
    # only if no other pair fits.
    specific = [each if vocabulary.CATEGORIES.isdisjoint(each) else [] for each in named]
    return _by_roles(specific) or _by_roles(named)


def _by_roles(named: list[list[str]]) -> list[tuple[int, int]]:
    for start, end in _ROLES:
        with_role = [at for at, each in enumerate(named) if start in each or end in each]
        pairs: dict[int, list[tuple[int, int]]] = {}
        for one, other in permutations(with_role, 2):
            rest = [word for word in named[one] if word != start]
            if start not in named[one] or rest != [word for word in named[other] if word != end]:
                continue
            if not (vocabulary.TIMES | vocabulary.PLACES).intersection(rest):
                vagueness = 0 if not rest else 1 if "id" in rest else 2
                pairs.setdefault(vagueness, []).append((one, other))
        if pairs:
            return pairs[min(pairs)]
    return []


@lru_cache(1 << 12)
def are_counterparts(one: str, other: str) -> bool:
    """Whether two names are like `node1,node2`, `a.name,b.name` or `Account,Account.1`."""
    first, second = words(one), words(other)
    if not first or all(map(str.isdigit, first)):
        return False
    is_superior = {"parent", "manager"} & {*second} - {*first}
    if second in (first, [*first, "1"]) or is_superior or known_ends([one, other]):
        return True
    differences = [pair for pair in zip(first, second, strict=False) if pair[0] != pair[1]]
    return len(first) == len(second) and len(differences) == 1 and differences[0] in _COUNTERPARTS


def sound_like_columns(one: str, other: str) -> bool:
    """Whether two cells read like headings, such as `node1,node2` or `person,friend`.

    This is weaker evidence of a header than `known_ends`.
    """
    first, second = words(one), words(other)
    if not first or not second:
        return False
    if first[:-1] == second[:-1] and (first[-1], second[-1]) in _COUNTERPARTS:
        return len(first) > 1 or not first[0].isdigit()
    # Cypher names a column after its expression, such as `a.name` or `id(a)`.
    if all(_CYPHER_EXPRESSION.fullmatch(name) for name in (one, other)):
        return True
    return vocabulary.COLUMN_WORDS.issuperset(first + second)


def is_neo4j_end(name: str) -> bool:
    return bool(_ADMIN_END.match(name) or _APOC_END.match(name))


def names_things(name: str) -> bool:
    """Whether the name is like `customer`, `sellers` or `MerchantID`."""
    named = {word.removesuffix("s") for word in words(name)}
    return name.casefold().endswith("id") or bool(named & (vocabulary.THINGS | vocabulary.PEERS))


def is_relation(name: str) -> bool:
    named = set(words(name)) - {"id", "name", "r"}
    return bool(named) and named <= vocabulary.RELATIONS


def is_category(name: str) -> bool:
    return is_relation(name) or not vocabulary.CATEGORIES.isdisjoint(words(name))


def suggest_id_spaces(one: str, other: str) -> bool:
    """Whether two headings suggest different kinds of node, each with ids of its own.

    `user_id,item_id` do, and `user_id,friend_id` do not.
    """
    named = words(one), words(other)
    first, second = ([word for word in each if word != "id" and len(word) > 1] for each in named)
    if not first or not second or are_counterparts(one, other):
        return False
    # `rater,ratee` and `user,other_user` are about one kind of thing.
    if first[-1][:4] == second[-1][:4] or not vocabulary.PEERS.isdisjoint(first + second):
        return False
    are_ids = all(each[-1].endswith("id") for each in named)
    return are_ids or not vocabulary.THINGS.isdisjoint(w.removesuffix("s") for w in first + second)


def labels_rows(name: str) -> bool:
    """Whether a column of this name numbers or dates the rows, rather than naming nodes."""
    named = [word for word in words(name) if word not in ("id", "0")]
    return name.casefold() in ("", "#", "id") or (
        len(named) == 1 and named[0] in vocabulary.ROW_LABELS
    )


def id_space(name: str) -> str:
    """Return the id space in a neo4j-admin heading: "Person" for `:START_ID(Person)`, or ""."""
    end = _ADMIN_END.match(name)
    return (end[2] or "") if end else ""


def position_of(choice: str | int) -> int | None:
    return int(choice) if re.fullmatch(r"-?[0-9]+", str(choice)) else None


def match(name: str, names: list[str]) -> list[int]:
    """Return the positions of the columns called `name`.

    An exact match comes first. Failing that, case is ignored, and then a neo4j-admin suffix such as
    `:float`.
    """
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


def find(flag: str, choice: str | int, names: list[str], width: int) -> int:
    """Return the position, from 0, of the column that the user gave to `flag` as `choice`.

    A number counts from 1 if the table has that many columns. Anything else is a heading.
    """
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
