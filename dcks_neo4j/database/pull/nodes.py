"""The nodes of a projection: their order, their keys, and how a user's name finds one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import DatabaseError, InputError
from ...model.sharing import Caption, Sharing
from ...options import Projection
from ..directory import WayBack, read_cards
from ..naming import Card, tell_apart
from ..runner import ClosedDriverError, Runner
from ..schema import Scope
from . import lookup
from .identities import Keys, PulledNodes
from .ids import Ids, Numbers
from .positions import distinct

_COMPACT_TYPES: dict[frozenset[type], Any] = {
    frozenset([int]): np.int64,
    frozenset([str]): np.dtypes.StringDType(),
}
_CHOICES_TO_SHOW = 5


@dataclass(frozen=True, eq=False)
class DatabaseNodes(PulledNodes):
    """Pulled nodes that can also query their database, for readable names and to find a name."""

    way_back: WayBack = field(default_factory=WayBack, repr=False)
    _found: dict[str, dict[int, Card]] = field(default_factory=dict, repr=False)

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
        """Look these names up in one scan, and cache the results.

        Keys and element ids need none.
        """
        names = [one for one in identities if isinstance(one, str | Real)]
        texts = {
            str(one) for one in names if not lookup.by_identity(self, one)
        } - self._found.keys()
        if texts and self.ids is not None and self.way_back.read is not None:
            try:
                cards = self.way_back.read(lambda runner: lookup.candidates(self, runner, texts))
            except ClosedDriverError:
                self.way_back.read = None
                return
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
        if self.ids is not None and self.way_back.read is None:
            how = "its key or its element id" if self.keys is not None else "its element id"
            return f"Give {how}. A name can be looked up only while the driver is open."
        how = "its key, its name" if self.keys is not None else "its name as a report shows it"
        return f"Give {how} or its element id, and check that the projection takes it in."

    def read_captions(self, runner: Runner, indices: Sequence[int]) -> list[Caption]:
        """Read the label and a unique name for each of these nodes, which must be distinct."""
        if self.ids is None:
            return [Caption("", str(key)) for key in self.keys_of(indices)]
        element_ids = self.element_ids(indices)
        found = read_cards(runner, element_ids)
        cards = [found.get(one) or Card(one, (), {}) for one in element_ids]
        names = list(map(self.shown, indices, cards))
        if self.qualified:
            # Add the label to a key that another node also has, even if that node is not in this
            # report, so that the name shown finds only this node.
            names = [
                f"{name} ({card.label or card.number})"
                if len(lookup.by_key(self, name)) > 1
                else name
                for name, card in zip(names, cards, strict=True)
            ]
        names = tell_apart(cards, names)
        return [Caption(card.label, name) for card, name in zip(cards, names, strict=True)]

    def captions(self, indices: Sequence[int]) -> list[Caption]:
        if self.way_back.read is not None:
            with suppress(ClosedDriverError):
                return self.way_back.read(lambda runner: self.read_captions(runner, indices))
        return [Caption("", str(identity)) for identity in self.identities(indices)]


def middles_of(sharing: Sharing) -> DatabaseNodes:
    middles = sharing.links.middles
    assert isinstance(middles, DatabaseNodes)
    return middles


def called(runner: Runner, ids: Ids, nodes: DatabaseNodes | None, numbers: Numbers) -> list[Any]:
    """What a message calls these nodes: their keys among `nodes`, or else their readable names."""
    element_ids = ids.element_ids(numbers)
    cards = read_cards(runner, element_ids)
    names = [cards[one].name if one in cards else one for one in element_ids]
    for place, index in enumerate(nodes.indices_of_elements(element_ids) if nodes else ()):
        if nodes and index is not None and nodes.keys_of([index]) != [None]:
            [names[place]] = nodes.identities([index])
    return names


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
