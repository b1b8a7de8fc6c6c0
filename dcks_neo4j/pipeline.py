"""From a database or a graph to findings: the one path that commands, jobs and procedures share."""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING

from .database import members
from .database.around.growing import pull_around
from .database.pull import size
from .database.pull.projection import pull
from .database.runner import Runner, Transactions
from .database.write import writing
from .model.description import Description, describe_in_memory
from .model.findings import Findings
from .model.graph import Graph
from .model.subgraph import Groups, graph_of
from .options import FileOptions, Projection, Search, Write
from .options.search import one_size
from .options.spark import check_for_spark
from .solver.driver.memory import bytes_needed
from .solver.driver.solving import solve, solve_sizes
from .spark.session import SparkAccess, cluster_at

if TYPE_CHECKING:
    from .spark.blocks import HeldBlocks

log = logging.getLogger(__name__)

ATTEMPTS = 3

Reader = Callable[[Runner], Graph]
Solver = Callable[[Graph], tuple[Groups, list[str]]]


class Stopwatch:
    """Adds up the seconds spent in each stage of a run."""

    def __init__(self) -> None:
        self._started = time.perf_counter()
        self._stages: dict[str, float] = {}

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        started = time.perf_counter()
        try:
            yield
        finally:
            self._stages[name] = self._stages.get(name, 0.0) + time.perf_counter() - started

    def seconds(self) -> dict[str, float]:
        return {**self._stages, "total": time.perf_counter() - self._started}


def find(
    transactions: Transactions,
    projection: Projection,
    search: Search,
    write: Write | None = None,
    *,
    stop: Event | None = None,
    spark: SparkAccess | None = None,
) -> Findings:
    """Pull the projection, find its densest groups and, with `write`, label their members."""
    watch = Stopwatch()
    if spark is not None:
        check_for_spark(projection, search)
    if write is not None:
        write.check_overlap(search.overlap)
        log.info("Checking the label")
        with watch.stage("read"):
            transactions.read(lambda runner: writing.check(runner, write))

    def search_here() -> Findings:
        graph = _pull(transactions, _reader(projection, search), watch, write)
        size.require_memory(projection, graph, bytes_needed(graph, search.suited_to(graph)))
        return _solve_pulled(transactions, graph, partial(_groups, search, stop), watch)

    def search_on(spark: SparkAccess) -> Findings:
        from .spark.pulling import hold_projection

        with cluster_at(spark.master, stop) as cluster:
            with watch.stage("read"):
                held = hold_projection(cluster, transactions, spark.connection, projection)
                graph = transactions.read(lambda runner: _with_stored(runner, held.graph, write))
            solver = partial(_groups_on_spark, held.blocks, search)
            return _solve_pulled(transactions, graph, solver, watch)

    def attempt() -> Findings:
        findings = search_here() if spark is None else search_on(spark)
        graph = findings.graph
        findings = replace(findings, search=search.suited_to(graph), asked_labels=projection.labels)
        if write is None:
            return findings
        if stop is not None and stop.is_set():
            raise KeyboardInterrupt
        log.info("Comparing with the stored result" if write.dry_run else "Writing the label")
        transact = transactions.read if write.dry_run else transactions.write
        with watch.stage("write"):
            written = transact(
                lambda runner: writing.write(
                    runner,
                    findings.subgraphs,
                    write,
                    findings.search,
                    graph,
                    complete=findings.complete,
                )
            )
        notes = [*findings.notes, *written.notes]
        return replace(findings, written=written, notes=notes, seconds=watch.seconds())

    return _until_fresh(attempt)


def profile(
    transactions: Transactions,
    projection: Projection,
    sizes: Sequence[int],
    search: Search,
    *,
    stop: Event | None = None,
) -> Findings:
    """Find the densest group of each size, from one pull. Ignores `search.k` and `search.top`."""
    solver, watch = partial(_one_of_each_size, sizes, search, stop), Stopwatch()
    largest = search.model_copy(update={"k": max(map(one_size, sizes), default=1), "top": 1})

    def attempt() -> Findings:
        graph = _pull(transactions, _reader(projection, largest), watch)
        size.require_memory(projection, graph, bytes_needed(graph, largest))
        return _solve_pulled(transactions, graph, solver, watch)

    return _until_fresh(attempt)


def find_in_graph(graph: Graph, search: Search, watch: Stopwatch | None = None) -> Findings:
    """Do what `find` does, for a graph in memory. `watch` may already hold the time to read it."""
    findings = _solve_in_memory(graph, partial(_groups, search, None), watch or Stopwatch())
    return replace(findings, search=search.suited_to(graph))


def find_in_folder(
    master: str, path: Path, options: FileOptions, projection: Projection, search: Search
) -> Findings:
    """Do what `find` does, for files that Spark reads."""
    from .spark.folders import hold_folder

    check_for_spark(projection, search)
    watch = Stopwatch()
    with cluster_at(master) as cluster:
        with watch.stage("read"):
            held = hold_folder(cluster, path, options, projection)
        solver = partial(_groups_on_spark, held.blocks, search)
        return replace(_solve_in_memory(held.graph, solver, watch), search=search)


def profile_in_graph(
    graph: Graph, sizes: Sequence[int], search: Search, watch: Stopwatch | None = None
) -> Findings:
    """Do what `profile` does, for a graph in memory."""
    solver = partial(_one_of_each_size, sizes, search, None)
    return _solve_in_memory(graph, solver, watch or Stopwatch())


def _until_fresh(attempt: Callable[[], Findings]) -> Findings:
    for _ in range(ATTEMPTS - 1):
        try:
            return attempt()
        except writing.StaleProjectionError:
            log.warning("The group changed in the database during the search. Starting again.")
    return attempt()


def _reader(projection: Projection, search: Search) -> Reader:
    """A search around some nodes may not need the whole graph. One for bursts always does."""
    if not search.around or search.bursts:
        return lambda runner: pull(runner, projection)
    span = search.size_range or (one_size(search.k), one_size(search.k))
    return lambda runner: pull_around(runner, projection, search.around, span)


def _pull(
    transactions: Transactions, reader: Reader, watch: Stopwatch, write: Write | None = None
) -> Graph:
    log.info("Pulling the projection")
    with watch.stage("read"):
        graph = transactions.read(lambda runner: _with_stored(runner, reader(runner), write))
        return members.connect(graph, transactions)


def _with_stored(runner: Runner, graph: Graph, write: Write | None) -> Graph:
    if write is not None and write.stable:
        return writing.with_stored_groups(runner, graph, write.label)
    return graph


def _solve_pulled(
    transactions: Transactions, graph: Graph, solver: Solver, watch: Stopwatch
) -> Findings:
    with watch.stage("solve"):
        subgraphs, notes = solver(graph)
    with watch.stage("read"):
        description = transactions.read(lambda runner: members.describe(runner, subgraphs))
    return _findings(graph, subgraphs, description, notes, watch)


def _solve_in_memory(graph: Graph, solver: Solver, watch: Stopwatch) -> Findings:
    with watch.stage("solve"):
        subgraphs, notes = solver(graph)
    return _findings(graph, subgraphs, describe_in_memory(subgraphs), notes, watch)


def _findings(
    graph: Graph, subgraphs: Groups, description: Description, notes: list[str], watch: Stopwatch
) -> Findings:
    # On Spark, the groups come with a graph that has the edges which the search collected.
    graph, notes = graph_of(subgraphs[0]) if subgraphs else graph, [*graph.notes, *notes]
    return Findings(
        graph, subgraphs, description, watch.seconds(), notes, complete=subgraphs.complete
    )


def _groups(search: Search, stop: Event | None, graph: Graph) -> tuple[Groups, list[str]]:
    _announce_search(graph)
    solution = solve(graph, search, stop=stop)
    return solution.groups, solution.notes


def _groups_on_spark(
    blocks: "HeldBlocks", search: Search, graph: Graph
) -> tuple[Groups, list[str]]:
    from .spark.searching import HeldGraph, solve_held

    _announce_search(graph)
    solution = solve_held(HeldGraph(graph, blocks), search)
    return solution.groups, solution.notes


def _one_of_each_size(
    sizes: Sequence[int], search: Search, stop: Event | None, graph: Graph
) -> tuple[Groups, list[str]]:
    _announce_search(graph)
    solution = solve_sizes(graph, sizes, search, stop=stop)
    return solution.groups, solution.notes


def _announce_search(graph: Graph) -> None:
    log.info(f"Searching {graph.node_count:,} nodes and {graph.whole_edge_count:,} edges")
