"""Takes times as the server sends them, and reads them by the same rules as a file's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from ...model.timeline import Times
from ...options import Projection
from ...sources.arrow import from_numpy, from_texts, where
from ...sources.rules.amounts import Locate, Mask
from ...sources.rules.times import Stamps, TimeColumn

# The kinds of value that a time may be stored as. cypher/pull/time.cypher has the first three too.
ZONED, LOCAL, DATE, NUMBER, TEXT, NO_TIME = range(6)

_KINDS = {int: ZONED, float: NUMBER, str: TEXT, bool: NO_TIME}


@dataclass(frozen=True)
class RawTimes:
    """A batch of times as they are stored."""

    kinds: NDArray[np.uint8]
    # Microseconds since 1970 for a date or a datetime, and a number as it is.
    values: Times
    # The text of each time whose kind is TEXT, in order.
    texts: pa.Array = field(default_factory=lambda: from_texts([]))

    def __len__(self) -> int:
        return len(self.kinds)

    @classmethod
    def read(cls, sent: Sequence[Any]) -> "RawTimes":
        """Take times as pull/time.cypher gives them."""
        types = set(map(type, sent))
        if types <= {int}:
            packed = np.asarray(sent, np.int64)
            return cls((packed & 3).astype(np.uint8), (packed >> 2).astype(np.float64))
        if types == {float}:
            return cls(np.full(len(sent), NUMBER, np.uint8), np.asarray(sent, np.float64))
        kinds = np.fromiter(map(_KINDS.__getitem__, map(type, sent)), np.uint8, len(sent))
        cells, values = np.array(sent, dtype=object), np.zeros(len(sent))
        values[kinds == NUMBER] = cells[kinds == NUMBER]
        are_dates = kinds == ZONED
        dates = cls.read(cells[are_dates].tolist())
        kinds[are_dates], values[are_dates] = dates.kinds, dates.values
        return cls(kinds, values, from_texts(cells[kinds == TEXT]))

    @classmethod
    def joined(cls, parts: Sequence["RawTimes"]) -> "RawTimes":
        return cls(
            np.concatenate([part.kinds for part in parts]),
            np.concatenate([part.values for part in parts]),
            pa.concat_arrays([part.texts for part in parts]),
        )

    def where(self, kept: Mask) -> "RawTimes":
        texts = where(self.texts, kept[self.kinds == TEXT]) if len(self.texts) else self.texts
        return RawTimes(self.kinds[kept], self.values[kept], texts)

    def stamps(self, projection: Projection, locate: Locate) -> Stamps:
        """Read all the times as one column.

        Raises:
            InputError: A value is no time, or the values do not fit together.
        """
        has_one_kind = not len(self) or self.kinds.min() == self.kinds.max()
        order = None if has_one_kind else self.kinds.argsort(kind="stable")
        column = TimeColumn(
            projection.time or "",
            projection.time_format,
            locate if order is None else lambda place: locate(int(order[place])),
        )
        for cells in self._kind_by_kind():
            column.add(cells)
        stamps = column.finish()
        times = np.full(len(self), np.nan)
        count = len(stamps.times)
        times[slice(count) if order is None else order[:count]] = stamps.times
        return stamps._replace(times=times)

    def _kind_by_kind(self) -> Iterator[pa.Array]:
        for kind, zone in ((ZONED, "UTC"), (LOCAL, None), (DATE, None)):
            microseconds = self.values[self.kinds == kind].astype(np.int64)
            yield from_numpy(microseconds).cast(pa.timestamp("us", zone))
        numbers = self.values[self.kinds == NUMBER]
        # A pattern such as %Y%m%d%H%M is matched against the digits of an integer.
        are_whole = (np.abs(numbers) < 2**53).all() and (numbers == np.rint(numbers)).all()
        yield from_numpy(numbers.astype(np.int64) if are_whole else numbers)
        yield self.texts
