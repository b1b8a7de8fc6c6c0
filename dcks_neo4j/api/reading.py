"""The public reader of files and tables. Arrow is slow to import, so the function does that."""

import os
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from ..model.graph import Graph
from ..options import Aggregate, FileOptions, Projection
from ..options.spelling import in_python_names, log_notes, reworded


@in_python_names
def read_graph(
    path: str | os.PathLike[str] | Any,
    *,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    aggregate: Aggregate | None = None,
    default_weight: float | None = None,
    time: str | int | None = None,
    since: str | date | timedelta | float | None = None,
    until: str | date | timedelta | float | None = None,
    time_format: str | None = None,
    key: str | None = None,
    bipartite: bool = False,
    fold_case: bool = False,
    via: str | int | Sequence[str | int] = (),
    max_shared: int | None = None,
    exclude: Any = (),
    max_degree: int | None = None,
    min_weight: float | None = None,
    max_relationships: int | None = None,
    sheet: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    comments: bool | None = None,
) -> Graph:
    """Read a graph from a file, or from a Python object that needs these options.

    The file may be an edge list, a workbook, Parquet, Matrix Market, GraphML, GEXF, GML or Pajek,
    or a folder of parts. Direction is ignored, self-loops are dropped and parallel edges merge. The
    last five arguments are needed only when a file is ambiguous, and an error then asks for them.

    Parameters
    ----------
    path : path, table, list of edges, matrix, or igraph or networkx graph
        What to read. The path "-" is standard input.
    source : str or int, optional
        The column of an edge's first end, by name or by position from 1.
    target : str or int, optional
        The column of its other end.
    weight : str or int, optional
        The column or edge attribute of the weights. Without it, the graph is unweighted.
    aggregate : {"sum", "max", "min", "count"}, optional
        How the weights of parallel edges merge. Default: their sum.
    default_weight : float, optional
        Stands in for a missing or unreadable weight.
    time : str or int, optional
        The column or edge attribute that says when an edge happened.
    since : str, datetime, date, timedelta or number, optional
        Take only what happened from then on: a date or time, in UTC unless it has a zone; an age
        such as "30d"; or a step number.
    until : str, datetime, date, timedelta or number, optional
        Take only what happened before then.
    time_format : str, optional
        How the times are written, if their values do not show it: "day-first", "month-first",
        "seconds", "milliseconds", "steps", or a pattern such as "%d.%m.%Y %H:%M".
    key : str, optional
        The attribute that names the nodes, in a file whose nodes have attributes.
    bipartite : bool, default False
        The two columns number their nodes separately: user 1 is not item 1.
    fold_case : bool, default False
        Put the names and the values of `via` in lower case, so that `0xAB` and `0xab` are one.
    via : column or columns, optional
        Join the nodes of `source` that have the same value in one of these columns.
    max_shared : int, default 100
        With `via`, skip the values that more nodes than this have.
    exclude : node or nodes, optional
        Nodes, or values of `via`, to leave out.
    max_degree : int, optional
        Leave out the nodes that have more neighbours than this.
    min_weight : float, optional
        Drop the edges that weigh less than this, once parallel edges are merged.
    max_relationships : int, default 200,000,000
        Refuse more rows than this.
    sheet : str or int, optional
        The sheet of a workbook, by name or by position from 1.
    header : bool, optional
        Whether the first row names the columns.
    delimiter : str, optional
        The character between columns, or "tab" or "space".
    encoding : str, optional
        The file's encoding, if it is not Unicode.
    decimal : {".", ","}, optional
        The weights' decimal mark.
    comments : bool, optional
        Whether lines that start with # or % are comments.

    Returns
    -------
    Graph
        A file's node names are strings. Whatever was guessed or replaced is in `notes`, and is also
        logged as a warning.

    Raises
    ------
    InputError
        The file is unreadable, malformed, ambiguous or too large.
    """
    from ..sources.files.reader import read_file
    from ..sources.python.reader import read_object

    options = FileOptions(
        source=_column(source),
        target=_column(target),
        bipartite=bipartite,
        fold_case=fold_case,
        sheet=_column(sheet),
        header=header,
        delimiter=delimiter,
        encoding=encoding,
        decimal=decimal,
        comments=comments,
    )
    limits: dict[str, Any] = {"max_shared": max_shared, "max_relationships": max_relationships}
    limits |= {"since": since, "until": until}
    projection = Projection(
        weight=_column(weight),
        aggregate=aggregate,
        default_weight=default_weight,
        time=_column(time),
        time_format=time_format,
        key=key,
        via=tuple(map(str, [via] if isinstance(via, str | int) else via or ())),
        exclude=exclude,
        max_degree=max_degree,
        min_weight=min_weight,
        **{name: limit for name, limit in limits.items() if limit is not None},
    )
    read = read_file if isinstance(path, str | os.PathLike) else read_object
    graph = read(path, options, projection)
    log_notes(graph.notes)
    return replace(graph, notes=tuple(reworded(note, "python") for note in graph.notes))


def _column(choice: str | int | None) -> str | None:
    return None if choice is None else str(choice)
