"""One reading of a table: what the caller said, and what there is to tell them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

import pyarrow as pa

from ...errors import InputError
from ...model.graph import Graph
from ...model.nodes import Nodes
from ...options import FileOptions, Projection
from ..rules.amounts import Locate
from ..rules.leaving_out import leave_out

MOST_ROWS = 200_000_000


@dataclass(frozen=True)
class EdgeTable:
    """The chosen columns of a table, a batch of rows at a time."""

    # In the order of `Plan.fields`. Cells are text, with "" for a missing one, or else numbers.
    batches: Iterable[list[pa.ChunkedArray]]
    locate: Locate
    # Gives the caller's own nodes for the sorted names. Without it, names are text to be tidied.
    own_nodes: Callable[[pa.Array], Nodes] | None = None
    # Gives, for the different cells at each end, the names that they stand for.
    rename: Callable[[list[pa.Array]], list[pa.Array]] | None = None
    # A symmetric matrix has each edge twice, and means it once.
    is_matrix: bool = False
    # Whether `1.234` is a little over one when no other weight shows the decimal mark.
    prefers_point: bool = True


@dataclass
class Reading:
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
        """A count costs a file a few bytes, and its reader memory for every node."""
        most = max(self.limit // 10, room_for, 1000)
        if count > most:
            raise self.too_large(f"The file declares {count:,} nodes, more than {most:,}")

    def too_large(self, finding: str) -> InputError:
        return InputError(
            f"{finding}, which is the limit. If that is as it should be and the machine has the "
            f"memory, raise --max-relationships, which is now {self.limit:,}."
        )

    def refuse_columns(self, form: str) -> None:
        """For a form of file that says itself where an edge's ends are."""
        if self.options.source is not None:
            raise InputError(f"{form} has no use for --source, --target or --via.")

    def note(self, sentence: str, about: str | None = None) -> None:
        """A note replaces an earlier one that is `about` the same thing."""
        self._notes[about or sentence] = sentence

    def finish(self, graph: Graph) -> Graph:
        graph = replace(graph, notes=(*self._notes.values(), *graph.notes))
        return leave_out(graph, self.projection.exclude, self.projection.max_degree)
