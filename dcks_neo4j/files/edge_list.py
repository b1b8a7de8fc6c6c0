"""Reading a table with one edge a row: CSV, TSV or separated by whitespace."""

import logging
import re
from functools import cache, partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..arrays import values
from ..errors import InputError
from ..graph import Graph
from . import columns, delimiters
from .comments import strip_comments
from .content import SAMPLE_BYTES, quote_line, require_utf8
from .header import has_header
from .layout import Layout, find_layout
from .nodes import PADDING, number_nodes
from .reading import WHITESPACE, Reading
from .sample import Row, is_number
from .table import Shape, Table, parse
from .weights import read_weights

log = logging.getLogger(__name__)

# NetworkX's write_edgelist ends each line with a Python dictionary.
_NETWORKX_ROW = re.compile(rb"\A(?:[#\n].*\n)*\S+ \S+ \{(?:'.*)?\}$", re.M)
_NETWORKX_DATA = re.compile(rb" \{.*\}$", re.M)


def read(data: bytes, reading: Reading) -> Graph:
    data, hint = delimiters.take_hint(data)
    if reading.weight is None and _NETWORKX_ROW.match(data[:SAMPLE_BYTES]):
        data = _NETWORKX_DATA.sub(b"", data)
    delimiter = reading.delimiter or hint or delimiters.detect(data)
    data, opening = strip_comments(data, delimiter, reading.comments)
    layout = find_layout(data, delimiter, opening, reading)
    is_node = cache(partial(_is_node, data, layout, delimiter))
    header = has_header(data, layout, is_node)
    if header and not (layout.width == 2 and any(map(is_node, layout.first.cells))):
        data = _without_repeated_header(data, layout.first, delimiter)
    start = layout.first.end if header else layout.first.start
    table = parse(data, start, _shape(layout, delimiter, header, reading))
    graph = to_graph(table, reading, _sides(layout, header, opening))
    if layout.header is None and _looks_like_counts(layout.first, graph, len(table.columns[0])):
        log.warning(
            "%s was read as an edge. If it counts the nodes and edges, pass --header.",
            quote_line(data, layout.first.start),
        )
    return graph


def to_graph(
    table: Table,
    reading: Reading,
    sides: tuple[str, str] | None = None,
    every_node: pa.ChunkedArray | None = None,
) -> Graph:
    """`sides` are prefixes for the names at each end, where each end has ids of its own."""
    ends, count = table.columns[:2], len(table.columns[0])
    if not count:
        raise InputError("The file has no edges.")
    try:
        if sides:
            _refuse_nameless(table)
            ends = [
                pc.binary_join_element_wise(side, pc.utf8_trim(end, PADDING), ":")
                for side, end in zip(sides, ends, strict=True)
            ]
        nodes, indices = number_nodes(*ends, *([] if every_node is None else [every_node]))
    except pa.ArrowInvalid:
        require_utf8(table.data, table.start)
        raise
    if nodes.index_of("") is not None:
        _refuse_nameless(table)
    weights = None
    if reading.needs_weights:
        semicolons = table.delimiter == ";"
        weights = read_weights(table.columns[2], table.quote, reading, semicolons=semicolons)
    source, target = indices[:count], indices[count : 2 * count]
    return Graph.from_edges(
        len(nodes), source, target, weights, aggregate=reading.aggregate, nodes=nodes
    )


def _refuse_nameless(table: Table) -> None:
    one, other = (pc.equal(pc.utf8_trim(end, PADDING), "") for end in table.columns[:2])
    nameless = pc.or_(one, other).combine_chunks().cast(pa.uint8())
    rows = np.flatnonzero(values(nameless, np.uint8))
    if len(rows):
        raise InputError(
            f"{table.quote(int(rows[0]))} has no node at one end (such rows: {len(rows):,}). "
            "Fill it in, or remove the row."
        )


def _shape(layout: Layout, delimiter: str, header: bool, reading: Reading) -> Shape:
    wanted: tuple[int, ...] = layout.ends
    if layout.weight is not None and reading.needs_weights:
        wanted = (*wanted, layout.weight)
    return Shape(delimiter, layout.width, wanted, _least_width(layout, delimiter, header))


def _least_width(layout: Layout, delimiter: str, header: bool) -> int:
    """A short row is safe to read only where it is clear which cells it lacks."""
    if header and delimiter != WHITESPACE:
        return 2
    numbers = [is_number(row.cell(2)) for row in [layout.first, *layout.body] if row.cell(2)]
    if layout.width == 3 and 2 * sum(numbers) >= len(numbers):
        return 2
    # Rows that end in a delimiter are wider than they need to be.
    needed = max((len(row.cells) for row in layout.body if row.cells[-1]), default=2)
    return max(2, min(layout.width, needed))


def _is_node(data: bytes, layout: Layout, delimiter: str, name: str) -> bool:
    """Whether a row below the first, and not a copy of it, has `name` at either end."""
    first = layout.first
    others = (row for row in layout.body if row.cells != first.cells)
    if name and any(row.cell(column) == name for row in others for column in layout.ends):
        return True
    if not name or not layout.body or not _occurs(name, data, layout.body[-1].end):
        return False
    table = parse(data, layout.body[-1].end, Shape(delimiter, layout.width, layout.ends, 2))
    one, other = map(pc.ascii_trim_whitespace, table.columns)
    copies = pc.and_(
        pc.equal(one, first.cell(layout.ends[0])), pc.equal(other, first.cell(layout.ends[1]))
    )
    return bool(
        pc.any(pc.and_not(pc.or_(pc.equal(one, name), pc.equal(other, name)), copies)).as_py()
    )


def _occurs(text: str, data: bytes, start: int) -> bool:
    # Looking for one byte is many times faster than for a word, and often settles it.
    word = text.encode()
    return all(data.find(byte, start) >= 0 for byte in set(word)) and data.find(word, start) >= 0


def _looks_like_counts(first: Row, graph: Graph, row_count: int) -> bool:
    node_counts = (str(graph.node_count - less) for less in range(3))
    return row_count > 3 and any(first.cells == [n, str(row_count - 1)] for n in node_counts)


def _without_repeated_header(data: bytes, first: Row, delimiter: str) -> bytes:
    """Files joined end to end keep their headers."""
    if not all(_occurs(cell, data, first.end) for cell in first.cells):
        return data
    gap = r"[ \t]" if delimiter == WHITESPACE else re.escape(delimiter)
    cells = gap.join(f' *"?{re.escape(cell)}"? *' for cell in first.cells)
    pattern = f"\n(?:\ufeff)?{cells}$".encode()
    body, count = re.subn(pattern, b"\n", data[first.end - 1 :], flags=re.M)
    if count:
        log.warning("The header comes again among the edges (copies skipped: %d).", count)
    return data[: first.end - 1] + body


def _sides(layout: Layout, header: bool, opening: list[str]) -> tuple[str, str] | None:
    one, other = (columns.id_space(layout.first.cell(end)) if header else "" for end in layout.ends)
    if one != other:
        return one, other
    # KONECT numbers each side of a bipartite graph from 1.
    return ("left", "right") if opening and re.match(r"bip( |$)", opening[0]) else None
