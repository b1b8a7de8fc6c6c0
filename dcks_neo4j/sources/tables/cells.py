"""What a cell looks like, and what a sample of a column's cells looks like."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from . import headings

# Spellings of a missing value, in lower case. Programs write `NULLS`, and `PLACEHOLDERS` adds what
# people type.
NULLS = ("na", "n/a", "#n/a", "<na>", "nan", "nat", "nil", "none", "null", "(null)", "\\n")
PLACEHOLDERS = (*NULLS, "-", "--", "?", "unknown", "undefined", "missing", "(blank)")

_DATE = re.compile(r"\d{4}([-/])\d\d\1\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d?:\d\d")
_NUMBER = re.compile(r"[-+]?[$\xa3\u20ac]?[.,]?\d[\d.,']*([eE][-+]?\d+)?( ?\u20ac)?")
_WHOLE_FLOAT = re.compile(r"-?\d+\.0+|\d\.\d+e\+\d\d")
_KINDS = {
    "integer": re.compile(r"-?\d+$"),
    "date": _DATE,
    "amount": re.compile(r"(?!\d+(\.\d+){3}$)" + _NUMBER.pattern + "$"),
    "relationship": re.compile(r'\[:.*\]$|\{.*"type": ?"relationship"', re.S),
}


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_date(cell: str) -> bool:
    return _DATE.match(cell) is not None


def is_missing(cell: str) -> bool:
    return not cell or cell.casefold() in PLACEHOLDERS


def pattern(cell: str) -> str | None:
    """Return the pattern of a code, such as "AC-0" for `AC-17`, or None for a plain word.

    An email address or a URL gives "address", and a long hexadecimal string gives "hash".
    """
    if "@" in cell or "://" in cell:
        return "address"
    if re.fullmatch(r"(0x)?[0-9a-fA-F-]{8,}", cell):
        return "hash"
    return re.sub(r"\d+", "0", cell) if re.search(r"\d", cell) else None


@dataclass(frozen=True)
class Column:
    """A sample of a column. `heading` is "" if it has none."""

    position: int
    heading: str
    cells: list[str]

    def __str__(self) -> str:
        return repr(self.heading) if self.heading else self.label

    @property
    def label(self) -> str:
        return self.heading or f"column {self.position + 1}"

    @cached_property
    def filled(self) -> list[str]:
        """The cells that hold a value, with `102.0` as `102`."""
        cells = (cell for cell in self.cells if not is_missing(cell))
        return [f"{float(c):.16g}" if _WHOLE_FLOAT.fullmatch(c) else c for c in cells]

    @cached_property
    def values(self) -> set[str]:
        return set(self.filled)

    @cached_property
    def kind(self) -> str:
        """What most cells are: a key of `_KINDS`, a `pattern` such as "AC-0", "word" or "empty"."""
        some = self.filled[:: len(self.filled) // 200 + 1]
        if not some:
            return "empty"
        for kind, form in _KINDS.items():
            if sum(1 for cell in some if form.match(cell)) > 0.9 * len(some):
                return kind
        commonest, count = Counter(map(pattern, some)).most_common(1)[0]
        return commonest if commonest and 2 * count > len(some) else "word"

    @cached_property
    def form(self) -> str:
        """The commonest capitalisation of the words: "a" for `ann`, "Aa Aa" for `Ann Lee`."""
        if self.kind != "word":
            return ""
        letters = (re.sub(r"[^\W\d_A-Z]+", "a", re.sub(r"\d", "", c)) for c in self.filled[:200])
        return Counter(re.sub(r"[A-Z]+", "A", each) for each in letters).most_common(1)[0][0]

    @cached_property
    def mean_length(self) -> float:
        return sum(map(len, self.filled)) / max(len(self.filled), 1)

    @property
    def has_small_numbers(self) -> bool:
        return self.kind == "integer" and self.mean_length < 5

    @property
    def has_timestamps(self) -> bool:
        """Whether most cells look like seconds or milliseconds since 1970."""
        return self.kind == "integer" and self.mostly(r"^1\d{9}(\d{3})?$")

    @property
    def may_hold_nodes(self) -> bool:
        if self.kind in ("empty", "date", "amount", "relationship"):
            return False
        return not (self.kind == "integer" and headings.is_measure(self.heading))

    @property
    def counts_rows(self) -> bool:
        first = self.filled[:100]
        return any(first == [str(start + at) for at in range(len(first))] for start in (0, 1))

    def mostly(self, form: str) -> bool:
        """Whether more than half of the cells have a match for this regular expression."""
        some = self.filled[:200]
        return 2 * sum(bool(re.search(form, cell, re.S)) for cell in some) > len(some)
