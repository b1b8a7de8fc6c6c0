"""What is passed along while a table is read: its rows, the options, the limits and the notes."""

from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace

import pyarrow as pa

from ...errors import InputError
from ...model.graph import Graph
from ...model.nodes import Nodes
from ...options import FileOptions, Projection
from ..rules.amounts import Locate
from ..rules.leaving_out import leave_out
from ..rules.times import check_time_format

MOST_ROWS = 200_000_000


@dataclass(frozen=True)
class EdgeTable:
    """The chosen columns of a table, a batch of rows at a time."""

    # In the order of `Plan.fields`. Cells are text, with "" for a missing one, or else numbers.
    batches: Iterable[list[pa.ChunkedArray]]
    locate: Locate
    # Takes the sorted names, and returns nodes that keep a Python caller's own values. If this is
    # None, the names are treated as a file's text, and tidied.
    own_nodes: Callable[[pa.Array], Nodes] | None = None
    # Takes the distinct cells of each end, and returns the node names to use in their place.
    rename: Callable[[list[pa.Array]], list[pa.Array]] | None = None
    # Whether the rows are a matrix's entries. If it is symmetric, each edge counts only once.
    is_matrix: bool = False
    # Whether to read `1.234` with a decimal point when no other weight shows the decimal mark.
    prefers_point: bool = True


@dataclass
class Reading:
    """The options and limits for reading one file or table, and the notes made on the way."""

    options: FileOptions
    projection: Projection
    _notes: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        source, target = self.options.source, self.options.target
        if self.projection.via and source is None:
            raise InputError("--via needs --source, the column of the nodes that it joins.")
        if self.projection.via and self.options.bipartite:
            raise InputError("--via keeps its columns apart already. Leave out --bipartite.")
        if not self.projection.via and (source is None) != (target is None):
            raise InputError("Give --source and --target together, or --source with --via.")
        check_time_format(self.projection.time_format)

    @property
    def needs_weights(self) -> bool:
        return self.projection.weight is not None and self.projection.aggregate != "count"

    @property
    def limit(self) -> int:
        """The most rows to read. Every other limit on size is a multiple of it."""
        given = "max_relationships" in self.projection.model_fields_set
        return self.projection.max_relationships if given else MOST_ROWS

    def check_rows(self, count: int) -> None:
        if count > self.limit:
            raise self.too_large(f"There are more than {self.limit:,} rows")

    def check_declared_nodes(self, count: int, room_for: int) -> None:
        """Refuse a declared number of nodes that is too large.

        A few bytes can declare billions of nodes, and each takes memory. `room_for` is the number
        that the file's size could justify.
        """
        most = max(self.limit // 10, room_for, 1000)
        if count > most:
            raise self.too_large(f"The file declares {count:,} nodes, more than {most:,}")

    def too_large(self, finding: str) -> InputError:
        return InputError(
            f"{finding}, which is the limit. If that is as it should be and the machine has the "
            f"memory, raise --max-relationships, which is now {self.limit:,}."
        )

    def refuse_columns(self, form: str) -> None:
        """Refuse --source, --target and --via for a file format that has no columns to choose."""
        if self.options.source is not None:
            raise InputError(f"{form} has no use for --source, --target or --via.")

    def refuse_time(self, form: str) -> None:
        if self.projection.time is not None:
            raise InputError(f"{form} has no times. Leave out --time.")

    def note(self, sentence: str, about: str | None = None) -> None:
        """Add a note for the user. It replaces an earlier one with the same `about`."""
        self._notes[about or sentence] = sentence

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(self._notes.values())

    def finish(self, graph: Graph) -> Graph:
        if graph.timeline is None:
            self.refuse_time("This kind of input")
        graph = replace(graph, notes=(*self.notes, *graph.notes))
        return leave_out(graph, self.projection)


# Opens one file of a table whose plan is made. It can be pickled, and opened in another process.
Split = Callable[[Reading], AbstractContextManager[EdgeTable]]
