"""Reads a Spark DataFrame of edges."""

import pickle
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from typing import Any

import pyarrow as pa

from ..errors import InputError
from ..model.nodes import Nodes
from ..options import FileOptions, Projection
from ..sources.python import frames
from ..sources.python.columns import as_frame
from ..sources.python.objects import OwnNodes
from ..sources.tables.nodes import NamedNodes
from ..sources.tables.plan import Plan
from ..sources.tables.reading import EdgeTable, Reading
from ..sources.tables.typed import typed_cells
from .cluster import Cluster, Rdd
from .failures import yielding_errors
from .holding import HeldGraph
from .named_rows import NamedBatch, named_batches
from .tables import OwnNames, hold_table

_SAMPLED_ROWS = 20_000
_ROWS_AT_ONCE = 1 << 19


def hold_frame(cluster: Cluster, frame: Any, weights: Any, projection: Projection) -> HeldGraph:
    """Read a caller's DataFrame. `weights` is the argument of a search function."""
    sample = sample_of(cluster, frame)
    weight = None if weights is None else frames.weight_column(sample, weights)
    reading = Reading(FileOptions(), projection.model_copy(update={"weight": weight}))
    plan = frames.plan_for(sample, reading)
    frames.note_guessed_ends(sample, plan.labels, reading)
    own_names = _own_names([frame.schema[end.position].dataType for end in plan.ends], plan)
    return hold_table(
        cluster, frame_batches(frame, plan, reading, own_names), plan, reading, own_names
    )


def sample_of(cluster: Cluster, frame: Any) -> frames.Frame:
    plain = _by_position(frame.limit(_SAMPLED_ROWS))
    texts = plain.select([plain[name].cast("string") for name in plain.columns])
    rows = cluster.run("sampling the table", texts.toArrow)
    if not len(rows):
        raise InputError("There are no edges.")
    return as_frame(rows.rename_columns(frame.columns))


def frame_batches(frame: Any, plan: Plan, reading: Reading, own_names: OwnNames | None) -> Rdd:
    plain = _by_position(frame)
    wanted = plain.select(
        [plain[each.position].alias(f"f{at}") for at, each in enumerate(plan.fields)]
    )
    read = partial(yielding_errors, partial(_read_arrow, plan, reading, own_names))

    def pickled(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
        for batch in read(batches):
            yield pa.record_batch({"batch": pa.array([pickle.dumps(batch)], pa.binary())})

    # The rows of a DataFrame reach Python quickly only as Arrow, and only within a DataFrame.
    return wanted.mapInArrow(pickled, "batch binary").rdd.map(lambda row: pickle.loads(row[0]))


def _by_position(frame: Any) -> Any:
    """A column's own name may be repeated, or hold a dot."""
    return frame.toDF(*(f"c{at}" for at in range(len(frame.columns))))


def _read_arrow(
    plan: Plan, reading: Reading, own_names: OwnNames | None, batches: Iterator[pa.RecordBatch]
) -> Iterator[NamedBatch]:
    cells = (typed_cells(table.columns, plan) for table in _in_tables(batches))
    return named_batches(EdgeTable(cells, lambda _: "A row", own_names), plan, reading)


def _in_tables(batches: Iterator[pa.RecordBatch]) -> Iterator[pa.Table]:
    """Spark's batches are so small that the work on each would be mostly overhead."""
    waiting: list[pa.RecordBatch] = []
    for batch in batches:
        waiting.append(batch)
        if len(waiting) * len(batch) >= _ROWS_AT_ONCE:
            yield pa.Table.from_batches(waiting).combine_chunks()
            waiting = []
    if waiting:
        yield pa.Table.from_batches(waiting).combine_chunks()


def _own_names(types: list[Any], plan: Plan) -> OwnNames:
    """What turns the sorted names back into values of the DataFrame's own type."""
    kinds = {_KINDS.get(each.typeName()) for each in types}
    if kinds == {frames.integer_nodes, _float_nodes}:  # as pandas makes of integers with gaps
        return _float_nodes
    scales = {getattr(each, "scale", 0) for each in types}  # 7.0 and 7.00 would be two nodes
    if len(kinds) > 1 or len(scales) > 1 or (kind := kinds.pop()) is None:
        ends = (
            f"{end.label!r} is {t.simpleString()}" for end, t in zip(plan.ends, types, strict=True)
        )
        raise InputError(
            f"The ids at both ends must be text, or numbers of one kind, but {' and '.join(ends)}. "
            "Cast both columns to string or to long."
        )
    return kind


def _float_nodes(names: pa.Array) -> Nodes:
    numbers = map(float, names.to_pylist())
    return OwnNodes((int(each) if each.is_integer() else each for each in numbers), in_order=True)


def _decimal_nodes(names: pa.Array) -> Nodes:
    return OwnNodes(map(Decimal, names.to_pylist()), in_order=True)


_KINDS: dict[str, OwnNames] = {
    **dict.fromkeys(("byte", "short", "integer", "long"), frames.integer_nodes),
    **dict.fromkeys(("string", "varchar", "char"), NamedNodes),
    **dict.fromkeys(("float", "double"), _float_nodes),
    "decimal": _decimal_nodes,
}
