"""The nodes of a projection: their order, their keys, and how a user's name finds one."""

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import DatabaseError, InputError
from ...options import Projection
from ...sharing import Caption, Sharing
from ..directory import WayBack, read_cards, readings_of, search, values_of
from ..naming import Card, tell_apart
from ..runner import Runner
from .ids import Ids, Numbers
from .positions import Positions, distinct
from .schema import Scope

__all__ = ["DatabaseNodes", "Positions", "distinct"]

Keys = NDArray[Any]

_COMPACT_TYPES: dict[frozenset[type], Any] = {
    frozenset([int]): np.int64,
    frozenset([str]): np.dtypes.StringDType(),
}
_CHOICES_TO_SHOW = 5


class Kind(NamedTuple):
    """The nodes of one label, where keys are unique only within a label."""

    label: str
    indices: range
    # The property that stands in for a key that these nodes do not have.
    guessed: str | None = None


@dataclass(frozen=True, eq=False)
class DatabaseNodes:
    """Nodes in the order of their keys, or else of their ids, so never in the order of rows."""

    scope: Scope
    # None if a query returned values rather than nodes. The values are then the keys.
    ids: Ids | None = field(repr=False)
    numbers: Numbers = field(repr=False)
    # With `kinds`, they ascend within each kind, and are None in a kind that has no key.
    keys: Keys | None = field(default=None, repr=False)
    kinds: tuple[Kind, ...] = ()
    # Whether a key repeats across labels, so that an identity is "Label:key".
    qualified: bool = False
    notes: tuple[str, ...] = ()
    way_back: WayBack = field(default_factory=WayBack, repr=False)
    _found: dict[str, dict[int, Card]] = field(default_factory=dict, repr=False)

    @property
    def projection(self) -> Projection:
        return self.scope.projection

    @property
    def database(self) -> str:
        return self.scope.database

    def identities(self, indices: Sequence[int]) -> list[Any]:
        if self.keys is None:
            return self.element_ids(indices)
        keys = self.keys_of(indices)
        return list(map(self._identity, indices, keys)) if self.kinds else keys

    def keys_of(self, indices: Sequence[int]) -> list[Any]:
        if self.keys is None:
            return [None] * len(indices)
        return self.keys[np.asarray(indices, dtype=np.intp)].tolist()

    def element_ids(self, indices: Sequence[int]) -> list[str]:
        if self.ids is None:
            raise InputError(
                "The query returns values, so there are no nodes to label. Return the nodes "
                "themselves, as in RETURN a AS source, b AS target, and name them with --key."
            )
        return self.ids.element_ids(self.numbers[np.asarray(indices, dtype=np.intp)])

    def indices_of_elements(self, element_ids: Sequence[str]) -> list[int | None]:
        """The index of each element id, or None for a node outside the projection."""
        if self.ids is None:
            return [None] * len(element_ids)
        numbers = [self.ids.number_of(element_id) for element_id in element_ids]
        wanted = np.array([n for n in numbers if n is not None and n < 2**63], np.int64)
        places = np.flatnonzero(np.isin(self.numbers, wanted))
        found = dict(zip(self.numbers[places].tolist(), places.tolist(), strict=True))
        return [found.get(number) for number in numbers]

    def kind_of(self, index: int) -> Kind | None:
        return next((kind for kind in self.kinds if int(index) in kind.indices), None)

    def index_of(self, identity: Any) -> int | None:
        """Find a node by its key, its element id, or what a report calls it.

        Raises:
            InputError: Several nodes go by that name.
        """
        if isinstance(identity, bool) or not isinstance(identity, str | Real):
            return None
        if found := self._known_here(identity):
            choices = self.identities(found)
        else:
            self.expect([identity])
            cards = self._found.get(str(identity), {})
            found = list(cards)
            choices = tell_apart([*cards.values()], [*map(self._shown, cards, cards.values())])
        if len(found) > 1:
            more = ", and others" if len(choices) > _CHOICES_TO_SHOW else ""
            raise InputError(
                f"Several nodes are called {identity!r}. Give one of "
                f"{', '.join(map(repr, choices[:_CHOICES_TO_SHOW]))}{more}."
            )
        return found[0] if found else None

    def expect(self, identities: Sequence[Any]) -> None:
        """Ask the database, once, for all of these that are neither a key nor an element id."""
        names = [one for one in identities if isinstance(one, str | Real)]
        texts = {str(one) for one in names if not self._known_here(one)} - self._found.keys()
        if texts and self.ids is not None and self.way_back.read is not None:
            cards = self.way_back.read(lambda runner: self._candidates(runner, texts))
            self._found.update({text: self._called(text, cards) for text in texts})

    def names(self, indices: Sequence[int]) -> list[Any]:
        """Readable names for a message, or identities if the database is out of reach."""
        identities = self.identities(indices)
        if None in self.keys_of(indices) and self.way_back.read is not None:
            with suppress(DatabaseError):
                captions = self.way_back.read(lambda runner: self.read_captions(runner, indices))
                return [caption.name for caption in captions]
        return identities

    def advice(self) -> str:
        how = "its key, its name" if self.keys is not None else "its name as a report shows it"
        return f"Give {how} or its element id, and check that the projection takes it in."

    def read_captions(self, runner: Runner, indices: Sequence[int]) -> list[Caption]:
        """The label and the name of each of these different nodes. No two names are the same."""
        if self.ids is None:
            return [Caption("", str(key)) for key in self.keys_of(indices)]
        element_ids = self.element_ids(indices)
        found = read_cards(runner, element_ids)
        cards = [found.get(one) or Card(one, (), {}) for one in element_ids]
        names = tell_apart(cards, list(map(self._shown, indices, cards)))
        return [Caption(card.label, name) for card, name in zip(cards, names, strict=True)]

    def captions(self, indices: Sequence[int]) -> list[Caption]:
        if self.way_back.read is None:
            return [Caption("", str(identity)) for identity in self.identities(indices)]
        return self.way_back.read(lambda runner: self.read_captions(runner, indices))

    def _identity(self, index: int, key: Any) -> Any:
        kind = self.kind_of(index)
        if key is None:
            return self.element_ids([index])[0]
        return f"{kind.label}:{key}" if self.qualified and kind else key

    def _shown(self, index: int, card: Card) -> str:
        [key] = self.keys_of([index])
        return card.name if key is None else str(key)

    def _known_here(self, identity: str | Real) -> list[int]:
        """The nodes that have this key or element id."""
        text, kinds = str(identity), self.kinds or (Kind("", range(len(self.numbers))),)
        for kind in self.kinds if self.qualified else ():
            if text.startswith(f"{kind.label}:"):
                if found := self._with_key(text[len(kind.label) + 1 :], [kind]):
                    return found
        if found := self._with_key(identity, kinds):
            return found
        return [index for index in self.indices_of_elements([text]) if index is not None]

    def _with_key(self, identity: str | Real, kinds: Sequence[Kind]) -> list[int]:
        def order(index: int) -> tuple[bool, Any]:
            return sort_key(self.keys_of([index])[0])

        found = []
        for indices in (kind.indices for kind in kinds):
            if not indices or order(indices[0])[1] is None:
                continue
            for wanted in map(sort_key, values_of(identity)):
                at = bisect_left(indices, wanted, key=order)
                if at < len(indices) and order(indices[at]) == wanted:
                    found.append(indices[at])
                    break
        return found

    def _candidates(self, runner: Runner, texts: set[str]) -> dict[int, Card]:
        element_ids = search(runner, self.scope.labels, texts)
        # Where a name is too common for the search to list its nodes, their numbers still do.
        prefix = self.element_ids([0])[0].rpartition(":")[0]
        details = (reading.detail or "" for text in texts for reading in readings_of(text))
        element_ids += [f"{prefix}:{detail[1:]}" for detail in details if detail.startswith("#")]
        indices = dict(zip(element_ids, self.indices_of_elements(element_ids), strict=True))
        inside = {one: index for one, index in indices.items() if index is not None}
        cards = read_cards(runner, list(inside))
        return dict(sorted((inside[one], card) for one, card in cards.items()))

    def _called(self, text: str, cards: dict[int, Card]) -> dict[int, Card]:
        """The nodes that are shown by this name or, failing those, that it identifies."""

        def shown(index: int, card: Card) -> list[Any]:
            return [self._shown(index, card)]

        def identified(index: int, card: Card) -> list[Any]:
            # A key that is mistyped must not find another node by one of its other numbers.
            keyed = self.keys_of([index])[0] is not None
            return [card.name] if keyed else [card.properties[one] for one in card.identifying]

        for names in (shown, identified):
            for reading in readings_of(text):
                if found := {i: c for i, c in cards.items() if reading.fits(c, names(i, c))}:
                    return found
        return {}


def middles_of(sharing: Sharing) -> DatabaseNodes:
    middles = sharing.links.middles
    assert isinstance(middles, DatabaseNodes)
    return middles


def nodes_by_id(scope: Scope, ids: Ids, numbers: Numbers) -> DatabaseNodes:
    numbers = distinct(numbers)
    return DatabaseNodes(scope, ids, numbers[ids.order(numbers)])


def nodes_by_value(
    projection: Projection, database: str, values: Ids, numbers: Numbers
) -> DatabaseNodes:
    keys = compact(values.decode(numbers))
    order = key_order(keys)
    return DatabaseNodes(Scope(projection, database), None, numbers[order], keys[order])


def plain_type(value_type: str) -> str:
    """Shorten what Cypher's valueType() says."""
    return value_type.replace(" NOT NULL", "")


def compact(keys: Sequence[Any]) -> Keys:
    return np.array(keys, dtype=_COMPACT_TYPES.get(frozenset(map(type, keys)), object))


def sort_key(key: Any) -> tuple[bool, Any]:
    """Numbers come before text."""
    return isinstance(key, str), key


def key_order(keys: Keys) -> NDArray[np.intp]:
    if keys.dtype != object:
        return keys.argsort(kind="stable")
    numbers_first = list(map(sort_key, keys))
    return np.array(sorted(range(len(keys)), key=numbers_first.__getitem__), dtype=np.intp)
