"""Gives each node of a pull a number, and turns numbers back into element ids."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..runner import Runner
from ..statements import Cypher, statement

Numbers = NDArray[np.int64]


@dataclass(frozen=True)
class NumericIds:
    """The server's own numbers, which are far cheaper to send than element ids."""

    prefix: str
    function = Cypher("id")

    def encode(self, ids: Sequence[int]) -> Numbers:
        return np.fromiter(ids, np.int64, len(ids))

    def decode(self, numbers: Numbers) -> list[Any]:
        return numbers.tolist()

    def element_ids(self, numbers: Numbers) -> list[str]:
        return [f"{self.prefix}{number}" for number in numbers.tolist()]

    def number_of(self, element_id: str) -> int | None:
        digits = element_id[len(self.prefix) :]
        return int(digits) if element_id.startswith(self.prefix) and digits.isdecimal() else None

    def order(self, numbers: Numbers) -> NDArray[np.intp]:
        return numbers.argsort(kind="stable")


class _Numbering(dict[Any, int]):
    """A dictionary that gives each new key the next number. Known keys are looked up at C speed."""

    def __init__(self) -> None:
        self.in_order: list[Any] = []

    def __missing__(self, key: Any) -> int:
        number = self[key] = len(self.in_order)
        self.in_order.append(key)
        return number


@dataclass(frozen=True)
class OpaqueIds:
    """Numbers that are assigned in order of arrival, to element ids or to a query's own values."""

    _numbers: _Numbering = field(default_factory=_Numbering)
    function = Cypher("elementId")

    def encode(self, ids: Sequence[Any]) -> Numbers:
        return np.fromiter(map(self._numbers.__getitem__, ids), np.int64, len(ids))

    def decode(self, numbers: Numbers) -> list[Any]:
        return list(map(self._numbers.in_order.__getitem__, numbers.tolist()))

    element_ids = decode

    def number_of(self, element_id: str) -> int | None:
        return self._numbers.get(element_id)

    def order(self, numbers: Numbers) -> NDArray[np.intp]:
        keys = [id_order(element_id) for element_id in self.decode(numbers)]
        return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.intp)


Ids = NumericIds | OpaqueIds


def id_order(element_id: str) -> tuple[int, str]:
    """A sort key that orders element ids as their numeric ids would be ordered."""
    return len(element_id), element_id


def choose_ids(runner: Runner) -> Ids:
    """Use numeric ids if the server has them, and if its element ids are made from them."""
    [(has_id_function,)] = runner.run(statement("pull/has_id_function"))
    if not has_id_function:
        return OpaqueIds()
    [(numbers, element_ids)] = runner.run(statement("pull/id_samples"))
    ids = NumericIds(element_ids[0].rpartition(":")[0] + ":" if element_ids else "")
    return ids if ids.element_ids(ids.encode(numbers)) == element_ids else OpaqueIds()
