"""Reads the weights of a pull by the same rules as a file's, and notes those that it replaces."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...model.edges import Weights
from ...options import Projection
from ...sources.rules import amounts
from ...sources.rules.amounts import Mask
from .nodes import plain_type

# The states of a weight as received. GONE means that its relationship was deleted during the read.
NUMBER, GONE, MISSING, TEXT = range(4)

# Names the ends of the relationship at a position: "from 'a' to 'b'".
Ends = Callable[[int], str]

_TEXT = np.dtypes.StringDType()


@dataclass(frozen=True)
class RawWeights:
    """A batch of weights as the server sent them. `values` is 0 where a weight is not a number."""

    values: Weights
    # Each weight's state, or None if all are numbers.
    states: NDArray[np.uint8] | None = None
    # The text of each weight whose state is TEXT, in order.
    texts: NDArray[Any] | None = None

    @classmethod
    def read(cls, weights: Sequence[Any]) -> "RawWeights":
        """Take weights as pull/weight.cypher gives them."""
        if set(map(type, weights)) <= {int, float}:
            return cls(np.fromiter(weights, np.float64, len(weights)))
        states = np.fromiter(map(_state, weights), np.uint8, len(weights))
        cells = np.array(weights, dtype=object)
        values = np.where(states == NUMBER, cells, 0).astype(np.float64)
        return cls(values, states, cells[states == TEXT].astype(_TEXT))

    def where(self, kept: Mask) -> "RawWeights":
        if self.states is None or self.texts is None:
            return RawWeights(self.values[kept])
        texts = self.texts[kept[self.states == TEXT]]
        return RawWeights(self.values[kept], self.states[kept], texts)


class PulledWeights:
    """Collects a pull's weights. Text is parsed last, as all of it decides the decimal mark."""

    def __init__(self, projection: Projection, alone: bool) -> None:
        """`alone` is False if middle nodes also have weights. These may then all be missing."""
        self._projection = projection
        self._alone = alone
        self._name = projection.weight or "weight"
        self._values: list[Weights] = []
        self._states: list[NDArray[np.uint8]] = []
        self._texts: list[NDArray[Any]] = []

    def add(self, raw: RawWeights, kept: Mask) -> None:
        raw = raw.where(kept)
        self._values.append(raw.values)
        if raw.states is None or raw.texts is None:
            self._states.append(np.zeros(len(raw.values), np.uint8))
        else:
            self._states.append(raw.states)
            self._texts.append(raw.texts)

    def finish(self, needed: Mask, ends: Ends) -> tuple[Weights, tuple[str, ...]]:
        """Return the weights, and a note if the default replaced any.

        Only the weights that `needed` marks must be readable. The others become 0.
        """
        values, states = joined(self._values), joined(self._states)
        values[~needed] = 0
        if self._alone and (states == MISSING).all():
            raise InputError(
                f"No relationship in the projection has the weight {self._name!r}. Check its name, "
                "or leave the weight out."
            )
        if self._projection.aggregate == "count" or not states.any():
            return values, ()
        texts, places = self._read_texts(values, states, needed, ends)
        lacking = np.flatnonzero((states != NUMBER) & needed)
        if not len(lacking):
            return values, ()
        first, has = int(lacking[0]), "none"
        if states[first] == TEXT:
            has = repr(plain_type(texts[places.searchsorted(first)])[:60])
        note = self._account(states[lacking], int(needed.sum()), f"the one {ends(first)} has {has}")
        values[lacking] = self._projection.default_weight
        return values, (note,)

    def readable(self, needed: Mask, ends: Ends) -> tuple[Weights, Mask]:
        """The same for a share of a pull: the weights, and which of them need no default."""
        values, states = joined(self._values), joined(self._states)
        if states.any():
            self._read_texts(values, states, needed, ends)
        readable = (states == NUMBER) | ~needed
        values[~readable], values[~needed] = self._projection.default_weight or 0, 0
        return values, readable

    def _read_texts(
        self, values: Weights, states: NDArray[np.uint8], needed: Mask, ends: Ends
    ) -> tuple[NDArray[Any], NDArray[np.intp]]:
        """Turn the needed texts into numbers where possible. Returns them, and their places."""
        texts = joined(self._texts)[needed[states == TEXT]]
        places = np.flatnonzero((states == TEXT) & needed)
        if len(places):
            has_default = self._projection.default_weight is not None
            values[places], readable = _parse(texts, lambda at: ends(int(places[at])), has_default)
            states[places[readable]] = NUMBER
        return texts, places

    def _account(self, lacking: NDArray[np.uint8], total: int, example: str) -> str:
        """Return a note that the default replaced these weights, or raise if it cannot."""
        if self._alone and len(lacking) == total:
            raise InputError(
                f"No relationship in the projection has a number as its weight {self._name!r}: "
                f"{example}. Choose another weight, or make a number of it in a --query."
            )
        counts = {"missing": (lacking == MISSING).sum(), "not a number": (lacking == TEXT).sum()}
        problems = " and ".join(f"{why} on {count:,}" for why, count in counts.items() if count)
        problem = f"The weight {self._name!r} is {problems} of the {total:,} relationships"
        if (default := self._projection.default_weight) is None:
            raise InputError(f"{problem}: {example}. Correct them, or give --default-weight.")
        return (
            f"{problem}: {example}. --default-weight {default:g} stood in for "
            f"{len(lacking):,} of the {total:,} weights."
        )


def joined(pieces: list[NDArray[Any]]) -> NDArray[Any]:
    """Concatenate, and let go of the pieces before the next array is made."""
    whole = np.concatenate(pieces)
    pieces.clear()
    return whole


def _state(weight: Any) -> int:
    if isinstance(weight, bool):
        return MISSING if weight else GONE
    return TEXT if isinstance(weight, str) else NUMBER


def _parse(texts: NDArray[Any], ends: Ends, has_default: bool) -> tuple[Weights, Mask]:
    distinct: dict[str, int] = {}
    codes = np.fromiter((distinct.setdefault(text, len(distinct)) for text in texts), np.int32)
    read = amounts.parse(
        list(distinct),
        lambda code: f"The relationship {ends(int(np.argmax(codes == code)))}",
        cure="Store the weights as numbers, or convert them in a --query.",
        has_default=has_default,
    )
    return read.values[codes], read.readable[codes]
