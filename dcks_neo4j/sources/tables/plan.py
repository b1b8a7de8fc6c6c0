"""Makes the `Plan` for a table: which columns hold the ends, weight, time and `via` values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from . import headings, suspicions
from .cells import NEW_IN_EVERY_ROW, Column
from .ends import MOST_COLUMNS, choose_ends, starts_with_row_index
from .question import question
from .reading import Reading

# Cytoscape's edge table has the ends only in an edge's name, as in `ana (pp) ben`.
_EDGE_NAME = r"^(.+?) \([^()]+\) (.+)$"
_LONG_SAMPLE = 200
_PROPERTY_MAP = r"\{.*\}[\])]?$"


@dataclass(frozen=True)
class Field:
    """A column to read. With a `pattern`, only its regex group "part" is read from each cell."""

    position: int
    label: str
    pattern: str | None = None

    def of(self, cells: pa.ChunkedArray) -> pa.ChunkedArray:
        if self.pattern is None:
            return cells
        return pc.struct_field(pc.extract_regex(cells, self.pattern), "part").fill_null("")


@dataclass(frozen=True)
class Plan:
    # With `via`, there may be only one end.
    ends: tuple[Field, ...]
    weight: Field | None = None
    via: tuple[Field, ...] = ()
    # Prefixes for the names at each end, if the ends have separate ids: user 1 is not item 1.
    sides: tuple[str, str] | None = None
    time: Field | None = None
    # The error to raise if an end has a new value in every row of the table, as in its sample.
    doubt: str | None = None

    @property
    def fields(self) -> tuple[Field, ...]:
        return (*self.ends, *self.via, *filter(None, (self.weight, self.time)))

    def cells_of(self, columns: list[pa.ChunkedArray]) -> list[pa.ChunkedArray]:
        """Given the column of each field, in order, return the cells that the fields select."""
        return [field.of(column) for field, column in zip(self.fields, columns, strict=True)]

    def settle_doubt(self, names_at_ends: list[int], rows: int) -> None:
        if self.doubt and max(names_at_ends) >= 0.98 * rows:
            raise InputError(self.doubt)

    @property
    def labels(self) -> dict[str, str]:
        labels = dict(zip(("source", "target"), (end.label for end in self.ends), strict=False))
        if self.via:
            labels["via"] = ", ".join(field.label for field in self.via)
        others = {"weight": self.weight, "time": self.time}
        return labels | {role: field.label for role, field in others.items() if field}


def property_pattern(name: str, *, is_number: bool) -> str:
    """Return a regex whose group "part" captures the value of the property `name`.

    It works on cells such as `{'amount': 5}`, `{"amount":"5"}` and `[:PAID {amount: 5}]`.
    """
    key = re.sub(r"[^\w ]", lambda sign: rf"\x{{{ord(sign[0]):x}}}", name)
    value = r"""(?:np\.\w+\(|Decimal\()?["']?(?P<part>.*?)["']?"""
    closing = r"\)?" if is_number else ""
    after = r"""\s*(?:,\s*["'`]?[\w ]+["'`]?\s*:|\})"""
    return rf"""(?s)[{{,]\s*["'`]?{key}["'`]?\s*:\s*{value}{closing}{after}"""


def make_plan(columns: list[Column], reading: Reading, subject: str) -> Plan:
    """Choose the columns to read, from the options and from a sample of each column.

    `subject`, such as "The file", starts the error message if the ends cannot be told.
    """
    weight = _column_or_property("--weight", reading.projection.weight, columns)
    time = _column_or_property("--time", reading.projection.time, columns)
    ends, doubt = _given_ends(columns, reading), None
    if not ends:
        taken = [columns[field.position] for field in (weight, time) if field and not field.pattern]
        # A weight that has no heading and could be a node is more likely a miscounted position.
        miscounted = [c for c in columns[:2] if not c.heading and c.kind != "amount"]
        taken = [c for c in taken if c not in miscounted or (time and c.position == time.position)]
        ends, doubt = _apparent_ends(columns, taken, reading, subject)
    via = tuple(dict.fromkeys(_find("--via", name, columns) for name in reading.projection.via))
    for flag, field in [("--weight", weight), ("--time", time), *(("--via", each) for each in via)]:
        if field and not field.pattern and field.position in [end.position for end in ends]:
            raise InputError(
                f"{flag} is column {field.position + 1}, which holds nodes. Choose another "
                "column, or move the nodes with --source and --target."
            )
    for note in _suspicions(columns, ends, via, time, reading):
        reading.note(note)
    if len(ends) == 2 and ends[0].label == ends[1].label:
        ends = tuple(replace(end, label=f"{end.label} (column {end.position + 1})") for end in ends)
    return Plan(ends, weight if reading.needs_weights else None, via, time=time, doubt=doubt)


def _suspicions(
    columns: list[Column],
    ends: tuple[Field, ...],
    via: tuple[Field, ...],
    time: Field | None,
    reading: Reading,
) -> Iterator[str]:
    read = [columns[field.position] for field in (*ends, *via, *filter(None, [time]))]
    unread = [column for column in columns[:MOST_COLUMNS] if column not in read]
    unread = unread[1:] if unread and starts_with_row_index([unread[0], *read]) else unread
    if time:
        yield from suspicions.on_clock(read[-1], unread)
    if not via:
        yield from suspicions.on_zero_counts(unread, reading.projection)
    if not via and not reading.options.bipartite and not headings.is_neo4j_end(ends[0].label):
        yield from suspicions.on_id_spaces((read[0], read[1]), unread)


def _find(flag: str, choice: str, columns: list[Column]) -> Field:
    names = [column.heading for column in columns]
    column = columns[headings.find(flag, choice, names if any(names) else [], len(columns))]
    return Field(column.position, column.label)


def _column_or_property(flag: str, name: str | None, columns: list[Column]) -> Field | None:
    """Find a column of that name, or else a property in cells like `[:PAID {amount: 5}]`."""
    if name is None:
        return None
    if not headings.match(name, [column.heading for column in columns]):
        key = re.compile(rf"""[{{,]\s*["'`]?{re.escape(name)}["'`]?\s*:""")
        maps = [column for column in columns if column.mostly(_PROPERTY_MAP)]
        holders = [column for column in maps if any(map(key.search, column.cells))]
        if len(holders) == 1 or (holders := [c for c in holders if c.kind == "relationship"]):
            return Field(
                holders[0].position, name, property_pattern(name, is_number=flag == "--weight")
            )
    return _find(flag, name, columns)


def _given_ends(columns: list[Column], reading: Reading) -> tuple[Field, ...]:
    given = {"--source": reading.options.source, "--target": reading.options.target}
    ends = tuple(_find(flag, name, columns) for flag, name in given.items() if name is not None)
    if len(set(ends)) < len(ends):
        raise InputError("--source and --target are the same column.")
    return ends


def _apparent_ends(
    columns: list[Column], taken: list[Column], reading: Reading, subject: str
) -> tuple[tuple[Field, ...], str | None]:
    """Return the ends, and the value of `Plan.doubt`."""
    if ends := _ends_in_edge_names(columns):
        return ends, None
    (one, other), objections, suggestion = choose_ends(columns, taken)
    # A long table may repeat a name that its sample does not.
    may_lapse = len(one.cells) >= _LONG_SAMPLE
    doubt = question(subject, objections[0], columns, suggestion) if objections else None
    if doubt and not all(may_lapse and each.endswith(NEW_IN_EVERY_ROW) for each in objections):
        raise InputError(doubt)
    between = [each for each in columns[one.position + 1 : other.position] if each not in taken]
    if between and not headings.known_ends([one.label, other.label]):
        reading.note(
            f"The rows were read as triples, with the nodes in columns {one.position + 1} and "
            f"{other.position + 1}. If that is wrong, use --source and --target."
        )
    return (Field(one.position, one.label), Field(other.position, other.label)), doubt


def _ends_in_edge_names(columns: list[Column]) -> tuple[Field, ...]:
    names = [column.heading for column in columns]
    if headings.known_ends(names):
        return ()
    for column in columns:
        if column.heading in ("name", "shared name") and column.mostly(_EDGE_NAME):
            start, end = r"^(?P<part>.+?) \([^()]+\) .", r"^.+? \([^()]+\) (?P<part>.+)$"
            return (
                Field(column.position, f"start of {column.heading}", start),
                Field(column.position, f"end of {column.heading}", end),
            )
    return ()
