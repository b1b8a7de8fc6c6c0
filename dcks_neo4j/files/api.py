"""The Python caller's way to read a file, or a table that needs a file's options."""

import os
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..graph import Graph
from ..options import Aggregate, FileOptions, Projection
from ..spelling import in_python_names, log_notes, reworded
from .reader import read_file


@in_python_names
def read_graph(
    path: str | os.PathLike[str] | Any,
    *,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    aggregate: Aggregate | None = None,
    default_weight: float | None = None,
    key: str | None = None,
    bipartite: bool = False,
    via: str | int | Sequence[str | int] = (),
    max_shared: int | None = None,
    exclude: Any = (),
    max_degree: int | None = None,
    max_relationships: int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    comments: bool | None = None,
) -> Graph:
    """Read an edge list, Parquet, Matrix Market, GraphML, GEXF, GML or Pajek, compressed or not.

    A file's node names are strings. Direction is ignored, self-loops are dropped and parallel
    edges merge. Whatever is guessed or replaced is logged as a warning, and kept in `notes`.

    Args:
        path: The file, or "-" for standard input. A table or a list of edges also works.
        source, target: The columns of an edge's ends, by name or by position from 1.
        weight: The column or edge attribute of the weights. Without it the graph is unweighted.
        aggregate: How parallel edges merge: "sum" (the default), "max", "min" or "count".
        default_weight: Stands in for a missing or unreadable weight.
        key: The attribute that names the nodes, in a file whose nodes have attributes.
        bipartite: The two columns number their nodes separately: user 1 is not item 1.
        via: Columns. Nodes of `source` are joined when they have the same value in one.
        max_shared: With `via`, skip values that more nodes than this have. Default: 100.
        exclude: Nodes, or values of `via`, to leave out.
        max_degree: Leave out nodes with more neighbours than this.
        max_relationships: Refuse more rows than this. Default: 200,000,000.
        header: Whether the first row names the columns.
        delimiter: The character between columns, or "tab" or "space".
        encoding: The file's encoding, if it is not Unicode.
        decimal: The weights' decimal mark, "." or ",".
        comments: Whether lines that start with # or % are comments.

    The last five are needed only when the file is ambiguous, and an error then asks for them.

    Raises:
        InputError: The file is unreadable, malformed, ambiguous or too large.
    """
    options = FileOptions(
        source=_column(source),
        target=_column(target),
        bipartite=bipartite,
        header=header,
        delimiter=delimiter,
        encoding=encoding,
        decimal=decimal,
        comments=comments,
    )
    limits: dict[str, Any] = {"max_shared": max_shared, "max_relationships": max_relationships}
    projection = Projection(
        weight=_column(weight),
        aggregate=aggregate,
        default_weight=default_weight,
        key=key,
        via=tuple(map(str, [via] if isinstance(via, str | int) else via or ())),
        exclude=exclude,
        max_degree=max_degree,
        **{name: limit for name, limit in limits.items() if limit is not None},
    )
    if isinstance(path, str | os.PathLike):
        graph = read_file(path, options, projection)
    else:
        from ..inputs.frames import read_table

        graph = read_table(path, options, projection)
    log_notes(graph.notes)
    return replace(graph, notes=tuple(reworded(note, "python") for note in graph.notes))


def _column(choice: str | int | None) -> str | None:
    return None if choice is None else str(choice)
