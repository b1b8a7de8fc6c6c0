"""Where an edge list's table starts, and which of its columns to read."""

from dataclasses import dataclass

from ..errors import InputError
from . import columns
from .content import quote_line, require_utf8
from .reading import Reading
from .sample import Row, is_date, is_number, sample_rows, split, usual_width
from .titles import skip_titles


@dataclass(frozen=True)
class Layout:
    # The table's first row, which may be a header, and a sample of those that follow.
    first: Row
    body: list[Row]
    width: int
    ends: tuple[int, int]
    weight: int | None
    # Whether the first row is a header; None leaves it to the evidence.
    header: bool | None


def find_layout(data: bytes, delimiter: str, opening: list[str], reading: Reading) -> Layout:
    """`opening` holds the comments above the table."""
    rows = sample_rows(data, delimiter)
    if not rows:
        raise InputError("The file has no edges.")
    if all(len(row.cells) < 2 for row in rows):
        raise InputError(
            f"{quote_line(data, rows[0].start)} has one column, and an edge needs two. If "
            "something else separates the columns, name it with --delimiter."
        )
    asked = _names_asked_for(reading, usual_width(rows))
    first, *body = skip_titles(data, rows, asked)
    header = reading.header
    if header is None and columns.has_all(first.cells, asked):
        header = True
    is_named = header or (header is None and columns.known_ends(first.cells))
    width = max(len(first.cells), 2) if is_named else _width([first, *body])
    names = [] if header is False or all(map(is_number, first.cells)) else first.cells
    # SNAP and numpy put the header in the last comment.
    commented = split(opening[-1], delimiter) if opening else []
    if not is_named and len(commented) == width and columns.is_header(commented, asked):
        names = commented
    names = first.cells if header else names
    try:
        ends = _given_ends(names, width, reading) or _apparent_ends(data, names, first, body)
        weight = _weight(names, width, ends, reading)
    except InputError:
        # The name may be there, in another encoding.
        require_utf8(data, first.start, first.end)
        raise
    return Layout(first, body, width, ends, weight, header)


def _names_asked_for(reading: Reading, width: int) -> list[str]:
    given = [each for each in (reading.source, reading.target, reading.weight) if each is not None]
    return [str(each) for each in given if not 0 < (columns.position_of(each) or 0) <= width]


def _width(rows: list[Row]) -> int:
    width = max(usual_width(rows), 2)
    # Rows that lack a weight may outnumber those that have one.
    has_weights = any(len(row.cells) == 3 and is_number(row.cells[2]) for row in rows)
    return 3 if width == 2 and has_weights else width


def _given_ends(names: list[str], width: int, reading: Reading) -> tuple[int, int] | None:
    if reading.source is None or reading.target is None:
        return None
    source = columns.find("--source", reading.source, names, width)
    target = columns.find("--target", reading.target, names, width)
    if source == target:
        raise InputError("--source and --target are the same column.")
    return source, target


def _apparent_ends(data: bytes, names: list[str], first: Row, body: list[Row]) -> tuple[int, int]:
    pairs = columns.known_ends(names)
    if len(pairs) == 1 and not _holds_dates(body, pairs[0][0]):
        return pairs[0]
    if pairs or (len(first.cells) > 2 and _starts_with_row_label(names, body)):
        raise InputError(
            f"{quote_line(data, first.start)} does not show which two columns hold the nodes. "
            "Name them with --source and --target."
        )
    return 0, 1


def _starts_with_row_label(names: list[str], body: list[Row]) -> bool:
    if _holds_dates(body, 0):
        return True
    labels = [row.cell(0) for row in body]
    return bool(names) and columns.labels_rows(names[0]) and names[0] not in labels


def _holds_dates(body: list[Row], column: int) -> bool:
    return bool(body) and all(is_date(row.cell(column)) for row in body)


def _weight(names: list[str], width: int, ends: tuple[int, int], reading: Reading) -> int | None:
    if reading.weight is None:
        return None
    weight = columns.find("--weight", reading.weight, names, width)
    if weight in ends:
        raise InputError(
            f"--weight {reading.weight} is column {weight + 1}, which holds nodes. Choose another "
            "column, or move the nodes with --source and --target."
        )
    return weight
