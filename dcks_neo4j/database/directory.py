"""Reads what nodes are called, and finds nodes by what a report called them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from numbers import Real
from typing import Any, NamedTuple

from .labels import LabelFilter
from .naming import NAME_PROPERTIES, Card, name_pairs, telling_labels
from .runner import Runner
from .schema import Schema
from .statements import Cypher, statement

# Longer text is cut to this length, and ends in an ellipsis.
_LONGEST_TEXT = 80
# This many nodes with one value are enough to show that it is ambiguous.
_ENOUGH = 1000
_CARDS_AT_ONCE = 2000
_MOST_SPLITS = 8


class NameQuery(NamedTuple):
    """One interpretation of a name that a user typed, in the form `Label:name (detail)`.

    The labels and the detail are optional.
    """

    labels: tuple[str, ...]
    name: str
    detail: str | None

    def fits(self, card: Card, names: Iterable[Any]) -> bool:
        return (
            set(self.labels) <= set(card.all_labels)
            and self.name in map(str, names)
            and (self.detail is None or card.has_detail(self.detail))
        )


def name_queries(text: str) -> Iterator[NameQuery]:
    """Yield every way to split `text` into labels, a name and a detail.

    The first takes the whole text as the name, since a name may itself hold colons or brackets.
    """
    parts = text.split(":", _MOST_SPLITS)
    for count in range(len(parts)):
        labels, rest = tuple(parts[:count]), ":".join(parts[count:])
        yield NameQuery(labels, rest, None)
        if rest.endswith(")"):
            for bracket in list(re.finditer(r" \(", rest))[-_MOST_SPLITS:]:
                yield NameQuery(labels, rest[: bracket.start()], rest[bracket.end() : -1])


def values_of(identity: str | Real) -> list[Any]:
    """Return the property values that `identity` may stand for: "7" may be the text or 7."""
    if not isinstance(identity, str):
        return [identity, str(identity)]
    for number in (int, float):
        with suppress(ValueError):
            return [identity, number(identity)]
    return [identity]


def read_cards(
    runner: Runner,
    element_ids: Sequence[str],
    whole: Iterable[str] = (),
    labels: LabelFilter | None = None,
) -> dict[str, Card]:
    """Read a `Card`, by element id, for each of these nodes that exists and matches `labels`.

    Long text is shortened, except in the properties named in `whole` and in `NAME_PROPERTIES`.
    """
    selected = f"n{labels.pattern}" if labels and labels.expression else "true"
    text = statement("members/cards", selected=Cypher(selected))
    parameters = {"whole": [*whole, *NAME_PROPERTIES], "longest": _LONGEST_TEXT}
    cards = {}
    for first in range(0, len(element_ids), _CARDS_AT_ONCE):
        some = list(element_ids[first : first + _CARDS_AT_ONCE])
        for written, nodes in runner.run(text, parameters | {"ids": some}):
            for element_id, all_labels, properties in nodes:
                telling = telling_labels(all_labels, written)
                cards[element_id] = Card(element_id, telling, dict(properties), tuple(all_labels))
    return cards


def search(runner: Runner, labels: LabelFilter, texts: Iterable[str]) -> list[str]:
    """Return the element ids of the nodes that any of `texts` might name, in one scan.

    A node is returned if one of its values equals a name or a detail in a text.
    """
    schema = Schema.read(runner)
    pieces = {
        piece
        for text in texts
        for query in name_queries(text)
        if set(query.labels) <= set(schema.labels)
        for piece in (query.name, query.detail)
        if piece
    }
    values = [value for piece in sorted(pieces) for value in values_of(piece)]
    # A name that ends in an ellipsis was shortened for a report, so match it as a prefix. It is the
    # start of a long text, or a node's type followed by 8 characters of a digest.
    cut = [piece[:-1] for piece in pieces if piece.endswith("…")]
    parameters = {
        "values": [value for value in values if not isinstance(value, int) or abs(value) < 2**63],
        "beginnings": [part for text in cut for part in (text, text[-8:]) if part],
        "pairs": [list(pair) for pair in name_pairs(schema.properties)],
        "skipped": [name for name in schema.properties if re.search("(?i)embedding|vector", name)],
        "enough": _ENOUGH,
    }
    rows = runner.run(statement("members/search", labels=labels.pattern), parameters)
    return sorted({element_id for (found,) in rows for element_id in found})


class WayBack:
    """Holds the function with which a pulled graph reads its database again, to look up names.

    `read` is None if there is no connection, and pickling resets it to None.
    """

    def __init__(self) -> None:
        self.read: Callable[[Callable[[Runner], Any]], Any] | None = None

    def __reduce__(self) -> tuple[type, tuple[()]]:
        return WayBack, ()
