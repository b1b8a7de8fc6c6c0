"""Reading a table with one edge a row: CSV, TSV or separated by whitespace."""

import re
from dataclasses import replace
from functools import cache, partial

import pyarrow.compute as pc

from ...model.graph import Graph
from ...options.file import WHITESPACE
from ..tables import headings
from ..tables.building import build
from ..tables.cells import is_number
from ..tables.plan import Field, Plan
from ..tables.reading import EdgeTable, Reading
from . import neo4j_exports
from .text.comments import sounds_like_header
from .text.delimited import Table, Text, occurs
from .text.header import has_header
from .text.layout import Layout, find_layout, is_apoc
from .text.parsing import RowFormat
from .text.sample import Row


def read(text: Text, first_rows: list[Row], reading: Reading) -> Graph:
    layout = find_layout(text, first_rows, reading)
    table, plan = table_in(text, layout, reading)
    rows = replace(rows_of(table, plan), rename=neo4j_exports.renaming(table, layout, reading))
    graph = build(rows, plan, reading)
    if layout.header is None and _looks_like_counts(layout.first, graph):
        line = text.head.quote(layout.first.start)
        reading.note(
            f"{line} was read as an edge. If it counts the nodes and edges, pass --header."
        )
    return graph


def rows_of(table: Table, plan: Plan) -> EdgeTable:
    # Semicolon-separated files often have a decimal comma, where 1.234 means 1234.
    prefers_point = table.text.delimiter != ";"
    return EdgeTable(map(plan.cells_of, table.batches()), table.locate, prefers_point=prefers_point)


def table_in(text: Text, layout: Layout, reading: Reading) -> tuple[Table, Plan]:
    first, is_node = layout.first, cache(partial(_is_node, text, layout))
    header = has_header(text.head, layout, is_node, reading)
    plan = layout.plan if header else _without_headings(layout.plan, first)
    plan = replace(plan, sides=_sides(layout, header, text.opening))
    wanted = tuple(field.position for field in plan.fields)
    may_be_edge = header and layout.width == 2 and any(map(is_node, first.cells))
    table = Table(
        text,
        first.end if header else first.start,
        RowFormat(
            text.delimiter, layout.width, wanted, _least_width(layout, text.delimiter, header)
        ),
        header=first if header and not may_be_edge else None,
        is_sparse=is_apoc(first.cells),
    )
    return table, plan


def _without_headings(plan: Plan, first: Row) -> Plan:
    """Rename the plan's fields to "column 1" and so on, for a file that has no header.

    The plan was made before that was known, so its labels may be cells of the first edge.
    """

    def numbered(field: Field) -> Field:
        is_cell = not field.pattern and field.label.startswith(first.cell(field.position))
        return replace(field, label=f"column {field.position + 1}") if is_cell else field

    ends, via = tuple(map(numbered, plan.ends)), tuple(map(numbered, plan.via))
    weight, time = (field and numbered(field) for field in (plan.weight, plan.time))
    return replace(plan, ends=ends, weight=weight, via=via, time=time)


def _least_width(layout: Layout, delimiter: str, header: bool) -> int:
    """Return the fewest cells that a row may have.

    A short row is accepted only if it is clear which cells it lacks: under a header, or when the
    only other column is a weight.
    """
    if header and delimiter != WHITESPACE:
        return 2
    numbers = [is_number(row.cell(2)) for row in [layout.first, *layout.body] if row.cell(2)]
    if layout.width == 3 and 2 * sum(numbers) >= len(numbers):
        return 2
    # Do not count the empty last cell of a row that ends in a delimiter.
    needed = max((len(row.cells) for row in layout.body if row.cells[-1]), default=2)
    return max(2, min(layout.width, needed))


def _is_node(text: Text, layout: Layout, name: str) -> bool:
    """Whether `name` is at either end of a later row. Copies of the first row do not count."""
    first = layout.first
    others = (row for row in layout.body if row.cells != first.cells)
    if name and any(row.cell(column) == name for row in others for column in layout.ends):
        return True
    # If the first row sounds like a header, search only the start of the file.
    is_heading = sounds_like_header(first.cells)
    blocks = [text.head] if is_heading else text.blocks()
    if not name or not any(
        occurs(name, b.data, 0 if b.lines_before else first.end) for b in blocks
    ):
        return False
    table = Table(text, first.end, RowFormat(text.delimiter, layout.width, layout.ends, 2))
    for batch in table.batches():
        one, other = map(pc.ascii_trim_whitespace, batch)
        copies = pc.and_(*map(pc.equal, (one, other), map(first.cell, layout.ends)))
        if pc.any(pc.and_not(pc.or_(pc.equal(one, name), pc.equal(other, name)), copies)).as_py():
            return True
        if is_heading:
            break
    return False


def _looks_like_counts(first: Row, graph: Graph) -> bool:
    """Whether the first row gives the numbers of nodes and edges, as `34 78` may."""
    row_count = graph.edge_count + graph.parallel_edges_merged + graph.self_loops_dropped
    node_counts = (str(graph.node_count - less) for less in range(3))
    return row_count > 3 and any(first.cells == [n, str(row_count - 1)] for n in node_counts)


def _sides(layout: Layout, header: bool, opening: list[str]) -> tuple[str, str] | None:
    """Return a prefix for each end's names, if the file shows that their ids are separate."""
    if layout.plan.via:
        return None
    one, other = (
        headings.id_space(layout.first.cell(end)) if header else "" for end in layout.ends
    )
    if one != other:
        return one, other
    # KONECT numbers each side of a bipartite graph from 1.
    return ("left", "right") if opening and re.match(r"bip( |$)", opening[0]) else None
