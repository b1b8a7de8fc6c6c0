"""The public functions. Each checks its arguments, and hands the work to the layers below.

The Neo4j driver and Arrow are slow to import, so only the functions that need them do so.
"""

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from .errors import InputError
from .model.graph import Graph
from .model.question import Question
from .model.subgraph import Groups, NoGroups, Subgraph, graph_of, is_complete, search_of
from .model.write_summary import WriteSummary
from .options import Aggregate, FileOptions, Method, Projection, Search, Write
from .options.search import USUAL_TOP, is_all, one_size, size_range
from .options.spelling import in_python_names, log_notes, reworded
from .solver.driver.solving import solve, solve_sizes
from .sources.python import GraphLike, WeightsArgument, as_graph, as_nodes
from .sources.rules.leaving_out import leave_out

if TYPE_CHECKING:
    import neo4j

    from .database.runner import Runner

_EVERYTHING = Projection()


@in_python_names
def densest_subgraph(
    graph: GraphLike,
    k: int,
    *,
    weights: WeightsArgument = None,
    include: Any = (),
    around: Any = (),
    discount_hubs: bool | None = None,
    exclude: Any = (),
    max_degree: int | None = None,
    min_weight: float | None = None,
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Subgraph:
    """Find k connected nodes with as much edge weight among them as possible.

    The problem is NP-hard, so the answer comes with a proven bound on how much better any other
    could be. In a real graph the densest k nodes are often its hubs: to find rings and communities,
    use `dense_groups`.

    Parameters
    ----------
    graph : igraph.Graph, networkx graph, table, list of edges, matrix or Graph
        The graph to search. It is not changed. A table is a pandas, polars or Arrow table with one
        edge a row, and a `Graph` comes from `project` or `read_graph`. Directions and self-loops
        are ignored. Parallel edges count once, and their weights add up.
    k : int
        The number of nodes in a group.
    weights : str, sequence of float or True, optional
        The name of an edge attribute or a column, one number for each edge, or True for the values
        of a matrix or of `(u, v, w)` triples. Weights are finite and at least 0. Default: every
        edge weighs 1.
    include : node or nodes, optional
        Nodes that the group must contain. The bound then covers only such groups.
    around : node or nodes, optional
        Find the group that these nodes belong to, rather than the densest in the graph. Only their
        neighbourhood is searched, and edges near them count for more.
    discount_hubs : bool, optional
        Let an edge count for less, the more neighbours its ends have. This finds groups that keep
        to themselves rather than the busiest nodes. Default: only with `around`.
    exclude : node or nodes, optional
        Nodes to leave out of the graph.
    max_degree : int, optional
        Leave out the nodes that have more neighbours than this.
    min_weight : float, optional
        Drop the edges that weigh less than this, once parallel edges are merged.
    method : str, default "auto"
        "auto" improves on the algorithms of [1]_ and keeps their guarantee. "exact" goes on until
        it has a proof. "portfolio" and "alg1" to "alg5" are those algorithms alone.
    time_limit : float, optional
        Seconds for all the searching, without reading the graph or compiling the solver. They are
        all used, unless the answer is proved sooner. Default: a fixed effort.
    seed : int, default 0
        Without a time limit, the same seed gives the same answer on any number of threads.
    threads : int, optional
        How many processors to use. Default: all.

    Returns
    -------
    Subgraph
        The members in `nodes`, and the proof in `upper_bound`, `optimal` and `verdict`.

    Raises
    ------
    InputError
        An argument or a weight is invalid.
    NoSubgraphError
        No k nodes are connected, or none were found that hold the given nodes.

    References
    ----------
    .. [1] Xujin Chen, Xiaodong Hu and Changjun Wang, "Finding Connected Dense k-Subgraphs".

    Examples
    --------
    >>> import igraph
    >>> best = densest_subgraph(igraph.Graph.Famous("Zachary"), 5)
    >>> best.edge_count, best.verdict
    (10, 'optimal')
    """
    effort = {"method": method, "time_limit": time_limit, "seed": seed, "threads": threads}
    prepared = _prepared(graph, weights, exclude, max_degree, min_weight)
    search = _search(
        prepared, include, around, k=one_size(k), discount_hubs=discount_hubs, **effort
    )
    return solve(prepared, search).groups[0]


@in_python_names
def densest_subgraphs(
    graph: GraphLike,
    k: int,
    top: int = 5,
    *,
    weights: WeightsArgument = None,
    include: Any = (),
    discount_hubs: bool = False,
    exclude: Any = (),
    max_degree: int | None = None,
    min_weight: float | None = None,
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Groups:
    """Find several disjoint groups of k connected nodes, the heaviest first.

    Each group is the best that was found among the nodes that the earlier groups leave, and its
    bound covers those nodes.

    Parameters
    ----------
    graph : igraph.Graph, networkx graph, table, list of edges, matrix or Graph
        The graph to search. It is not changed. A table is a pandas, polars or Arrow table with one
        edge a row, and a `Graph` comes from `project` or `read_graph`. Directions and self-loops
        are ignored. Parallel edges count once, and their weights add up.
    k : int
        The number of nodes in a group.
    top : int, default 5
        The most groups to return.
    weights : str, sequence of float or True, optional
        The name of an edge attribute or a column, one number for each edge, or True for the values
        of a matrix or of `(u, v, w)` triples. Weights are finite and at least 0. Default: every
        edge weighs 1.
    include : node or nodes, optional
        Nodes that the first group must contain.
    discount_hubs : bool, default False
        Let an edge count for less, the more neighbours its ends have. This finds groups that keep
        to themselves rather than the busiest nodes.
    exclude : node or nodes, optional
        Nodes to leave out of the graph.
    max_degree : int, optional
        Leave out the nodes that have more neighbours than this.
    min_weight : float, optional
        Drop the edges that weigh less than this, once parallel edges are merged.
    method : str, default "auto"
        "auto" improves on the algorithms of [1]_ and keeps their guarantee. "exact" goes on until
        it has a proof. "portfolio" and "alg1" to "alg5" are those algorithms alone.
    time_limit : float, optional
        Seconds for all the searching, without reading the graph or compiling the solver. They are
        all used, unless the answer is proved sooner. Default: a fixed effort.
    seed : int, default 0
        Without a time limit, the same seed gives the same answer on any number of threads.
    threads : int, optional
        How many processors to use. Default: all.

    Returns
    -------
    Groups
        A list of `Subgraph`. It is shorter than `top` if the graph runs out of connected nodes.

    Raises
    ------
    InputError
        An argument or a weight is invalid.
    NoSubgraphError
        No k nodes are connected, or none were found that hold `include`.

    References
    ----------
    .. [1] Xujin Chen, Xiaodong Hu and Changjun Wang, "Finding Connected Dense k-Subgraphs".

    Examples
    --------
    >>> import igraph
    >>> groups = densest_subgraphs(igraph.Graph.Famous("Zachary"), 5, top=2)
    >>> [group.edge_count for group in groups]
    [10, 8]
    """
    if is_all(top):
        raise InputError(
            "densest_subgraphs needs a number for top, since any k connected nodes make a group. "
            "For every group that stands out, each at its own size, call "
            "dense_groups(graph, top='all')."
        )
    effort = {"method": method, "time_limit": time_limit, "seed": seed, "threads": threads}
    prepared = _prepared(graph, weights, exclude, max_degree, min_weight)
    asked = {"k": one_size(k), "top": top, "discount_hubs": discount_hubs}
    return solve(prepared, _search(prepared, include, (), **asked, **effort)).groups


@in_python_names
def dense_groups(
    graph: GraphLike,
    *,
    sizes: tuple[int, int] | None = None,
    top: int | Literal["all"] = USUAL_TOP,
    overlap: bool = False,
    min_surprise: float = 0.0,
    around: Any = (),
    discount_hubs: bool = True,
    weights: WeightsArgument = None,
    exclude: Any = (),
    max_degree: int | None = None,
    min_weight: float | None = None,
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Groups:
    """Find the connected groups that stand out most, each at its own size.

    A group stands out if a random graph with the same degrees would hardly ever have one like it;
    its `surprise` says how rarely. If the edges come of shared values (`via`), it is judged by the
    values that its members share. The list may be short or empty. A warning is logged if there are
    more groups, larger or smaller ones, near misses or crowds.

    Parameters
    ----------
    graph : igraph.Graph, networkx graph, table, list of edges, matrix or Graph
        The graph to search. It is not changed. A table is a pandas, polars or Arrow table with one
        edge a row, and a `Graph` comes from `project` or `read_graph`. Directions and self-loops
        are ignored. Parallel edges count once, and their weights add up.
    sizes : (int, int), optional
        The least and the greatest number of nodes in a group. Default: (5, 200), or (3, 200) for a
        graph of shared values.
    top : int or "all", default 10
        The most groups to return, or "all" for every group that stands out.
    overlap : bool, default False
        Let a node be in several groups. Otherwise the groups are disjoint.
    min_surprise : float, default 0
        Keep the groups whose `surprise` is above this. At 3, at most one random graph in a thousand
        has such a group. Below 0, groups that chance could explain come too.
    around : node or nodes, optional
        Return only the group that these nodes belong to.
    discount_hubs : bool, default True
        If False, groups are shaped by their plain weight and ranked by their density.
    weights : str, sequence of float or True, optional
        The name of an edge attribute or a column, one number for each edge, or True for the values
        of a matrix or of `(u, v, w)` triples. Weights are finite and at least 0. Default: every
        edge weighs 1.
    exclude : node or nodes, optional
        Nodes to leave out of the graph.
    max_degree : int, optional
        Leave out the nodes that have more neighbours than this.
    min_weight : float, optional
        Drop the edges that weigh less than this, once parallel edges are merged.
    method : {"auto", "exact"}, default "auto"
        How hard to work on the bound of each group. "exact" goes on until it has a proof.
    time_limit : float, optional
        Seconds for all the searching, without reading the graph or compiling the solver. They are
        all used, unless the answer is proved sooner. Default: a fixed effort.
    seed : int, default 0
        Without a time limit, the same seed gives the same answer on any number of threads.
    threads : int, optional
        How many processors to use. Default: all.

    Returns
    -------
    Groups
        A list of `Subgraph`, by falling `rank_score`. Its `complete` is False if the time limit cut
        the search short, and its `ungrouped` counts the nodes that are in no group. Each group's
        `bound_covers` says which groups its bound is about.

    Raises
    ------
    InputError
        An argument or a weight is invalid.
    NoSubgraphError
        No connected group is as large as the least of the `sizes` that you gave.

    Examples
    --------
    >>> import igraph
    >>> graph = igraph.Graph.Ring(200) | igraph.Graph.Full(8)
    >>> [group.nodes for group in dense_groups(graph)]
    [[0, 1, 2, 3, 4, 5, 6, 7]]
    """
    effort = {"method": method, "time_limit": time_limit, "seed": seed, "threads": threads}
    prepared = _prepared(graph, weights, exclude, max_degree, min_weight)
    k = None if sizes is None else size_range(sizes)
    asked = {"k": k, "top": top, "overlap": overlap, "min_surprise": min_surprise}
    search = _search(prepared, (), around, discount_hubs=discount_hubs, **asked, **effort)
    solution = solve(prepared, search)
    log_notes(note.replace("range of -k", "range of sizes") for note in solution.warnings)
    return solution.groups


@in_python_names
def density_profile(
    graph: GraphLike,
    sizes: Iterable[int],
    *,
    weights: WeightsArgument = None,
    include: Any = (),
    around: Any = (),
    discount_hubs: bool | None = None,
    exclude: Any = (),
    max_degree: int | None = None,
    min_weight: float | None = None,
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Groups:
    """Find the densest connected group at each of several sizes.

    Where the density drops from one size to the next, a natural group ends.

    Parameters
    ----------
    graph : igraph.Graph, networkx graph, table, list of edges, matrix or Graph
        The graph to search. It is not changed. A table is a pandas, polars or Arrow table with one
        edge a row, and a `Graph` comes from `project` or `read_graph`. Directions and self-loops
        are ignored. Parallel edges count once, and their weights add up.
    sizes : iterable of int
        The numbers of nodes to try, such as `range(10, 50)`.
    weights : str, sequence of float or True, optional
        The name of an edge attribute or a column, one number for each edge, or True for the values
        of a matrix or of `(u, v, w)` triples. Weights are finite and at least 0. Default: every
        edge weighs 1.
    include : node or nodes, optional
        Nodes that the group must contain. The bound then covers only such groups.
    around : node or nodes, optional
        Find the group that these nodes belong to, rather than the densest in the graph. Only their
        neighbourhood is searched, and edges near them count for more.
    discount_hubs : bool, optional
        Let an edge count for less, the more neighbours its ends have. This finds groups that keep
        to themselves rather than the busiest nodes. Default: only with `around`.
    exclude : node or nodes, optional
        Nodes to leave out of the graph.
    max_degree : int, optional
        Leave out the nodes that have more neighbours than this.
    min_weight : float, optional
        Drop the edges that weigh less than this, once parallel edges are merged.
    method : str, default "auto"
        "auto" improves on the algorithms of [1]_ and keeps their guarantee. "exact" goes on until
        it has a proof. "portfolio" and "alg1" to "alg5" are those algorithms alone.
    time_limit : float, optional
        Seconds for all the searching, without reading the graph or compiling the solver. They are
        all used, unless the answer is proved sooner. Default: a fixed effort.
    seed : int, default 0
        Without a time limit, the same seed gives the same answer on any number of threads.
    threads : int, optional
        How many processors to use. Default: all.

    Returns
    -------
    Groups
        One `Subgraph` for each size, smallest first. They may overlap. A size that has no connected
        group is left out.

    Raises
    ------
    InputError
        An argument or a weight is invalid.
    NoSubgraphError
        None of the sizes has a connected group.

    References
    ----------
    .. [1] Xujin Chen, Xiaodong Hu and Changjun Wang, "Finding Connected Dense k-Subgraphs".

    Examples
    --------
    >>> import igraph
    >>> profile = density_profile(igraph.Graph.Famous("Zachary"), range(4, 8))
    >>> [group.edge_count for group in profile]
    [6, 10, 14, 16]
    """
    if not isinstance(sizes, Iterable):
        raise InputError(f"sizes must be several integers, such as range(10, 50), not {sizes!r}.")
    effort = {"method": method, "time_limit": time_limit, "seed": seed, "threads": threads}
    prepared = _prepared(graph, weights, exclude, max_degree, min_weight)
    search = _search(prepared, include, around, k=1, discount_hubs=discount_hubs, **effort)
    return solve_sizes(prepared, list(sizes), search)


@in_python_names
def project(
    driver: "neo4j.Driver",
    projection: Projection = _EVERYTHING,
    *,
    start_from: str | None = None,
    database: str | None = None,
) -> Graph:
    """Read a graph from Neo4j into memory. The database is not changed.

    Parameters
    ----------
    driver : neo4j.Driver
        An open driver. It is left open.
    projection : Projection, optional
        Which nodes, relationships and weights to read. Default: all nodes and relationships,
        unweighted.
    start_from : str, optional
        A label that `write_back` writes. Searches of the graph start from the groups that it holds,
        if any, and keep them unless they find better ones.
    database : str, optional
        The database's name. Default: the user's home database.

    Returns
    -------
    Graph
        Pass it to a search, or call its `to_igraph`. Its nodes go by the values of
        `projection.key`, or by their element ids if there is no key.

    Raises
    ------
    InputError
        The projection is empty or too large, or has a bad name, key or weight.
    DatabaseError
        The database was unreachable, or refused the work.
    """
    from .database.bolt import BoltTransactions
    from .database.members import connect
    from .database.pull.projection import pull
    from .database.write import writing

    if not isinstance(projection, Projection):
        raise InputError("projection must be a Projection, such as Projection(labels=['Person']).")
    if start_from is not None:
        Write.parse({"label": start_from}, {"label": "start_from"})

    def read(runner: "Runner") -> Graph:
        graph = pull(runner, projection)
        if start_from is None:
            return graph
        return writing.with_stored_groups(runner, graph, start_from)

    transactions = BoltTransactions(driver, database)
    graph = connect(transactions.read(read), transactions)
    log_notes(graph.notes)
    return graph


@in_python_names
def write_back(
    driver: "neo4j.Driver",
    subgraph: Subgraph | Iterable[Subgraph],
    label: str,
    *,
    property: str | None = None,
    groups: str | None = None,
    stable: bool = False,
    dry_run: bool = False,
    database: str | None = None,
) -> WriteSummary:
    """Give a label to the members of some groups, in one transaction.

    The members of the last write of that label lose it, unless they are still in a group. A
    `DcksResult` node records what was written, so that `clear` can undo it.

    Parameters
    ----------
    driver : neo4j.Driver
        An open driver. It is left open.
    subgraph : Subgraph or iterable of Subgraph
        One group, or several in rank order, found in a graph that `project` returned. If
        `dense_groups` found none, its empty result takes the label from all members.
    label : str
        The label to give. No node may carry it that did not get it from this function.
    property : str, optional
        A property in which to store the rank of each member's group, from 1. A member of several
        groups gets that of the best.
    groups : str, optional
        A label for group nodes. Each group is also stored as a node that holds its figures, and its
        members get an `IN_GROUP` relationship to it. A group keeps its node from one write to the
        next, with whatever you put on it. Groups that overlap need this.
    stable : bool, default False
        Store a lasting number in place of the rank: a group keeps the number of the stored group
        that it overlaps. To keep the members too, give `project` the label as `start_from`.
    dry_run : bool, default False
        Report who would join and leave, and change nothing.
    database : str, optional
        The database's name. Default: the one that the graph was read from.

    Returns
    -------
    WriteSummary
        How many members there are, who joined and who left.

    Raises
    ------
    InputError
        Nodes already carry a label or the property, and this package did not write it. Or the
        groups overlap, and `groups` is not given.
    NoSubgraphError
        The time limit cut the search short, and it found no group, or not all of those that the
        label holds. Nothing is written.
    DatabaseError
        The members changed after `project`, or the database was unreachable or refused the work.
        The label is never left half written.
    """
    from .database.bolt import BoltTransactions
    from .database.write import writing

    subgraphs = list(subgraph) if isinstance(subgraph, Iterable) else [subgraph]
    options = Write(label=label, property=property, groups=groups, stable=stable, dry_run=dry_run)
    graph, search = _origin(subgraph if isinstance(subgraph, NoGroups) else subgraphs)
    transactions = BoltTransactions(driver, database or writing.database_nodes(graph).database)
    transact = transactions.read if dry_run else transactions.write
    complete = subgraph.complete if isinstance(subgraph, Groups) else is_complete(subgraphs)
    summary = transact(
        lambda runner: writing.write(runner, subgraphs, options, search, graph, complete=complete)
    )
    log_notes(summary.notes)
    return replace(summary, notes=[reworded(note, "python") for note in summary.notes])


@in_python_names
def clear(driver: "neo4j.Driver", label: str, *, database: str | None = None) -> int:
    """Undo `write_back`: remove the label, the ranks, the group nodes and the result node.

    Parameters
    ----------
    driver : neo4j.Driver
        An open driver. It is left open.
    label : str
        The label that was written.
    database : str, optional
        The database's name. Default: the user's home database.

    Returns
    -------
    int
        How many nodes lost the label.

    Raises
    ------
    InputError
        Nodes carry the label, and this package did not write it. Or data of your own is on a group
        node or its links: the message says which, and nothing is removed.
    DatabaseError
        The database was unreachable, or refused the work.
    """
    from .database.bolt import BoltTransactions
    from .database.write import writing

    return BoltTransactions(driver, database).write(lambda runner: writing.clear(runner, label))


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
    min_weight: float | None = None,
    max_relationships: int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    comments: bool | None = None,
) -> Graph:
    """Read a graph from a file, or from a table whose columns you want to name.

    The file may be an edge list, Parquet, Matrix Market, GraphML, GEXF, GML or Pajek, compressed or
    not. Direction is ignored, self-loops are dropped and parallel edges merge. The last five
    arguments are needed only when a file is ambiguous, and an error then asks for them.

    Parameters
    ----------
    path : path, table or list of edges
        The file, or "-" for standard input.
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
    key : str, optional
        The attribute that names the nodes, in a file whose nodes have attributes.
    bipartite : bool, default False
        The two columns number their nodes separately: user 1 is not item 1.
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
    from .sources.files.reader import read_file
    from .sources.python.frames import read_table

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
        min_weight=min_weight,
        **{name: limit for name, limit in limits.items() if limit is not None},
    )
    read = read_file if isinstance(path, str | os.PathLike) else read_table
    graph = read(path, options, projection)
    log_notes(graph.notes)
    return replace(graph, notes=tuple(reworded(note, "python") for note in graph.notes))


def _prepared(
    graph: GraphLike,
    weights: WeightsArgument,
    exclude: Any,
    max_degree: int | None,
    min_weight: float | None,
) -> Graph:
    whole = as_graph(graph, weights)
    checked = Projection(
        exclude=as_nodes(whole, exclude), max_degree=max_degree, min_weight=min_weight
    )
    prepared = leave_out(whole, checked)
    log_notes(prepared.notes[len(whole.notes) :])
    return prepared


def _search(graph: Graph, include: Any, around: Any, **options: Any) -> Search:
    return Search(include=as_nodes(graph, include), around=as_nodes(graph, around), **options)


def _origin(subgraphs: list[Subgraph]) -> tuple[Graph, Question | None]:
    """The graph that was searched, and the search if one found all the groups."""
    from .database.members import nodes_of

    if isinstance(subgraphs, NoGroups) and not subgraphs:
        return subgraphs.graph, subgraphs.search
    nodes_of(subgraphs)
    search, *others = map(search_of, subgraphs)
    return graph_of(subgraphs[0]), search if all(other is search for other in others) else None


def _column(choice: str | int | None) -> str | None:
    return None if choice is None else str(choice)
