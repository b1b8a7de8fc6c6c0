"""Reading a table or a list of edges, by the same rules as a file."""

from collections.abc import Callable
from datetime import date
from numbers import Integral
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError
from ...model.graph import Graph
from ...model.nodes import Nodes
from ..tables import headings, vocabulary
from ..tables.building import build
from ..tables.nodes import NamedNodes
from ..tables.plan import Plan, make_plan
from ..tables.reading import EdgeTable, Reading
from ..tables.typed import as_names, as_weights, sample_column, sampled_rows, typed_cells
from .columns import Cells, Frame, as_text, as_times, is_missing, time_for_each
from .objects import OwnNodes
from .weights import one_for_each

_WHOLE = slice(None)


def convert(frame: Frame, weights: Any, time: Any, reading: Reading) -> Graph:
    """Read a table with the `weights` and `time` arguments of a search function."""
    given = frame
    if isinstance(weights, str | Integral):
        weights = weight_column(frame, weights)
    elif weights is not None:
        frame = frame.with_column("", pa.chunked_array([one_for_each(weights, frame.length)]))
        weights = str(len(frame.headings))
    if isinstance(time, str | Integral):
        time = _time_column(given, time, weights, reading)
    elif time is not None:
        heading = "given time" if headings.match("time", frame.headings) else "time"
        frame, time = frame.with_column(heading, time_for_each(time, frame.length)), heading
    reading.projection = reading.projection.model_copy(update={"weight": weights, "time": time})
    graph = read(frame, reading)
    target = graph.columns["target"]
    if weights is None and time != "3" and given.headings == [""] * 3 and target == "column 2":
        reading.note(
            "The edges' third values were ignored. If they are weights, pass weights=True."
        )
    note_guessed_ends(frame, graph.columns, reading)
    return reading.finish(graph)


def note_guessed_ends(frame: Frame, columns: dict[str, str], reading: Reading) -> None:
    """A Python caller sees no summary that says which columns were read."""
    others = set(frame.headings) - set(columns.values()) - {""}
    if others and not headings.known_ends(frame.headings):
        source, target = columns["source"], columns["target"]
        reading.note(f"The nodes were taken from the columns {source!r} and {target!r}.")


def plan_for(frame: Frame, reading: Reading) -> Plan:
    if len(frame.headings) < 2:
        raise InputError(f"An edge needs two columns, and the table has {len(frame.headings)}.")
    reading.check_rows(frame.length)
    if frame.starts_with_ends and reading.options.source is None:
        reading.options = reading.options.model_copy(update={"source": "1", "target": "2"})
    rows = sampled_rows(frame.length)
    sample = [
        sample_column(position, heading, as_text(frame.cells(position, rows)))
        for position, heading in enumerate(frame.headings)
    ]
    return make_plan(sample, reading, "The table")


def read(frame: Frame, reading: Reading) -> Graph:
    plan = plan_for(frame, reading)
    columns = [frame.cells(field.position, _WHOLE) for field in plan.fields]
    own_nodes = _number_objects(columns, plan, reading)
    converted = [
        (as_times if field is plan.time else as_text)(column)
        for field, column in zip(plan.fields, columns, strict=True)
    ]
    cells = typed_cells(converted, plan)
    table = EdgeTable([cells], lambda row: f"The row at position {row:,}", own_nodes)
    return build(table, plan, reading)


def weight_column(frame: Frame, weights: str | Integral) -> str:
    """The heading, or the position from 1, that `weights` means."""
    names = frame.headings
    if weights is True:
        found = [name for name in names if vocabulary.WEIGHTS.intersection(headings.words(name))]
        return "weight" if "weight" in names else found[0] if len(found) == 1 else "3"
    return "3" if names == [""] * 3 and weights == "weight" else _chosen_column(frame, weights)


def _time_column(frame: Frame, time: str | Integral, weight: str | None, reading: Reading) -> str:
    """The heading, or the position from 1, that `time` means."""
    if time != "time" or any(frame.headings):
        return _chosen_column(frame, time)
    # Plain tuples have no names, so look for their dates, or else for the one value that is left.
    places = [str(at + 1) for at in range(len(frame.headings))]
    dated = [place for at, place in enumerate(places) if _has_dates(frame, at)]
    found = dated or [place for place in places[2:] if place != weight]
    if len(found) != 1:
        raise InputError(
            "The edges do not show which of their values is the time. Pass time= with its "
            "position from 1, or with one time for each edge."
        )
    if not dated:
        reading.note(f"The times were taken from column {found[0]}. To choose another, pass time=.")
    return found[0]


def _chosen_column(frame: Frame, choice: str | Integral) -> str:
    names = frame.headings
    if isinstance(choice, Integral) and str(choice) in names:
        return str(names.index(str(choice)) + 1)
    # In `(u, v, w)` triples, 2 can only count from 0, and mean the third value.
    return "3" if names == [""] * 3 and choice == 2 else str(choice)


def _has_dates(frame: Frame, position: int) -> bool:
    cells = frame.cells(position, sampled_rows(frame.length))
    if isinstance(cells, list):
        return any(isinstance(cell, date | np.datetime64) for cell in cells)
    return bool(pa.types.is_timestamp(cells.type) or pa.types.is_date(cells.type))


def _number_objects(columns: list[Cells], plan: Plan, reading: Reading) -> Callable[[Any], Nodes]:
    """Prepare the node columns, and return the function for `EdgeTable.own_nodes`.

    If the nodes are not all text or all whole numbers, their cells in `columns` are replaced by
    indices, and the caller's objects are kept in an `OwnNodes`.
    """
    ends = columns[: len(plan.ends)]
    kinds = {_kind(cells, field.label) for cells, field in zip(ends, plan.ends, strict=True)}
    if reading.options.bipartite or kinds == {str}:
        return NamedNodes
    if kinds == {int}:
        return integer_nodes
    coded = [_coded(cells, field.label) for cells, field in zip(ends, plan.ends, strict=True)]
    nodes = OwnNodes(name for names, _ in coded for name in names if name is not None)
    for at, (names, codes) in enumerate(coded):
        indices = pa.chunked_array([pa.array(map(nodes.index_of, names), pa.int32())])
        columns[at] = indices if codes is None else indices.take(codes)
    twins = (name for name in nodes.identities(range(len(nodes))) if not isinstance(name, str))
    if (twin := next((n for n in twins if nodes.index_of(str(n)) is not None), None)) is not None:
        reading.note(
            f"Some names look alike, such as {twin!r} and {str(twin)!r}. They are separate nodes. "
            "If they are meant to be one, give both columns the same type."
        )
    return lambda kept: OwnNodes(nodes.identities(list(map(int, kept.to_pylist()))), in_order=True)


def integer_nodes(names: pa.Array) -> Nodes:
    if pa.types.is_integer(names.type):
        return NamedNodes(names, as_text=False)
    # A column with gaps was read as text.
    return OwnNodes(map(int, names.to_pylist()), in_order=True)


def _coded(cells: Cells, label: str) -> tuple[list[Any], pa.ChunkedArray | None]:
    """Return a column's names as Python's values, and the index among them of each row's name.

    A missing name is None. If the indices are None, there is a name for each row.
    """
    kind = _kind(cells, label)
    if isinstance(cells, list):
        return cells, None
    if kind is object:
        return [None if is_missing(name) else name for name in cells.to_pylist()], None
    # Converting only the distinct names is several times quicker.
    plain = as_names(cells, label)
    distinct = plain.unique()
    names = [None if name == "" else kind(name) for name in distinct.to_pylist()]
    return names, pc.index_in(plain, distinct)


def _kind(cells: Cells, label: str) -> type:
    if isinstance(cells, list):
        return object
    kind = cells.type.value_type if pa.types.is_dictionary(cells.type) else cells.type
    if str(kind) in ("string", "large_string", "string_view"):
        return str
    if not pa.types.is_integer(kind) and not pa.types.is_floating(kind):
        return object
    numbers = as_weights(cells, label).drop_null()
    return int if pa.types.is_integer(as_names(numbers, label).type) else object
