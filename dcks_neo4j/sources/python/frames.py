"""Reading a table or a list of edges, by the same rules as a file."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import chain
from numbers import Integral
from typing import Any

import numpy as np
import pyarrow as pa

from ...errors import InputError
from ...model.graph import Graph
from ...model.nodes import Nodes
from ...options import FileOptions, Projection
from ..tables import headings, vocabulary
from ..tables.building import build
from ..tables.nodes import NamedNodes
from ..tables.plan import Plan, make_plan
from ..tables.reading import EdgeTable, Reading
from ..tables.typed import as_names, sample_column, sampled_rows, typed_cells
from .columns import Cells, Frame, as_frame, as_text, is_missing
from .objects import OwnNodes
from .weights import one_for_each

_WHOLE = slice(None)
_WHERE_KEYWORDS_GO = " read_graph takes a table, and such keywords."


def convert(table: Any, weights: Any) -> Graph:
    """Read a table that was passed straight to a search function.

    Such a function has only the `weights` keyword, so messages about other options point to
    `read_graph`.
    """
    frame = as_frame(table)
    if weights is not None and not isinstance(weights, str | Integral):
        frame, weights = _with_column(frame, one_for_each(weights, frame.length))
    projection = Projection(weight=None if weights is None else _weight_column(frame, weights))
    try:
        graph = _read(frame, Reading(FileOptions(), projection))
    except InputError as error:
        message = str(error).replace("--weight ", "weights=").replace("weights=is", "weights is")
        raise InputError(message + _WHERE_KEYWORDS_GO * ("--" in message)) from None
    notes = [note + _WHERE_KEYWORDS_GO * ("--" in note) for note in graph.notes]
    if weights is None and frame.headings == [""] * 3 and graph.columns["target"] == "column 2":
        notes.append(
            "The edges' third values were ignored. If they are weights, pass weights=True."
        )
    # Note which columns were guessed, since a Python caller sees no summary that says so.
    others = set(frame.headings) - set(graph.columns.values()) - {""}
    if others and not headings.known_ends(frame.headings):
        source, target = graph.columns["source"], graph.columns["target"]
        notes.append(f"The nodes were taken from the columns {source!r} and {target!r}.")
    return replace(graph, notes=tuple(notes))


def read_table(table: Any, options: FileOptions, projection: Projection) -> Graph:
    for flag in ("header", "delimiter", "encoding", "comments", "key"):
        if getattr(projection if flag == "key" else options, flag) is not None:
            raise InputError(f"{flag} is for a file, and has no meaning for a table.")
    return _read(as_frame(table), Reading(options, projection))


def _with_column(frame: Frame, weights: Any) -> tuple[Frame, str]:
    width = len(frame.headings)

    def cells(position: int, rows: Any) -> Cells:
        return (
            pa.chunked_array([weights[rows]]) if position == width else frame.cells(position, rows)
        )

    return Frame([*frame.headings, ""], frame.length, cells), str(width + 1)


def _weight_column(frame: Frame, weights: str | int) -> str:
    """The heading, or the position from 1, that `weights` means."""
    names = frame.headings
    if weights is True:
        found = [name for name in names if vocabulary.WEIGHTS.intersection(headings.words(name))]
        return "weight" if "weight" in names else found[0] if len(found) == 1 else "3"
    if isinstance(weights, Integral) and str(weights) in names:
        return str(names.index(str(weights)) + 1)
    # For `(u, v, w)` triples, "weight" and 2 (counting from 0) can only mean the third value.
    return "3" if names == [""] * 3 and weights in ("weight", 2) else str(weights)


def _read(frame: Frame, reading: Reading) -> Graph:
    if len(frame.headings) < 2:
        raise InputError(f"An edge needs two columns, and the table has {len(frame.headings)}.")
    reading.check_rows(frame.length)
    rows = sampled_rows(frame.length)
    sample = [
        sample_column(position, heading, as_text(frame.cells(position, rows)))
        for position, heading in enumerate(frame.headings)
    ]
    plan = make_plan(sample, reading, "The table")
    columns = [frame.cells(field.position, _WHOLE) for field in plan.fields]
    own_nodes = _number_objects(columns, plan, reading)
    cells = typed_cells(list(map(as_text, columns)), plan)
    table = EdgeTable([cells], lambda row: f"The row at position {row:,}", own_nodes)
    return reading.finish(build(table, plan, reading))


def _number_objects(columns: list[Cells], plan: Plan, reading: Reading) -> Callable[[Any], Nodes]:
    """Prepare the node columns, and return the function for `EdgeTable.own_nodes`.

    If the nodes are not all text or all whole numbers, their cells in `columns` are replaced by
    indices, and the caller's objects are kept in an `OwnNodes`.
    """
    ends = columns[: len(plan.ends)]
    kinds = {_kind(cells, field.label) for cells, field in zip(ends, plan.ends, strict=True)}
    if reading.options.bipartite or kinds in ({str}, {int}):
        return partial(NamedNodes, as_text=False)
    names = [cells if isinstance(cells, list) else cells.to_pylist() for cells in ends]
    nodes = OwnNodes(chain.from_iterable(names))
    for at, each in enumerate(names):
        missing = [is_missing(name) for name in each]
        columns[at] = pa.chunked_array(
            [pa.array(nodes.indices(each), mask=np.array(missing, bool))]
        )
    twins = (name for name in nodes.identities(range(len(nodes))) if not isinstance(name, str))
    if (twin := next((n for n in twins if nodes.index_of(str(n)) is not None), None)) is not None:
        reading.note(
            f"Some names look alike, such as {twin!r} and {str(twin)!r}. They are separate nodes. "
            "If they are meant to be one, give both columns the same type."
        )
    return lambda _: nodes


def _kind(cells: Cells, label: str) -> type:
    if isinstance(cells, list):
        return object
    kind = cells.type.value_type if pa.types.is_dictionary(cells.type) else cells.type
    if str(kind) in ("string", "large_string", "string_view"):
        return str
    is_number = pa.types.is_integer(kind) or pa.types.is_floating(kind)
    return int if is_number and pa.types.is_integer(as_names(cells, label).type) else object
