"""Chooses a readable name for a node, and tells apart nodes that have the same name."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

# Without a key, a node is called by the first of these that it has.
NAME_PROPERTIES = ("name", "title", "username", "email", "id", "key", "uuid", "code")
_FIRST_NAMES = ("name", "firstname", "givenname", "forename", "first")
_LAST_NAMES = ("surname", "lastname", "familyname", "last")
_DISPLAY_NAMES = ("displayname", "fullname", "screenname", "nickname")
_KINDS = ("type", "kind", "category")
# A UUID or a digest, which tells a reader nothing.
_HASH = re.compile("[0-9a-fA-F-]{32,}")
_IDENTIFIER_WORDS = frozenset(
    {"id", "uid", "guid", "uuid", "key", "code", "no", "nr", "num", "number", "ref", "reg", "hash"}
    | {"address", "email", "phone", "ip", "url", "uri", "iban", "ssn", "sku", "handle", "login"}
    | {"value", "label", "symbol", "identifier"}
)
# Ranks of how well a property names its node, best first. A property of rank `_OTHER` describes the
# node, but does not identify it.
_USUAL, _LIKE_LABEL, _NAME, _IDENTIFIER, _OTHER = range(5)


@dataclass(frozen=True)
class Card:
    """What is read of a node in order to name it: its labels, and its text and number properties.

    `labels` holds those that `telling_labels` keeps, and `all_labels` holds every one.
    """

    element_id: str
    labels: tuple[str, ...]
    properties: dict[str, Any]
    all_labels: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return ":".join(self.labels)

    @property
    def number(self) -> str:
        """The end of the element id, which is enough to tell two nodes apart."""
        return "#" + self.element_id.rpartition(":")[2]

    @cached_property
    def ranked(self) -> list[str]:
        """The names of the properties that are not blank, the best for naming first."""
        filled = [name for name, value in self.properties.items() if str(value).strip()]
        return sorted(filled, key=lambda name: _rank(name, self.labels))

    @property
    def identifying(self) -> list[str]:
        return [name for name in self.ranked if _rank(name, self.labels)[0] < _OTHER]

    @cached_property
    def name(self) -> str:
        """The name to show: a person's full name, the best property's value, or the element id."""
        for first, last in name_pairs(self.ranked):
            given, family = self.properties[first], self.properties[last]
            if isinstance(given, str) and isinstance(family, str):
                return (
                    given
                    if family in given.split() or f" {family}" in given
                    else f"{given} {family}"
                )
        identifiers = [str(self.properties[name]) for name in self.identifying]
        if readable := [text for text in identifiers if not _HASH.fullmatch(text)]:
            return readable[0]
        texts = [name for name in self.ranked if isinstance(self.properties[name], str)]
        if identifiers:
            kinds = [self.properties[name] for name in texts if name.lower() in _KINDS]
            return f"{kinds[0]} {identifiers[0][:8]}…" if kinds else identifiers[0]
        return self.properties[texts[0]] if texts else self.element_id

    def has_detail(self, detail: str) -> bool:
        """Whether `tell_apart` could have put this in brackets after the node's name."""
        own = (self.label, self.number, self.element_id, *self.all_labels)
        return detail in own or detail in map(str, self.properties.values())


def telling_labels(labels: Iterable[str], written: Collection[str]) -> tuple[str, ...]:
    """Return the labels that say what a node is, sorted.

    Labels that dcks wrote are dropped. So are those that start with an underscore, such as
    `__Entity__`, unless there are no others.
    """
    own = sorted(label for label in labels if label not in written)
    return tuple([label for label in own if not label.startswith("_")] or own)


def name_pairs(properties: Iterable[str]) -> list[tuple[str, str]]:
    """The pairs of properties that hold a first name and a last name."""
    plain = [("".join(_words(name)), name) for name in properties]
    lasts = [name for spelling, name in plain if spelling in _LAST_NAMES]
    return [(name, last) for spelling, name in plain if spelling in _FIRST_NAMES for last in lasts]


def tell_apart(cards: Sequence[Card], names: Sequence[str]) -> list[str]:
    """Make repeated names distinct by adding a detail in brackets, as in "Ann (Client)".

    The detail is the first of these that differs: the label, a property, or the node's id.
    """
    places = defaultdict(list)
    for place, name in enumerate(names):
        places[name].append(place)
    told = list(names)
    for name, twins in places.items():
        if len(twins) == 1:
            continue
        for details in _details([cards[place] for place in twins]):
            longer = [f"{name} ({detail})" for detail in details]
            if all(details) and len(set(longer)) == len(twins) and places.keys().isdisjoint(longer):
                break
        for place, text in zip(twins, longer, strict=True):
            told[place] = text
    return told


def _details(twins: list[Card]) -> Iterator[list[str]]:
    yield [card.label for card in twins]
    for name in twins[0].ranked:
        yield [str(card.properties.get(name, "")) for card in twins]
    yield [card.number for card in twins]
    yield [card.element_id for card in twins]


@lru_cache(maxsize=4096)
def _rank(name: str, labels: tuple[str, ...]) -> tuple[int, int, str]:
    words = _words(name) or [name]
    plain = "".join(words)
    label_words = {word for label in labels for word in (*_words(label), "".join(_words(label)))}
    is_name = plain.endswith(("name", "title"))
    if plain in NAME_PROPERTIES:
        return _USUAL, 2 * NAME_PROPERTIES.index(plain), name
    if is_name and (words[0] in label_words or plain in _DISPLAY_NAMES):
        return _USUAL, 2 * NAME_PROPERTIES.index("id") - 1, name
    if plain in label_words or (words[0] in label_words and words[-1] in _IDENTIFIER_WORDS):
        return _LIKE_LABEL, len(words), name
    if is_name or words[-1] in _IDENTIFIER_WORDS:
        return (_NAME if is_name else _IDENTIFIER), len(words), name
    return _OTHER, 0, name


@lru_cache(maxsize=4096)
def _words(name: str) -> list[str]:
    """Split snake_case, camelCase and spaces alike."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z0-9])(?=[A-Z])", " ", name).lower())
