"""Reading text with many edges a line: an adjacency list, Cytoscape's SIF, or a matrix."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

import pyarrow as pa

from ...errors import InputError
from ...model.graph import Graph
from ...options.file import WHITESPACE
from ..arrow import from_texts
from ..tables import headings
from ..tables.building import build
from ..tables.cells import Column, is_number
from ..tables.ends import is_triple
from ..tables.plan import Field, Plan
from ..tables.reading import EdgeTable, Reading
from .content import Block
from .text.comments import sounds_like_header
from .text.delimited import Text
from .text.sample import SAMPLE_ROWS, Row, all_rows

_BATCH_EDGES = 1 << 18
_TOTALS = ("all", "sum", "total", "grand total")
_ZERO = re.compile(r"(?:[-+]?0+(?:[.,]0*)?(?:e[-+]0+)?|nan?)?", re.I)


@dataclass(frozen=True)
class Form:
    name: str
    # Returns a row's edges, each as two names followed, in a matrix, by the entry. Raises
    # ValueError for a bad row.
    edges_of: Callable[[list[str]], Iterable[tuple[str, ...]]]
    # A matrix's first row, which names its columns.
    header: Row | None = None
    # Whether the rows and the columns may be different kinds of thing.
    has_sides: bool = False


def _adjacent(cells: list[str], first: int = 1) -> Iterable[tuple[str, ...]]:
    return ((cells[0], other) for other in cells[first:] if other)


def _interacting(cells: list[str]) -> Iterable[tuple[str, ...]]:
    if len(cells) > 1 and cells[1] and not any(cells[2:]):
        raise ValueError("has a type of interaction, and no node after it")
    return _adjacent(cells, 2)


ADJACENCY_LIST = Form("an adjacency list", _adjacent)
SIF = Form("Cytoscape's SIF", _interacting)


def recognise(rows: list[Row], delimiter: str, suffix: str) -> Form | None:
    """Return the file's form if it has many edges a line, or None if it has one edge a row.

    The values decide where they leave no doubt, and otherwise the file's suffix does.
    """
    if suffix == ".adjlist":
        return ADJACENCY_LIST
    if form := _matrix(rows):
        return form
    table = [row.cells[: row.filled] for row in rows]
    if not all(map(all, table)) or _has_header(rows):
        return None
    if _is_sif(table, delimiter, suffix):
        return SIF
    return ADJACENCY_LIST if _is_adjacency_list(table, delimiter) else None


def read(text: Text, form: Form, reading: Reading) -> Graph:
    reading.refuse_time(f"The file is {form.name}, which")
    weight = reading.projection.weight
    if weight is not None and form.header is None:
        raise InputError(f"The file is {form.name}, which has no weights. Leave out --weight.")
    if weight is not None and weight.casefold() not in ("3", "weight", "value"):
        raise InputError(f"A matrix's values are --weight 'value', not {weight!r}.")
    labels = ("row", "column") if form.header else ("column 1", "the later columns")
    plan = Plan(
        (Field(0, labels[0]), Field(1, labels[1])),
        Field(2, "value") if reading.needs_weights else None,
    )

    def batches() -> Iterator[list[pa.ChunkedArray]]:
        edges = (edge for _, _, edge in _edges(text, form))
        while batch := list(islice(edges, _BATCH_EDGES)):
            columns = list(zip(*batch, strict=True))[: len(plan.fields)]
            yield [pa.chunked_array([from_texts(column)]) for column in columns]

    def locate(edge: int) -> str:
        block, row, _ = next(islice(_edges(text, form), edge, None))
        return block.quote(row.start)

    reading.note(f"The file was read as {form.name}.")
    if form.has_sides and not reading.options.bipartite:
        reading.note(
            "A row and a column with one name are one node. To keep them apart, pass --bipartite."
        )
    rows = EdgeTable(
        batches(),
        locate,
        is_matrix=bool(form.header) and not reading.options.bipartite,
        prefers_point=text.delimiter != ";",
    )
    return build(rows, plan, reading)


def _edges(text: Text, form: Form) -> Iterator[tuple[Block, Row, tuple[str, ...]]]:
    for block in text.blocks():
        block.require_utf8()
        start = 0
        try:
            for row in all_rows(block.data, text.delimiter):
                start = row.start
                if any("\n" in cell for cell in row.cells):
                    raise ValueError("opens a quote that does not close")
                if form.header is None or block.lines_before or row.start > form.header.start:
                    yield from ((block, row, edge) for edge in form.edges_of(row.cells))
                start = row.end
        except (ValueError, csv.Error) as error:
            problem = "opens a quote that does not close" if type(error) is csv.Error else error
            raise InputError(
                f"{block.quote(start)} {problem}, so it is not {form.name}. Correct it."
            ) from None


def _has_header(rows: list[Row]) -> bool:
    second = rows[0].cell(1)
    heads_types = headings.is_relation(second) and all(row.cell(1) != second for row in rows[1:])
    return heads_types or any(headings.known_ends(row.cells) for row in rows[:10])


def _is_adjacency_list(table: list[list[str]], delimiter: str) -> bool:
    """Whether the rows look like `node,neighbour,neighbour,...`.

    That takes a different first cell in each row, rows of many lengths, and later cells that hold
    the same names as the first two.
    """
    heads, widths = {cells[0] for cells in table}, Counter(map(len, table[1:]))
    # If spaces separate the cells, uneven rows may just be names of several words.
    may_be_words = delimiter == WHITESPACE and not all(map(str.isdigit, heads))
    if may_be_words or len(widths) < 3 or 4 * max(widths.values()) > 3 * len(table):
        return False
    if not len(heads) == len(table) > 4 or sounds_like_header(table[0]):
        return False
    names = Column(0, "", [cell for cells in table for cell in cells[:2]])
    later = Column(2, "", [cell for cells in table for cell in cells[2:]])
    return later.kind == names.kind and 4 * len(later.values & names.values) > len(later.values)


def _is_sif(table: list[list[str]], delimiter: str, suffix: str) -> bool:
    """Whether the rows look like SIF, where `a pp b c` joins a to b and to c.

    Without the .sif suffix, some rows must differ from plain triples, by having more nodes or only
    one.
    """
    if any(len(cells) == 2 for cells in table):
        return False
    if suffix == ".sif":
        return True
    # Allow for a few uneven rows, since any table may have titles above it.
    commonest = max(Counter(map(len, table[1:])).values(), default=0)
    is_uneven = commonest < len(table) - 3 or len(table[-1]) == 1
    if not is_uneven or delimiter not in ("\t", WHITESPACE):
        return False
    rows = [cells for cells in table if len(cells) > 2]
    first, middle = (Column(at, "", [cells[at] for cells in rows]) for at in (0, 1))
    last = Column(2, "", [cell for cells in rows for cell in cells[2:]])
    # A number after the third cell is more likely a weight than a node.
    has_weights = first.kind != "integer" and any(is_number(c) for row in rows for c in row[3:])
    return len(rows) > 1 and not has_weights and is_triple(first, middle, last)


def _matrix(rows: list[Row]) -> Form | None:
    """Return the form of a matrix if the rows are one, or else None.

    An adjacency matrix is a square of numbers, with the same names along its top and down its left
    side. A cross table has other names at its left, and is known by its many zeros.
    """
    header, *body = rows
    names = header.cells[1 : None if header.cells[-1] else -1]
    is_square = len(body) == min(len(names), SAMPLE_ROWS - 1) > 1
    is_named = is_square and {row.cell(0) for row in body} <= set(names)
    # The header `,0,1,2` is also what pandas writes above a table of edges.
    is_tiny = len(names) < 4 and all(map(is_number, names))
    if is_tiny or is_number(header.cell(0)) or not _are_entries(body, 1):
        is_named = is_crossed = False
    else:
        is_crossed = not is_named and _is_cross_table(header, names, body)
    if not is_named and not is_crossed:
        _refuse_bare_matrix(rows)
        return None
    total = names[-1] if names[-1].casefold() in _TOTALS else None

    def entries(cells: list[str]) -> Iterable[tuple[str, ...]]:
        if len(cells) != len(header.cells):
            raise ValueError(f"has {len(cells) - 1} entries under {len(names)} names")
        pairs = zip(names[: -1 if total else None], cells[1:], strict=False)
        filled = (pair for pair in pairs if cells[0] != total and not _ZERO.fullmatch(pair[1]))
        return ((cells[0], *pair) for pair in filled)

    name = "a cross table" if is_crossed else "an adjacency matrix"
    return Form(name + f" with totals under {total!r}" * bool(total), entries, header, is_crossed)


def _is_cross_table(header: Row, names: list[str], body: list[Row]) -> bool:
    are_distinct = len({row.cell(0) for row in body}) == len(body) and len({*names}) == len(names)
    if not are_distinct or min(len(names), len(body)) < 3 or sounds_like_header(header.cells):
        return False
    zeros = [sum(bool(_ZERO.fullmatch(r.cell(at + 1))) for r in body) for at in range(len(names))]
    # In a table of edges, one of the first two would be a column of nodes, with hardly a zero.
    return 3 * sum(zeros) > len(names) * len(body) and 8 * min(zeros[:2]) > len(body)


def _refuse_bare_matrix(rows: list[Row]) -> None:
    for top, left in ((0, 0), (1, 0), (1, 1)):
        body = rows[top:]
        size = len(rows[-1].cells) - left
        if size < 4 or len(body) != min(size, SAMPLE_ROWS - top) or not _are_entries(body, left):
            continue
        square = [[row.cell(left + at) for at in range(len(body))] for row in body]
        is_symmetric = square == list(map(list, zip(*square, strict=True)))
        if is_symmetric or all(_ZERO.fullmatch(cells[at]) for at, cells in enumerate(square)):
            raise InputError(
                "The file looks like an adjacency matrix without the same names above it and at "
                "its left. Add them, or save it as Matrix Market. If each row is an edge, name "
                "its columns with --source and --target."
            )


def _are_entries(rows: list[Row], left: int) -> bool:
    cells = {cell for row in rows for cell in row.cells[left:]}
    return all(is_number(cell) or _ZERO.fullmatch(cell) for cell in cells)
