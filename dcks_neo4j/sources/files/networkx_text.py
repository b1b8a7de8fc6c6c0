"""Reading the edge lists and adjacency lists of networkx, which quote nothing."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from ...model.graph import Graph
from ..arrow import from_numpy, mask, matches, where
from ..tables.building import build
from ..tables.cells import Column
from ..tables.plan import make_plan
from ..tables.reading import EdgeTable, Reading
from .content import Block, Content
from .text.delimited import Text
from .text.sample import all_rows

ADJACENCY_PREAMBLE = re.compile(rb"#.*\n# GMT .*\n#.*\n")

# Matches a first edge such as `a b {'weight': 2}`, and captures its delimiter.
_FIRST_EDGE = re.compile(
    rb"(?:#[^\n{]*\n|\n)*+(?!\")"
    rb"(?:[^\n{]+ [^\n{]*[^\n{,;|\t]( )|[^\n{,]+,[^\n{,]+(,)|[^\n{;]+;[^\n{;]+(;))\{(?:'.*)?\} *$",
    re.M,
)
_SPLIT_NAMES = (
    "names contain the delimiter, which networkx does not quote. Write the file again with "
    "another, such as delimiter='\\t'."
)


def delimiter_of_edge_list(head: bytes) -> str | None:
    edge = _FIRST_EDGE.match(head)
    return b"".join(edge.groups(b"")).decode() if edge else None


def read_edge_list(content: Content, delimiter: str, reading: Reading) -> Graph:
    def parsed() -> Iterator[tuple[Block, np.ndarray, list[pa.Array]]]:
        return ((block, *_split(block, delimiter)) for block in content.blocks())

    def locate(row: int) -> str:
        for block, lines, _ in parsed():
            if row < len(lines):
                return _quote(block, lines[row])
            row -= len(lines)
        return "A row"

    sample = [cells[:2000].to_pylist() for cells in next(parsed())[2]]
    columns = list(map(Column, range(3), ("source", "target", "attributes"), sample))
    plan = make_plan(columns, reading, "The file")
    batches = (
        plan.cells_of([pa.chunked_array([cells[field.position]]) for field in plan.fields])
        for _, _, cells in parsed()
    )
    return build(EdgeTable(batches, locate), plan, reading)


def check_adjacency_list(text: Text) -> None:
    """Refuse an adjacency list from networkx that would be misread.

    networkx starts a line for every node. So a neighbour that starts no line shows that the file is
    cut short, or that a name contains the delimiter.
    """
    if re.search(rb"^\S+ \{.*\}$", text.head.data, re.M):
        raise InputError(
            "The file is a multiline adjacency list of networkx. Write it with write_edgelist or "
            "write_graphml."
        )
    heads, neighbours = set[str](), set[str]()
    for block in text.blocks():
        for row in all_rows(block.data.replace(b'"', b"'"), text.delimiter):
            heads.add(row.cell(0))
            neighbours.update(islice(row.cells, 1, None))
    if strays := neighbours - heads:
        raise InputError(
            f"{min(strays)!r} has no line of its own, so the file is cut short, or {_SPLIT_NAMES}"
        )


def _split(block: Block, delimiter: str) -> tuple[np.ndarray, list[pa.Array]]:
    """Return the indices of the lines that hold edges, and three columns of their cells.

    The columns are the source, the target and the dictionary of attributes.
    """
    block.require_utf8()
    bounds = from_numpy(np.array([0, len(block.data)], np.int32)).buffers()[1]
    whole = pa.Array.from_buffers(pa.string(), 1, [None, bounds, pa.py_buffer(block.data)])
    lines = pc.ascii_trim_whitespace(pc.split_pattern(whole, "\n").flatten())
    kept = ~matches(lines, r"^$|^[#%][^{]*$|^[#%] ")
    numbers = np.flatnonzero(kept)
    # Append two delimiters, so that an edge without a dictionary also splits in three.
    padded = pc.binary_replace_slice(where(lines, kept), 1 << 30, 1 << 30, delimiter * 2)
    parts = pc.split_pattern(padded, delimiter, max_splits=2)
    cells = [pc.list_flatten(pc.list_slice(parts, at, at + 1)) for at in range(3)]
    cells[2] = pc.ascii_trim(cells[2], delimiter)
    is_whole = mask(pc.starts_with(cells[2], "{")) | ~mask(pc.binary_length(cells[2]).cast("bool"))
    if not is_whole.all():
        line = _quote(block, numbers[is_whole.argmin()])
        raise InputError(f"{line} has more than two names before its attributes: {_SPLIT_NAMES}")
    return numbers, cells


def _quote(block: Block, line: int) -> str:
    return block.quote(block.offset_of(block.lines_before + int(line) + 1))
