"""What a pull itself tells of its nodes: their ids and their keys."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...options import Projection
from ..naming import Card
from ..schema import Scope
from .ids import Ids, Numbers
from .notation import Notation

Keys = NDArray[Any]


class Kind(NamedTuple):
    """The nodes of one label, as a range of indices. Used when keys are checked label by label."""

    label: str
    indices: range
    # The property that was chosen as their key, if these nodes lack the one that was asked for.
    guessed: str | None = None


@dataclass(frozen=True, eq=False)
class PulledNodes:
    """The ids and keys of a projection's nodes.

    The nodes are sorted by key, or by id if there is no key, so their indices do not depend on the
    order in which rows arrived.
    """

    scope: Scope
    # None if a query returned values rather than nodes. The values are then the keys.
    ids: Ids | None = field(repr=False)
    numbers: Numbers = field(repr=False)
    # Each node's key. With `kinds`, keys ascend within each kind, and are None in a kind without
    # one.
    keys: Keys | None = field(default=None, repr=False)
    kinds: tuple[Kind, ...] = ()
    # Whether a key repeats across labels, so that an identity is "Label:key".
    qualified: bool = False
    notes: tuple[str, ...] = ()
    # How the relationships' times are stored, if the projection has `time`.
    notation: Notation | None = None
    # If names were searched for before the pull: the element ids of all that they might mean.
    candidates: tuple[str, ...] | None = field(default=None, repr=False)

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

    def _identity(self, index: int, key: Any) -> Any:
        kind = self.kind_of(index)
        if key is None:
            return self.element_ids([index])[0]
        return f"{kind.label}:{key}" if self.qualified and kind else key

    def shown(self, index: int, card: Card) -> str:
        [key] = self.keys_of([index])
        return card.name if key is None else str(key)
