"""The solver's entry points."""

import threading
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..graph import Graph
from ..inputs import GraphLike, WeightsArgument, as_graph, as_nodes
from ..leaving_out import leave_out
from ..notebook import Groups
from ..options import Method, Projection, Search
from ..options.search import USUAL_SIZES, USUAL_TOP, one_size, size_range
from ..result import NoGroups, Subgraph
from ..spelling import in_python_names, log_notes
from .advice import notes_on
from .modes import find_groups, find_profile
from .runtime.compiled import load_kernels
from .runtime.threads import Workers
from .series import Clock

__all__ = [
    "dense_groups",
    "densest_subgraph",
    "densest_subgraphs",
    "density_profile",
    "load_kernels",
    "solve",
    "solve_sizes",
]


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
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Subgraph:
    """Find k connected nodes with as much edge weight among them as possible.

    Directions and self-loops are ignored. Parallel edges count once, and their weights add up.

    Args:
        graph: An igraph or networkx graph, a table or list of edges, a sparse matrix, or what
            `project` or `read_graph` returns. It is not changed.
        k: The number of nodes.
        weights: The name of an edge attribute or a column, one number for each edge, or True
            for the values of a matrix or of `(u, v, w)` triples.
        include: A node, or several, that the answer must contain. The bound then
            refers to such answers.
        around: A node, or several: find the group that they belong to. It maximises a weight
            that is local to them.
        discount_hubs: Let an edge count for less, the more neighbours its ends have.
            Default: only with `around`.
        exclude: A node, or several, to leave out of the graph.
        max_degree: Leave out the nodes that have more neighbours than this.
        method: "auto" improves on the portfolio of Chen, Hu and Wang ("Finding Connected Dense
            k-Subgraphs"), and keeps its guarantee. "exact" goes on until it has a proof.
            "portfolio" and "alg1" to "alg5" are the paper's algorithms alone.
        time_limit: Search for this many seconds, unless the answer is proved optimal sooner.
        seed: Without a time limit, the same seed gives the same answer on any number of threads.
        threads: How many cores to use; all by default.

    Raises:
        InputError: An argument or a weight is invalid.
        NoSubgraphError: No k nodes are connected, or none were found that hold `include`.

    Example:
        >>> import igraph
        >>> best = densest_subgraph(igraph.Graph.Famous("Zachary"), 5)
        >>> best.edge_count, best.verdict
        (10, 'optimal')
    """
    effort = {"method": method, "time_limit": time_limit, "seed": seed, "threads": threads}
    prepared = _prepared(graph, weights, exclude, max_degree)
    search = _search(
        prepared, include, around, k=one_size(k), discount_hubs=discount_hubs, **effort
    )
    return solve(prepared, search)[0]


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
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Groups:
    """Find up to `top` disjoint groups, each the best found in what the earlier ones leave.

    Each bound refers to that remainder. `include` applies to the first group, and `time_limit`
    to the whole call. The other arguments are those of `densest_subgraph`.
    """
    effort = {"method": method, "time_limit": time_limit, "seed": seed, "threads": threads}
    prepared = _prepared(graph, weights, exclude, max_degree)
    asked = {"k": one_size(k), "top": top, "discount_hubs": discount_hubs}
    return Groups(solve(prepared, _search(prepared, include, (), **asked, **effort)))


@in_python_names
def dense_groups(
    graph: GraphLike,
    *,
    sizes: tuple[int, int] = USUAL_SIZES,
    top: int = USUAL_TOP,
    around: Any = (),
    discount_hubs: bool = True,
    weights: WeightsArgument = None,
    exclude: Any = (),
    max_degree: int | None = None,
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Groups:
    """Find the disjoint, connected groups that stand out most, each at its own size, best first.

    Groups that chance explains are left out, so the list may be short or empty. Each bound is for
    groups of that size, in what the earlier groups leave.

    Args:
        sizes: The least and the greatest number of nodes in a group.
        top: The most groups to return.
        around: A node, or several: return only the group that they belong to.
        discount_hubs: If False, groups are shaped and ranked by their weight as it is.

    The other arguments are those of `densest_subgraph`. `method` is "auto" or "exact".
    """
    effort = {"method": method, "time_limit": time_limit, "seed": seed, "threads": threads}
    prepared = _prepared(graph, weights, exclude, max_degree)
    asked = {"k": size_range(sizes), "top": top, "discount_hubs": discount_hubs}
    search = _search(prepared, (), around, **asked, **effort)
    groups = solve(prepared, search)
    if not groups:
        log_notes(notes_on(prepared, search, groups))
    return Groups(groups) or NoGroups(prepared, search)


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
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Groups:
    """Find one group for each size, smallest first. Sizes that have none are left out.

    `time_limit` is for the whole call. The other arguments are those of `densest_subgraph`.
    """
    if not isinstance(sizes, Iterable):
        raise InputError(f"sizes must be several integers, such as range(10, 50), not {sizes!r}.")
    effort = {"method": method, "time_limit": time_limit, "seed": seed, "threads": threads}
    prepared = _prepared(graph, weights, exclude, max_degree)
    search = _search(prepared, include, around, k=1, discount_hubs=discount_hubs, **effort)
    return Groups(solve_sizes(prepared, list(sizes), search))


def solve(graph: Graph, search: Search, stop: threading.Event | None = None) -> list[Subgraph]:
    """Setting `stop` ends the search with KeyboardInterrupt."""
    load_kernels()
    with Workers(search.threads, stop) as workers:
        groups = find_groups(graph, search, Clock(search.time_limit, workers))
    return [replace(group, _search=search) for group in groups]


def solve_sizes(
    graph: Graph, sizes: Sequence[int], search: Search, stop: threading.Event | None = None
) -> list[Subgraph]:
    checked = sorted(set(map(one_size, sizes)))
    if not checked:
        raise InputError("No sizes were given. Name at least one k.")
    load_kernels()
    with Workers(search.threads, stop) as workers:
        groups = find_profile(graph, search, checked, Clock(search.time_limit, workers))
    return [replace(group, _search=search) for group in groups]


def _prepared(
    graph: GraphLike, weights: WeightsArgument, exclude: Any, max_degree: int | None
) -> Graph:
    whole = as_graph(graph, weights)
    checked = Projection(exclude=as_nodes(whole, exclude), max_degree=max_degree)
    prepared = leave_out(whole, checked.exclude, checked.max_degree)
    log_notes(prepared.notes[len(whole.notes) :])
    return prepared


def _search(graph: Graph, include: Any, around: Any, **options: Any) -> Search:
    return Search(include=as_nodes(graph, include), around=as_nodes(graph, around), **options)
