"""Plans the reading of a folder from a sample, so that other processes can each read one file."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import InputError
from ..tables.plan import Plan
from ..tables.reading import EdgeTable, Reading, Split
from . import columnar, edge_list, neo4j_exports
from .converted import Converted
from .folders import FolderPart, parts_at
from .reader import delimited_text
from .storage import FIRST_CHUNK_BYTES
from .text.delimited import Table, Text
from .text.layout import find_layout
from .text_parts import JoinedParts


class _TextForm(NamedTuple):
    """What the first lines of the parts have shown."""

    joined: JoinedParts
    plan: Plan
    preamble: int
    table: dict[str, Any]  # the fields of a `Table` but for its text


def split_folder(path: Path, reading: Reading) -> tuple[Plan, list[Split]]:
    parts = parts_at(path, reading)
    with parts[0].opened(reading) as storage:
        is_columnar = columnar.recognise(storage)
    return (columnar.split_parts if is_columnar else _split_text)(parts, reading)


def _split_text(parts: list[FolderPart], reading: Reading) -> tuple[Plan, list[Split]]:
    joined = JoinedParts(parts, reading)
    sample = Converted(_first_chunks(joined.chunks()), joined.origin, joined.settled)
    with sample.opened(reading) as (content, relay):
        text, rows, kind_of_list = delimited_text(content, "", relay)
        if kind_of_list:
            raise InputError(f"The file is {kind_of_list.name}. Spark needs one edge a row.")
        layout = find_layout(text, rows, relay)
        table, plan = edge_list.table_in(text, layout, relay)
        if neo4j_exports.renaming(table, layout, relay):
            raise InputError(
                "The file is an export that holds whole nodes. Spark needs one edge a row, with "
                "an id at each end. Or let it read the database itself."
            )
    fields = {name: value for name, value in vars(table).items() if name != "text"}
    form = _TextForm(joined, plan, text.preamble, fields)
    return plan, [partial(_open_split, form, part) for part in joined.parts]


def _first_chunks(chunks: Iterator[bytes]) -> Iterator[bytes]:
    size = 0
    while size < FIRST_CHUNK_BYTES and (chunk := next(chunks, None)) is not None:
        size += len(chunk)
        yield chunk


@contextmanager
def _open_split(form: _TextForm, part: FolderPart, reading: Reading) -> Iterator[EdgeTable]:
    converted = Converted(form.joined.text_of(part), lambda n: f"Line {n:,} of {part.name}", {})
    is_first, delimiter = part == form.joined.parts[0], form.table["row_format"].delimiter
    with converted.opened(reading) as (content, relay):
        preamble, comments = form.preamble * is_first, relay.options.comments
        text = Text(content, delimiter, relay, comments=comments, preamble=preamble)
        table = Table(text, **form.table)
        rows = edge_list.rows_of(table if is_first else replace(table, start=0), form.plan)
        yield replace(rows, locate=lambda row: converted.with_origins(rows.locate(row)))
