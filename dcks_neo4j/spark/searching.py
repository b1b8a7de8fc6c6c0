"""The entry points: a search of a graph that a cluster holds, and of a caller's DataFrame."""

from dataclasses import replace
from functools import partial
from numbers import Integral
from typing import Any

from ..errors import InputError
from ..options import Projection, Search
from ..options.spark import NO_CONNECT, check_for_spark
from ..options.spelling import log_notes
from ..solver.driver.solving import Solution, load_kernels, solve, with_doubt
from ..solver.runtime.threads import Workers
from ..solver.structures.csr import NO_NODES, positions
from ..sources.python.reader import for_a_search
from . import limits
from .cluster import Cluster
from .collecting import Collection
from .frames import hold_frame
from .free_sizes import find_free_sizes
from .holding import HeldGraph
from .one_size import find_one_size

_FRAME_CURE = (
    "A Spark DataFrame has no such keywords: change it first, so that it has the columns source "
    "and target, and weights that are all numbers."
)


def solve_held(held: HeldGraph, search: Search) -> Solution:
    graph, stop = held.graph, held.blocks.cluster.stop
    budget = limits.edge_budget(search, graph.node_count)
    load_kernels()
    if graph.whole_edge_count <= budget:
        return _solve_whole(held, search)
    if search.size_range is None:
        return with_doubt(graph, search, partial(find_one_size, held, search, budget, stop))
    with Workers(search.threads, stop) as workers:
        return with_doubt(graph, search, partial(find_free_sizes, held, search, budget, workers))


def _solve_whole(held: HeldGraph, search: Search) -> Solution:
    """The candidates' neighbourhoods would be all of a graph this small."""
    collection = Collection(held, 0)
    collection.read(positions(held.graph.degrees > 0), NO_NODES)
    return solve(replace(collection.graph, census=None), search, held.blocks.cluster.stop)


def solve_frame(frame: Any, weights: Any, projection: Projection, search: Search) -> Solution:
    """`weights` is the argument of a search function. The DataFrame's own session does the work."""
    check_for_spark(projection, search)
    if ".connect." in type(frame).__module__:
        raise InputError(NO_CONNECT)
    if frame.isStreaming:
        raise InputError("The DataFrame is a stream, which has no end. Pass a batch of it.")
    if not isinstance(weights, str | Integral | None):
        raise InputError("With a Spark DataFrame, weights must be the name of a column.")
    with Cluster(frame.sparkSession.sparkContext, session=frame.sparkSession) as cluster:
        try:
            held = hold_frame(cluster, frame, None if weights is False else weights, projection)
        except InputError as error:
            raise InputError(for_a_search(str(error), _FRAME_CURE)) from None
        log_notes(for_a_search(note, _FRAME_CURE) for note in held.graph.notes)
        return solve_held(held, search)
