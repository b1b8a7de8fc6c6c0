"""Opening a file, recognising its format, and handing it to the reader of that format."""

import logging
import os
import re
from pathlib import Path

from ...errors import InputError
from ...model.graph import Graph
from ...options import FileOptions, Projection
from ...options.file import WHITESPACE
from ..tables.reading import Reading
from . import (
    columnar,
    edge_list,
    folders,
    graph_formats,
    lists,
    matrix_market,
    networkx_text,
    text_parts,
    unsupported,
    workbooks,
)
from .content import SAMPLE_BYTES, Content
from .neo4j_exports import NO_KEY
from .storage import Storage, opened
from .text import delimiters
from .text.delimited import Text
from .text.layout import first_rows
from .text.sample import Row

log = logging.getLogger(__name__)


def read_file(path: str | os.PathLike[str], options: FileOptions, projection: Projection) -> Graph:
    """Read a file of any supported format into a graph. The path "-" is standard input.

    Whatever was guessed, replaced or dropped is reported in the graph's `notes`.
    """
    reading, name = Reading(options, projection), os.fspath(path)
    log.info("Reading %s", name)
    try:
        if name != "-" and os.path.isdir(name):
            graph = _read_folder(Path(name), reading)
        else:
            with opened(name, reading) as storage:
                graph = _read(storage, _suffix(name), reading)
    except InputError as error:
        raise InputError(f"{'Standard input' if name == '-' else name}: {error}") from None
    return reading.finish(graph)


def _suffix(name: str) -> str:
    return os.path.splitext(re.sub(r"\.(gz|bz2|xz)$", "", name.lower()))[1]


def _read_folder(folder: Path, reading: Reading) -> Graph:
    refuse_sheet(reading)
    parts = folders.find_parts(folder, reading)
    with parts[0].opened(reading) as storage:
        is_columnar = columnar.recognise(storage)
    if not is_columnar:
        return text_parts.read(parts, _read_delimited, reading)
    refuse_key(reading)
    return columnar.read_parts(parts, reading)


def _read(storage: Storage, suffix: str, reading: Reading) -> Graph:
    if workbooks.recognise(storage):
        return workbooks.read(storage, _read_delimited, reading)
    refuse_sheet(reading)
    if columnar.recognise(storage):
        refuse_key(reading)
        return columnar.read(storage, reading)
    unsupported.refuse_binary(storage.start)
    storage.refuse_if_too_large()
    content = Content(storage, reading.options.encoding)
    if not content.head or content.head.isspace():
        raise InputError("The file is empty or blank: it has no edges.")
    head = content.head[:SAMPLE_BYTES]
    if graph_format := graph_formats.recognise(head):
        return graph_formats.read(content, graph_format, reading)
    if matrix_market.recognise(head, suffix):
        refuse_key(reading)
        return matrix_market.read(content, reading)
    if reading.options.delimiter is None:
        unsupported.refuse_text(head)
    delimiter = networkx_text.delimiter_of_edge_list(head)
    if delimiter and reading.options.delimiter in (None, delimiter):
        refuse_key(reading)
        return networkx_text.read_edge_list(content, delimiter, reading)
    return _read_delimited(content, suffix, reading)


def _read_delimited(content: Content, suffix: str, reading: Reading) -> Graph:
    text, rows, form = delimited_text(content, suffix, reading)
    if form is None:
        return edge_list.read(text, rows, reading)
    reading.refuse_columns(f"The file is {form.name}, and")
    refuse_key(reading)
    return lists.read(text, form, reading)


def delimited_text(
    content: Content, suffix: str, reading: Reading
) -> tuple[Text, list[Row], lists.Form | None]:
    """The text, its first rows, and the kind of list that it is unless it has one edge a row."""
    options, hint = reading.options, delimiters.hinted(content.head)
    is_networkx = bool(networkx_text.ADJACENCY_PREAMBLE.match(content.head))
    if suffix == ".sif" and b"," not in content.head.partition(b"\n")[0]:
        usual = "\t" if b"\t" in content.head else WHITESPACE
    else:
        usual = None
    delimiter = options.delimiter or hint or usual or delimiters.detect(content.head)
    preamble = 3 if is_networkx else 1 if hint else 0
    text = Text(content, delimiter, reading, comments=options.comments, preamble=preamble)
    rows = first_rows(text)
    form = None
    if is_networkx:
        networkx_text.check_adjacency_list(text)
        form = lists.ADJACENCY_LIST
    elif options.source is None:
        form = lists.recognise(rows, delimiter, suffix)
    return text, rows, form


def refuse_key(reading: Reading) -> None:
    if reading.projection.key is not None:
        raise InputError(NO_KEY)


def refuse_sheet(reading: Reading) -> None:
    if reading.options.sheet is not None:
        raise InputError("--sheet is for a workbook, and this is none. Leave it out.")
