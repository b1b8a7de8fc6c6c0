"""What a cell looks like, and what a sample of a column's cells looks like."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from . import headings, vocabulary

# Spellings of a missing value, in lower case. Programs write `NULLS`, and `PLACEHOLDERS` adds what
# people type.
NULLS = ("na", "n/a", "#n/a", "<na>", "nan", "nat", "nil", "none", "null", "(null)", "\\n")
PLACEHOLDERS = (*NULLS, "-", "--", "?", "unknown", "undefined", "missing", "(blank)")
NEW_IN_EVERY_ROW = "has a new value in every row"

_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = re.compile(
    r"(?i)(\d{4}([-/.])[01]?\d\2[0-3]?\d|[0-3]?\d([-/.])[0-3]?\d\3\d{4}|\d\d?/\d\d?/\d\d"
    rf"|\d\d?[- ]{_MONTH}[- ]\d+|{_MONTH} \d\d?,? \d{{4}}|20\d\d-(0\d|1[0-2])"
    r"|\d\d?:\d\d(:\d\d[.\d]*)?)($|[ T,_])"
)
# Seconds or milliseconds from 2004 to 2030; and a day, as such a number or as 20240301.
_STAMP = r"^1[1-8]\d{8}(\d{3})?$"
_DAY = r"^(1[1-8]\d{6}00(000)?|20[0-3]\d(0[1-9]|1[0-2])[0-3]\d)$"
_NUMBER = re.compile(r"[-+]?[$\xa3\u20ac]?[.,]?\d[\d.,']*([eE][-+]?\d+)?( ?\u20ac)?")
_WHOLE_FLOAT = re.compile(r"-?\d+\.0+|\d\.\d+e\+\d\d")
_KINDS = {
    "integer": re.compile(r"[-+]?\d+$"),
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


@dataclass(frozen=True, eq=False)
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

    @cached_property
    def numbers(self) -> list[float]:
        return [float(cell) for cell in self.filled if _KINDS["integer"].match(cell)]

    @property
    def has_small_numbers(self) -> bool:
        return self.kind == "integer" and self.mean_length < 5

    @property
    def all_differ(self) -> bool:
        return len(self.values) >= 0.98 * len(self.filled)

    @property
    def is_new(self) -> bool:
        return self.all_differ and len(self.values) >= 10

    @property
    def has_stamps(self) -> bool:
        """Ids of that size differ from times by coming again and again, in no order."""
        is_clock = self.numbers == sorted(self.numbers) or 2 * len(self.values) > len(self.cells)
        return self.mostly(_DAY) or (is_clock and self.mostly(_STAMP))

    @cached_property
    def is_category(self) -> bool:
        return len(self.values) <= 2 < len(self.filled) // 2 or headings.is_category(self.heading)

    @cached_property
    def fault(self) -> str | None:
        """What shows that the column holds no nodes, if anything does."""
        return next((fault for fault, _, shows in _FAULTS if shows(self)), None)

    @cached_property
    def has_sure_fault(self) -> bool:
        return any(is_sure and shows(self) for _, is_sure, shows in _FAULTS)

    def is_type_beside(self, nodes: "Column") -> bool:
        """Whether it has few values, which are spelled like `PAID` or `likes`."""
        is_spelled = len(self.values) <= 4 or self.mostly(r"^(?![A-Z][a-z][^_]*$)\D+$")
        return is_spelled and 2 * len(self.values) <= len(nodes.values)

    def counts(self, words: frozenset[str]) -> bool:
        """Whether it holds numbers, under a heading with one of these words that names no id."""
        named = headings.words(self.heading)
        return self.kind in ("integer", "amount") and "id" not in named and bool(words & {*named})

    def mostly(self, form: str) -> bool:
        """Whether more than half of the cells have a match for this regular expression."""
        some = self.filled[:200]
        return 2 * sum(bool(re.search(form, cell, re.S)) for cell in some) > len(some)


# What a column holds in place of nodes, whether that is sure, and the sign of it.
_FAULTS: list[tuple[str, bool, Callable[[Column], bool]]] = [
    ("holds times", True, lambda c: c.kind == "date" or c.counts(vocabulary.TIMES)),
    ("holds amounts", True, lambda c: c.counts(vocabulary.MEASURES)),
    ("holds relationships", True, lambda c: c.kind == "relationship"),
    ("holds relationships", False, lambda c: headings.is_relation(c.heading)),
    ("is empty", False, lambda c: c.kind == "empty" and bool(c.cells)),
    ("holds amounts", False, lambda c: c.kind == "amount"),
    ("holds times", False, lambda c: c.has_stamps and not headings.names_things(c.heading)),
    ("labels the rows", True, lambda c: c.all_differ and headings.labels_rows(c.label)),
    (NEW_IN_EVERY_ROW, False, lambda c: c.is_new),
]
