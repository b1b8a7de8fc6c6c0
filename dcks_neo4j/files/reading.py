"""What the caller said about a file. Whatever is None is worked out from the file itself."""

import codecs
from dataclasses import dataclass

from ..errors import InputError
from ..options import Aggregate, Projection

# Stands for any run of spaces and tabs.
WHITESPACE = " "

_DELIMITER_WORDS = {"tab": "\t", "\\t": "\t", "space": WHITESPACE}


@dataclass
class Reading:
    source: str | int | None = None
    target: str | int | None = None
    weight: str | int | None = None
    aggregate: Aggregate | None = None
    default_weight: float | None = None
    key: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    comments: bool | None = None

    def __post_init__(self) -> None:
        # These mean the same as for a database, and obey the same rules.
        weight = None if self.weight is None else str(self.weight)
        Projection(weight=weight, aggregate=self.aggregate, default_weight=self.default_weight)
        if (self.source is None) != (self.target is None):
            raise InputError("Give --source and --target together.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"--decimal must be '.' or ',', not {self.decimal!r}.")
        if self.delimiter is not None:
            self.delimiter = _DELIMITER_WORDS.get(self.delimiter, self.delimiter)
            if len(self.delimiter.encode()) != 1 or self.delimiter in '"\r\n\0':
                raise InputError(
                    "--delimiter must be one ASCII character other than a quote, or 'tab' or "
                    f"'space', not {self.delimiter!r}."
                )
        if self.encoding is not None:
            try:
                "".encode(self.encoding)
            except (LookupError, ValueError):
                raise InputError(
                    f"Unknown encoding {self.encoding!r}. Try utf-8, utf-16 or cp1252."
                ) from None
            self.encoding = codecs.lookup(self.encoding).name

    @property
    def needs_weights(self) -> bool:
        return self.weight is not None and self.aggregate != "count"
