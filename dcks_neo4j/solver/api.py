"""The solver's entry points."""

import threading
from collections.abc import Iterable, Sequence
from typing import Any

import igraph

from ..errors import InputError
from ..graph import Graph
from ..options import Method, Search
from ..result import Subgraph
from .inputs import WeightsArgument, as_graph
from .runtime.compiled import load_kernels
from .runtime.threads import Workers
from .series import Series

__all__ = [
    "densest_subgraph",
    "densest_subgraphs",
    "density_profile",
    "load_kernels",
    "solve",
    "solve_sizes",
]


def densest_subgraph(
    graph: igraph.Graph | Graph,
    k: int,
    *,
    weights: WeightsArgument = None,
    include: Any = (),
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Subgraph:
    """Find k connected nodes with as much edge weight among them as possible.

    Directions and self-loops are ignored. Parallel edges count once, and their weights add up.

    Args:
        graph: An `igraph.Graph`, or what `project` or `read_graph` returns. It is not changed.
        k: The number of nodes.
        weights: For an `igraph.Graph`, an edge attribute's name or one number for each edge.
        include: A node, or several, that the answer must contain. The bound then
            refers to such answers.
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
    search = Search(
        k=k, include=include, method=method, time_limit=time_limit, seed=seed, threads=threads
    )
    return solve(as_graph(graph, weights), search)[0]


def densest_subgraphs(
    graph: igraph.Graph | Graph,
    k: int,
    top: int = 5,
    *,
    weights: WeightsArgument = None,
    include: Any = (),
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> list[Subgraph]:
    """Find up to `top` disjoint groups, each the best found in what the earlier ones leave.

    Each bound refers to that remainder. `include` applies to the first group, and `time_limit`
    to the whole call. The other arguments are those of `densest_subgraph`.
    """
    search = Search(
        k=k,
        top=top,
        include=include,
        method=method,
        time_limit=time_limit,
        seed=seed,
        threads=threads,
    )
    return solve(as_graph(graph, weights), search)


def density_profile(
    graph: igraph.Graph | Graph,
    sizes: Iterable[int],
    *,
    weights: WeightsArgument = None,
    include: Any = (),
    method: Method = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> list[Subgraph]:
    """Find one group for each size, smallest first. Sizes that have none are left out.

    `time_limit` is for the whole call. The other arguments are those of `densest_subgraph`.
    """
    search = Search(
        k=1, include=include, method=method, time_limit=time_limit, seed=seed, threads=threads
    )
    if not isinstance(sizes, Iterable):
        raise InputError(f"sizes must be several integers, such as range(10, 50), not {sizes!r}.")
    return solve_sizes(as_graph(graph, weights), list(sizes), search)


def solve(graph: Graph, search: Search, stop: threading.Event | None = None) -> list[Subgraph]:
    """Setting `stop` ends the search with KeyboardInterrupt."""
    load_kernels()
    with Workers(search.threads, stop) as workers:
        return Series(graph, search, workers).by_rank()


def solve_sizes(
    graph: Graph, sizes: Sequence[int], search: Search, stop: threading.Event | None = None
) -> list[Subgraph]:
    checked = sorted({Search(k=size).k for size in sizes})
    if not checked:
        raise InputError("No sizes were given. Name at least one k.")
    load_kernels()
    with Workers(search.threads, stop) as workers:
        return Series(graph, search, workers).by_size(checked)
