"""The public searches."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta
from typing import Any, Literal

from ..errors import InputError
from ..model.graph import Graph
from ..model.subgraph import Groups, Subgraph
from ..options import Method, Projection, Search
from ..options.search import USUAL_TOP, is_all, one_size, size_range
from ..options.spelling import in_python_names, log_notes
from ..solver.driver.solving import Solution, solve, solve_sizes
from ..sources.python import GraphLike, WeightsArgument, as_graph, as_nodes, is_on_spark
from ..sources.rules.leaving_out import leave_out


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
        are ignored. Parallel edges count once, and their weights add up. A Spark DataFrame is
        searched on its cluster, where some options are refused and the bound may be looser.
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
    source = graph, weights, exclude, max_degree, min_weight
    asked = {"k": one_size(k), "discount_hubs": discount_hubs}
    return _solved(*source, include, around, **asked, **effort).groups[0]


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
        A list of `Subgraph`. It is shorter than `top` if the graph runs out of connected nodes,
        or if the time limit cut the search short, in which case its `complete` is False.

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
    source = graph, weights, exclude, max_degree, min_weight
    asked = {"k": one_size(k), "top": top, "discount_hubs": discount_hubs}
    return _with_warnings_logged(_solved(*source, include, (), **asked, **effort))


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
        are ignored. Parallel edges count once, and their weights add up. A Spark DataFrame is
        searched on its cluster, where some options are refused and the bound may be looser.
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
    source = graph, weights, exclude, max_degree, min_weight
    k = None if sizes is None else size_range(sizes)
    asked = {"k": k, "top": top, "overlap": overlap, "min_surprise": min_surprise}
    solution = _solved(*source, (), around, discount_hubs=discount_hubs, **asked, **effort)
    return _with_warnings_logged(solution)


@in_python_names
def dense_bursts(
    graph: GraphLike,
    window: str | timedelta | float | None = None,
    *,
    time: Any = None,
    sizes: tuple[int, int] | None = None,
    top: int | Literal["all"] = USUAL_TOP,
    overlap: bool = False,
    min_surprise: float = 0.0,
    around: Any = (),
    weights: WeightsArgument = None,
    exclude: Any = (),
    max_degree: int | None = None,
    min_weight: float | None = None,
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Groups:
    """Find the groups that are dense for a short while, each with its window.

    A burst must stand out twice: a random graph with the same degrees would hardly ever have a
    group like it, and nor would the same edges at shuffled times. Its `surprise` is the lesser of
    the two. If the same members burst twice, that is two groups.

    Parameters
    ----------
    graph : Graph, table, list of edges, igraph.Graph or networkx graph
        The graph to search, with one edge or row for each event. A `Graph` comes from `project` or
        `read_graph`, which must have been given `time`. They can also limit the period.
    window : str, timedelta or number, optional
        The width of every burst, such as "1d" or "15min". A bare number counts steps if the times
        are step numbers, and otherwise seconds. Default: each burst gets its own.
    time : str or sequence, default "time"
        The edge attribute or column that says when, or one time for each edge. Not for a `Graph`.
    sizes : (int, int), optional
        The least and the greatest number of nodes in a burst. Default: (5, 200), or (3, 200) for a
        graph of shared values.
    top : int or "all", default 10
        The most bursts to return, or "all" for every one that stands out.
    overlap : bool, default False
        Let a node be in several bursts at once. It may always be in bursts at different times.
    min_surprise : float, default 0
        Keep the bursts whose `surprise` is above this.
    around : node or nodes, optional
        Return only the bursts that these nodes took part in.
    weights : str, sequence of float or True, optional
        The name of an edge attribute or a column, one number for each edge, or True for the values
        of a matrix or of `(u, v, w)` triples. Weights are finite and at least 0. Default: every
        edge weighs 1.
    exclude : node or nodes, optional
        Nodes to leave out of the graph.
    max_degree : int, optional
        Leave out the nodes that have more neighbours than this.
    min_weight : float, optional
        Drop the edges that weigh less than this, once a window's parallel edges are merged.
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
        A list of `Subgraph`, by falling `rank_score`. Each has its window in `start` and `end`, and
        its figures and its bound count only what happened within that window.

    Raises
    ------
    InputError
        The graph has no times, or an argument, a time or a weight is invalid.

    Examples
    --------
    >>> import igraph
    >>> graph = igraph.Graph.Ring(200) + igraph.Graph.Full(8)
    >>> days = [*range(200), *[70, 71] * 14]
    >>> [(len(burst.nodes), burst.start, burst.end) for burst in dense_bursts(graph, time=days)]
    [(8, 70, 71)]
    """
    effort = {"method": method, "time_limit": time_limit, "seed": seed, "threads": threads}
    time = "time" if time is None and not isinstance(graph, Graph) else time
    prepared = _prepared(graph, weights, exclude, max_degree, min_weight, time)
    k = None if sizes is None else size_range(sizes)
    asked = {"k": k, "top": top, "overlap": overlap, "min_surprise": min_surprise}
    search = _search(prepared, (), around, bursts=True, window=window, **asked, **effort)
    return _with_warnings_logged(solve(prepared, search))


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
        group is left out. So are those that the time limit left no time for, in which case
        `complete` is False.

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
    return _with_warnings_logged(solve_sizes(prepared, list(sizes), search))


def _solved(
    graph: GraphLike,
    weights: WeightsArgument,
    exclude: Any,
    max_degree: int | None,
    min_weight: float | None,
    include: Any,
    around: Any,
    /,
    **options: Any,
) -> Solution:
    if not is_on_spark(graph):
        prepared = _prepared(graph, weights, exclude, max_degree, min_weight)
        return solve(prepared, _search(prepared, include, around, **options))
    from ..spark.searching import solve_frame

    limits = Projection(exclude=exclude, max_degree=max_degree, min_weight=min_weight)
    return solve_frame(graph, weights, limits, Search(include=include, around=around, **options))


def _prepared(
    graph: GraphLike,
    weights: WeightsArgument,
    exclude: Any,
    max_degree: int | None,
    min_weight: float | None,
    time: Any = None,
) -> Graph:
    whole = as_graph(graph, weights, time)
    checked = Projection(
        exclude=as_nodes(whole, exclude), max_degree=max_degree, min_weight=min_weight
    )
    prepared = leave_out(whole, checked)
    log_notes(prepared.notes[len(whole.notes) :])
    limits = checked.model_dump(exclude_defaults=True)
    return replace(prepared, search_limits=whole.search_limits | limits) if limits else whole


def _with_warnings_logged(solution: Solution) -> Groups:
    log_notes(note.replace("range of -k", "range of sizes") for note in solution.warnings)
    return solution.groups


def _search(graph: Graph, include: Any, around: Any, **options: Any) -> Search:
    return Search(include=as_nodes(graph, include), around=as_nodes(graph, around), **options)
