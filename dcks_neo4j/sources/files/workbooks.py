"""Reading a sheet of an Excel or OpenDocument workbook, as the CSV that it would be saved as."""

import csv
import io
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from itertools import islice, zip_longest
from typing import TYPE_CHECKING, Any

from ...errors import InputError, suggestion
from ...model.graph import Graph
from ..tables import headings
from ..tables.reading import Reading
from . import limits
from .converted import Converted, ReadText
from .storage import Storage

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
# A zip archive that holds one of these is a workbook.
_MAIN_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_SHEETS_OF_EDGES = {"edges", "edge list", "edgelist", "links", "relationships", "connections"}
# A spreadsheet keeps 15 digits of a number, and turns the rest to zeros.
_INEXACT = 1e15
# How many rows fit in a sheet of the old format, and of the new.
_FULL_SHEETS = (1 << 16, 1 << 20)
_TOP_ROWS = 20
_ROWS_AT_ONCE = 10_000


def recognise(storage: Storage) -> bool:
    return storage.start.startswith(_OLD_EXCEL) or not _MAIN_PARTS.isdisjoint(_unpacked(storage))


def read(storage: Storage, read_text: ReadText, reading: Reading) -> Graph:
    import python_calamine

    if storage.is_compressed:
        raise InputError("The file is a compressed workbook. Unpack it first.")
    for flag in ("delimiter", "encoding"):
        if getattr(reading.options, flag) is not None:
            raise InputError(f"A workbook has no use for --{flag}. Leave it out.")
    limits.check_document(reading, sum(_unpacked(storage).values()), "sheets")
    storage.file.seek(0)
    try:
        sheet = _chosen_sheet(python_calamine.load_workbook(storage.file), reading)
    except python_calamine.CalamineError as error:
        raise InputError(
            f"The workbook cannot be read: {error}. If it has a password, save it without one. "
            "Otherwise save the sheet as CSV."
        ) from None
    rows = _rows(sheet)
    if len(rows) in _FULL_SHEETS:
        reading.note(f"The sheet is full, at {len(rows):,} rows, so later ones may have been lost.")
    settled = {"delimiter": ",", "comments": bool(reading.options.comments)}
    chunks = _as_csv(rows, reading.options.decimal or ".")
    text = Converted(chunks, lambda line: f"Row {line:,} of {sheet.name!r}", settled)
    graph = text.read(read_text, reading)
    _note_rounded_ids(rows, graph, reading)
    return graph


def _unpacked(storage: Storage) -> dict[str, int]:
    """The name and the size of each file in a zip archive. Anything else has none."""
    if storage.start.startswith(b"PK\x03\x04"):
        with suppress(zipfile.BadZipFile), zipfile.ZipFile(storage.file) as archive:
            return {entry.filename: entry.file_size for entry in archive.infolist()}
    return {}


def _chosen_sheet(workbook: "CalamineWorkbook", reading: Reading) -> "CalamineSheet":
    names, choice = workbook.sheet_names, reading.options.sheet
    if choice is None:
        sheet = _only_table(workbook, reading)
        if len(names) > 1:
            reading.note(f"The sheet {sheet.name!r} was read. To choose another, pass --sheet.")
        return sheet
    # A sheet's name is often a number, so a name comes before a position.
    found = headings.match(choice, names) or [(headings.position_of(choice) or 0) - 1]
    if not 0 <= found[0] < len(names):
        raise InputError(
            f"--sheet {choice!r} is not a sheet.{suggestion(choice, names)} The workbook has "
            f"{', '.join(map(repr, names))}. A position from 1 also works."
        )
    return workbook.get_sheet_by_index(found[0])


def _only_table(workbook: "CalamineWorkbook", reading: Reading) -> "CalamineSheet":
    """The one visible sheet that can hold the edges. If there are several, ask."""
    from python_calamine import SheetTypeEnum, SheetVisibleEnum

    sheets = [
        workbook.get_sheet_by_name(each.name)
        for each in workbook.sheets_metadata
        if each.typ == SheetTypeEnum.WorkSheet and each.visible == SheetVisibleEnum.Visible
    ]
    sheets = [sheet for sheet in sheets if sheet.width > 1]
    if not sheets:
        raise InputError(
            "No visible sheet has two columns, as an edge needs. For a hidden one, pass --sheet."
        )
    options, projection = reading.options, reading.projection
    given = (options.source, options.target, projection.weight, projection.time, *projection.via)
    asked = [name for name in given if name and headings.position_of(name) is None]
    sheets = [sheet for sheet in sheets if _has_headings(sheet, asked)] or sheets
    sheets = [sheet for sheet in sheets if sheet.name.casefold() in _SHEETS_OF_EDGES] or sheets
    if len(sheets) > 1:
        listed = ", ".join(f"{sheet.name!r} ({sheet.height:,} rows)" for sheet in sheets)
        largest = max(sheets, key=lambda sheet: sheet.height)
        raise InputError(
            f"Several sheets hold a table: {listed}. Name the one with the edges, as in "
            f"--sheet {largest.name!r}."
        )
    return sheets[0]


def _has_headings(sheet: "CalamineSheet", names: list[str]) -> bool:
    top = (list(map(str, row)) for row in sheet.to_python(nrows=_TOP_ROWS))
    return any(all(headings.match(name, row) for name in names) for row in top)


def _rows(sheet: "CalamineSheet") -> list[list[Any]]:
    """The sheet's rows from its first, without the empty columns at their left."""
    rows = sheet.to_python(skip_empty_area=False)
    # Cells that are merged down a column share the top one's value, as in a pivot table.
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1] if left == right else ():
            row[left : left + 1] = rows[top][left : left + 1]
    margin = sheet.start[1] if sheet.start else 0
    rows = [row[margin:] for row in rows] if margin else rows
    _shorten_titles(rows[:_TOP_ROWS])
    return rows


def _shorten_titles(top: list[list[Any]]) -> None:
    """Drop the empty last cells of the rows above the table: a title is known by its width."""
    widths = [max((at + 1 for at, cell in enumerate(row) if cell != ""), default=0) for row in top]
    table = next(
        (at for at, w in enumerate(widths) if w == max(widths) or 2 * widths.count(w) > len(top)), 0
    )
    # The row just above may be a header that leaves the last columns unnamed.
    table -= bool(table and widths[table - 1] > 1)
    for row, width in zip(top[:table], widths, strict=False):
        del row[width:]


def _as_csv(rows: list[list[Any]], decimal: str) -> Iterator[bytes]:
    for first in range(0, len(rows), _ROWS_AT_ONCE):
        text = io.StringIO()
        cells = ([_as_text(c, decimal) for c in row] for row in rows[first : first + _ROWS_AT_ONCE])
        csv.writer(text, lineterminator="\n").writerows(cells)
        yield text.getvalue().encode()


def _as_text(cell: Any, decimal: str) -> str:
    if isinstance(cell, str):
        # Keep each row on one line, so that messages give its number.
        return " ".join(cell.splitlines())
    if isinstance(cell, timedelta):
        cell = cell.total_seconds()
    if not isinstance(cell, float):
        return str(int(cell) if isinstance(cell, bool) else cell)
    # A spreadsheet stores every number as a float, so the id 1001 comes as 1001.0.
    return str(int(Decimal(repr(cell)))) if cell.is_integer() else repr(cell).replace(".", decimal)


def _note_rounded_ids(rows: list[list[Any]], graph: Graph, reading: Reading) -> None:
    labels = [graph.columns.get(role) for role in ("source", "target")]
    labels += graph.columns.get("via", "").split(", ")
    for position, column in enumerate(zip_longest(*rows)):
        names = {f"column {position + 1}", *(str(c).strip() for c in islice(column, _TOP_ROWS))}
        label = next((each for each in labels if each and each in names), None)
        long = [cell for cell in column if label and isinstance(cell, float) and cell >= _INEXACT]
        if long and (max(long) > 2**53 or all(cell % 10 == 0 for cell in long)):
            reading.note(
                f"The ids in {label!r} are stored as numbers, of which a workbook keeps only 15 "
                f"digits, as in {_as_text(long[0], '.')}. So different ids may have become one. "
                "Export them again as text."
            )
