"""Nodes that are any Python objects."""

import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ...model.edges import Indices


def is_from(value: Any, library: str, class_name: str) -> bool:
    """Whether `value` is an instance of `library.class_name`, without importing the library.

    If the library has not been imported yet, no such instance can exist.
    """
    kind = getattr(sys.modules.get(library), class_name, None)
    return isinstance(kind, type) and isinstance(value, kind)


class OwnNodes:
    """Nodes that are the caller's own objects.

    Unless they come `in_order`, they are sorted, so that their indices do not depend on the order
    in which they arrived.
    """

    def __init__(self, names: Iterable[Hashable], *, in_order: bool = False) -> None:
        try:
            distinct: list[Any] = list(dict.fromkeys(names))
        except TypeError as error:
            raise InputError(f"A node's name must be hashable, as a tuple is: {error}.") from None
        try:
            self._names = distinct if in_order else sorted(distinct)
        except TypeError:
            self._names = sorted(distinct, key=_sort_key)
        self._index = {name: index for index, name in enumerate(self._names)}

    def __len__(self) -> int:
        return len(self._names)

    def identities(self, indices: Sequence[int]) -> list[Any]:
        return [self._names[index] for index in indices]

    def index_of(self, identity: Any) -> int | None:
        try:
            return self._index.get(identity)
        except TypeError:
            return None

    def indices(self, names: Iterable[Hashable]) -> Indices:
        return np.fromiter(map(self._index.__getitem__, names), np.int32)


def _sort_key(name: Any) -> tuple[str, str]:
    # The default repr holds an address, which differs from run to run.
    has_repr = type(name).__repr__ is not object.__repr__
    return type(name).__name__, repr(name) if has_repr else ""
