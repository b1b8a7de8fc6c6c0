"""Where an edge list's table starts, and which of its columns to read."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ....errors import InputError
from ....options.file import WHITESPACE
from ...tables import headings
from ...tables.cells import is_number
from ...tables.ends import starts_with_row_index
from ...tables.likeness import are_alike
from ...tables.plan import Plan, make_plan
from ...tables.reading import Reading
from .comments import sounds_like_header
from .delimited import Text
from .parsing import OTHER_FORMS
from .sample import Row, as_columns, sample_rows, split, spread_rows, usual_width
from .titles import skip_titles

# APOC writes nodes and relationships in one table: first the nodes' columns, then these.
APOC_COLUMNS = ("_start", "_end", "_type")


@dataclass(frozen=True)
class Layout:
    """What the first rows show of a table: where it starts, its width, and what to read."""

    # The table's first row, which may be a header, and a sample of those that follow.
    first: Row
    body: list[Row]
    width: int
    plan: Plan
    # Whether the first row is a header; None leaves it to the evidence.
    header: bool | None

    @property
    def ends(self) -> tuple[int, int]:
        """The positions of the plan's first two columns: normally source and target."""
        return self.plan.fields[0].position, self.plan.fields[1].position


def first_rows(text: Text) -> list[Row]:
    rows = sample_rows(text.head.data, text.delimiter)
    if not rows:
        raise InputError("The file has no edges.")
    first, *body = rows
    if not _has_row_names(text, first, body):
        return rows
    return [replace(first, cells=["", *first.cells]), *body]


def _has_row_names(text: Text, first: Row, body: list[Row]) -> bool:
    """R's write.table starts each row with its name or number, and gives that column no heading."""
    labels = {row.cell(0) for row in body if len(row.cells) == len(first.cells) + 1}
    if not body or len(labels) < len(body):
        return False
    if all(text.head.data.startswith(b'"', row.start) for row in (first, *body)):
        return labels.isdisjoint(first.cells[:1]) != (labels <= set(first.cells))
    if len(first.cells) < 2 or any(map(is_number, first.cells)) or not body[0].cells[-1]:
        return False
    # Without quotes, the row numbers could be nodes under a header that lacks its last word.
    names, one, other = as_columns([row.cells for row in body], [], 3)
    is_apart = not any(each.kind in ("integer", "amount") for each in (one, other))
    are_ends = is_apart or (names.is_new and (len(first.cells) > 2 or are_alike(one, other)))
    return (names.kind == "integer" and are_ends) or labels == {*first.cells}


def find_layout(text: Text, rows: list[Row], reading: Reading) -> Layout:
    if all(len(row.cells) < 2 for row in rows):
        raise InputError(
            f"{text.head.quote(rows[0].start)} has one column, and an edge needs two. If "
            "something else separates the columns, name it with --delimiter."
        )
    asked = _names_asked_for(reading, usual_width(rows))
    first, *body = skip_titles(text.head, rows, asked, reading)
    header = reading.options.header
    if header is None and (headings.has_all(first.cells, asked) or _is_exported(first, body)):
        header = True
    is_named = header or (header is None and headings.known_ends(first.cells))
    width = max(len(first.cells), 2) if is_named else _width([first, *body])
    sample = [row.cells for row in body]
    sample += spread_rows(text.head.data, text.delimiter, rows[-1].end, width)
    sample = [cells for cells in sample if cells != first.cells]
    names = _without_node_columns(first.cells)
    # SNAP, STRING and numpy put the header in the last comment.
    commented = split(text.opening[-1], text.delimiter) if text.opening else []
    is_header = headings.has_all(commented, asked) or sounds_like_header(commented)
    if not is_named and is_header and len(commented) == width:
        names, sample, header = commented, [first.cells, *sample], False
    elif not is_named and (header is False or _is_like_the_rest(first, sample)):
        names, sample = [], [first.cells, *sample]
    try:
        plan = make_plan(as_columns(sample, names, width), reading, text.head.quote(first.start))
    except InputError as error:
        # A column that was not found may be there in another encoding. If so, report that.
        text.head.require_utf8(first.start, first.end)
        if asked or is_named:
            raise
        raise InputError(" ".join([str(error), *_other_causes(text, body, width)])) from None
    return Layout(first, body, width, plan, header)


def _other_causes(text: Text, body: list[Row], width: int) -> Iterator[str]:
    """Yield hints for an error about the columns: the text may be no table, or wrongly split."""
    if odd := [row for row in body if len(row.cells) != width]:
        yield f"{text.head.quote(odd[0].start)} has another number of columns. {OTHER_FORMS}"
    if text.delimiter == WHITESPACE and width > 2:
        yield "If names contain spaces, quote them or use another delimiter."


def is_apoc(names: list[str]) -> bool:
    return all(headings.match(name, names) for name in ("_id", *APOC_COLUMNS))


def _is_exported(first: Row, body: list[Row]) -> bool:
    """Whether the first row is the header that APOC, pandas or R writes."""
    if is_apoc(first.cells):
        return True
    names = first.cells[1:]
    are_names = not any(map(is_number, names)) or names == list(map(str, range(len(names))))
    columns = as_columns([row.cells for row in body], first.cells, len(first.cells))
    return are_names and len(names) > 1 and starts_with_row_index(columns)


def _without_node_columns(names: list[str]) -> list[str]:
    if not is_apoc(names):
        return names
    count = headings.match(APOC_COLUMNS[0], names)[0]
    return [""] * count + names[count:]


def _is_like_the_rest(first: Row, sample: list[list[str]]) -> bool:
    """Whether the first row looks like an edge: all numbers, or with a name that recurs."""
    later = {cell for cells in sample for cell in cells[:3] if cell}
    ends = first.cells[: 2 if sounds_like_header(first.cells) else 3]
    return all(map(is_number, first.cells)) or not later.isdisjoint(ends)


def _names_asked_for(reading: Reading, width: int) -> list[str]:
    """Return the columns that the user's options give by name, and not by position."""
    options, projection = reading.options, reading.projection
    given = (options.source, options.target, projection.weight, projection.time, *projection.via)
    return [each for each in given if each and not 0 < (headings.position_of(each) or 0) <= width]


def _width(rows: list[Row]) -> int:
    width = max(usual_width(rows), 2)
    # Rows that lack a weight may outnumber those that have one.
    has_weights = any(len(row.cells) == 3 and is_number(row.cells[2]) for row in rows)
    return 3 if width == 2 and has_weights else width
