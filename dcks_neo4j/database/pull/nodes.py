"""The nodes of a projection: their order, their keys, and how a user's name finds one."""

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
from ..directory import WayBack, read_cards
from ..naming import Card, tell_apart
from ..runner import Runner
from . import lookup
from .ids import Ids, Numbers
from .positions import distinct
from .schema import Scope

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
        if found := lookup.by_identity(self, identity):
            choices = self.identities(found)
        else:
            self.expect([identity])
            cards = self._found.get(str(identity), {})
            found = list(cards)
            choices = tell_apart([*cards.values()], [*map(self.shown, cards, cards.values())])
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
        texts = {
            str(one) for one in names if not lookup.by_identity(self, one)
        } - self._found.keys()
        if texts and self.ids is not None and self.way_back.read is not None:
            cards = self.way_back.read(lambda runner: lookup.candidates(self, runner, texts))
            self._found.update({text: lookup.by_name(self, text, cards) for text in texts})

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
        names = list(map(self.shown, indices, cards))
        if self.qualified:
            # The twin of a key may be outside the report, and the name must still find its node.
            names = [
                f"{name} ({card.label or card.number})"
                if len(lookup.by_identity(self, name)) > 1
                else name
                for name, card in zip(names, cards, strict=True)
            ]
        names = tell_apart(cards, names)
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

    def shown(self, index: int, card: Card) -> str:
        [key] = self.keys_of([index])
        return card.name if key is None else str(key)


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


def key_order(keys: Keys) -> NDArray[np.intp]:
    if keys.dtype != object:
        return keys.argsort(kind="stable")
    numbers_first = list(map(lookup.sort_key, keys))
    return np.array(sorted(range(len(keys)), key=numbers_first.__getitem__), dtype=np.intp)
