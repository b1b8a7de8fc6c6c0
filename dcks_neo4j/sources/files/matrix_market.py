"""Reading a Matrix Market file as a graph: each stored entry is an edge."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from ...model.graph import Graph
from ...options.file import WHITESPACE
from ..arrow import chunks, from_numpy, mask, values
from ..tables.building import build, merge
from ..tables.coding import are_plain_integers
from ..tables.nodes import NamedNodes
from ..tables.plan import Field, Plan
from ..tables.reading import EdgeTable, Reading
from ..tables.rows import gather
from .content import Content
from .text.delimited import Table, Text
from .text.parsing import RowFormat

_BANNER = re.compile(rb"\s*%+ ?MatrixMarket(.*)", re.I)
_SIZE = re.compile(rb"\s*(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*(?:\n|\Z)")
_WEIGHT_NAMES = ("3", "weight", "value")


def recognise(head: bytes, suffix: str) -> bool:
    return bool(_BANNER.match(head)) or suffix == ".mtx"


def read(content: Content, reading: Reading) -> Graph:
    reading.refuse_columns("A Matrix Market file")
    reading.refuse_time("A Matrix Market file")
    banner = _BANNER.match(content.head)
    kind = banner[1].lower().split() if banner else []
    if b"array" in kind or (b"complex" in kind and reading.needs_weights):
        raise InputError(
            "Line 1 declares a dense or complex matrix. Save it in coordinate format, with real "
            "values or none."
        )
    text = Text(content, WHITESPACE, reading, comments=True)
    data = text.head.data
    size = _SIZE.match(data)
    if not size:
        raise InputError(
            f"{text.head.quote(len(data) - len(data.lstrip()))} should give the matrix's rows, "
            "columns and entries. Add that line, as Matrix Market requires."
        )
    height, breadth, entries = map(int, size.groups())
    reading.check_rows(entries)
    width = len(re.compile(rb"\s*(.*)").findall(data[size.end() : size.end() + 4096])[0].split())
    width = max(width, 3 if {b"real", b"integer"}.intersection(kind) else 2)
    plan = Plan((Field(0, "row"), Field(1, "column")), _weight(width, reading))
    table = Table(text, size.end(), RowFormat(WHITESPACE, width, (0, 1, 2)[: len(plan.fields)], 2))
    promise = text.head.quote(size.start(1))
    rows = EdgeTable(_checked(table, (height, breadth), entries, promise), table.locate)
    if height != breadth or reading.options.bipartite:
        return build(rows, replace(plan, sides=("row", "column")), reading)
    reading.check_declared_nodes(height, room_for=2 * entries)
    gathered = gather(rows, plan, reading)
    ends, weights = gathered.ends, gathered.weights
    source, target = (
        end.renumbered(values(end.names, np.int64).astype(np.int32) - 1) for end in ends
    )
    nodes = NamedNodes(from_numpy(np.arange(1, height + 1, dtype=np.int32)))
    return replace(merge(height, nodes, source, target, weights, reading), columns=plan.labels)


def _weight(width: int, reading: Reading) -> Field | None:
    weight = reading.projection.weight
    if weight is None:
        return None
    if width < 3:
        raise InputError("The matrix is a pattern, with no values. Leave out --weight.")
    if weight.casefold() not in _WEIGHT_NAMES:
        raise InputError(f"A matrix's values are --weight 3, not {weight!r}.")
    return Field(2, "value") if reading.needs_weights else None


def _checked(
    table: Table, limits: tuple[int, int], entries: int, promise: str
) -> Iterator[list[pa.ChunkedArray]]:
    count = 0
    for batch in table.batches():
        for cells, limit, side in zip(batch, limits, ("rows", "columns"), strict=False):
            outside = np.concatenate([[], *(_is_outside(part, limit) for part in chunks(cells))])
            if outside.any():
                raise InputError(
                    f"{table.locate(count + int(outside.argmax()))} is outside the matrix, whose "
                    f"{side} run from 1 to {limit:,}. Correct it, or the line that gives the size."
                )
        count += len(batch[0])
        yield batch
    if count != entries:
        raise InputError(
            f"{promise} promises {entries:,} entries, and the file has {count:,}. If it was cut "
            "short, fetch it again."
        )


def _is_outside(cells: pa.Array, limit: int) -> np.ndarray:
    if not are_plain_integers(cells):
        return ~mask(pc.match_substring_regex(cells, r"^[1-9][0-9]{0,17}$"))
    numbers = values(cells.cast(pa.int64()), np.int64)
    return (numbers < 1) | (numbers > limit)
