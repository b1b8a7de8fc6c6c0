"""The solver's entry points. Importing this module defines every kernel."""

import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import InputError, NoSubgraphError
from ...model.activity import times_within
from ...model.graph import Graph
from ...model.plausibility import doubt_about
from ...model.subgraph import Groups, NoGroups, Subgraph, indices_of
from ...options.search import Search, one_size
from ..groups.evidence import Evidence
from ..groups.selection import SelectedGroups
from ..runtime.clock import Clock
from ..runtime.compiled import load_kernels
from ..runtime.threads import Workers
from ..search import sampled_cohesion  # noqa: F401  only Spark calls it, from the same cache
from .advice import advice_on, advice_on_sizes
from .bursting import find_bursts
from .modes import find_groups, find_profile
from .warnings import on_sizes_cut_short, on_time, warnings_on

__all__ = ["Solution", "load_kernels", "solution_of", "solve", "solve_sizes", "with_doubt"]


class Solution(NamedTuple):
    groups: Groups
    # What the user must hear of, even without a report: the answer is not the whole story.
    warnings: list[str]
    # Why the answer is short, and when another question would serve better.
    advice: list[str]

    @property
    def notes(self) -> list[str]:
        return self.warnings + self.advice


def solve(graph: Graph, search: Search, stop: threading.Event | None = None) -> Solution:
    """Answer one search. Setting `stop` ends it with KeyboardInterrupt."""
    search = search.suited_to(graph)
    solver = _solve_bursts if search.bursts else _solve_groups
    return with_doubt(graph, search, lambda: solver(graph, search, stop))


def with_doubt(graph: Graph, search: Search, solver: Callable[[], Solution]) -> Solution:
    """The solver's answer, with a first note if the graph was most likely misread."""
    with _doubting(graph, search) as doubt:
        solution = solver()
    if doubt is None:
        return solution
    return Solution(
        solution.groups, [doubt, *solution.warnings] if solution.groups else [doubt], []
    )


def solve_sizes(
    graph: Graph, sizes: Sequence[int], search: Search, stop: threading.Event | None = None
) -> Solution:
    """Find one group for each size that has one. `search.k` and `search.top` are ignored."""
    checked = sorted(set(map(one_size, sizes)))
    if not checked:
        raise InputError("No sizes were given. Name at least one k.")
    _prepare(graph)
    with _doubting(graph, search) as doubt, Workers(search.threads, stop) as workers:
        clock, evidence = Clock(search.time_limit, workers), Evidence(graph)
        found = find_profile(evidence, search, checked, clock)
    missing = sorted(set(checked) - {len(group.nodes) for group in found})
    groups, notes = _finished(found, evidence, search, clock.complete), [doubt] if doubt else []
    if not clock.complete:
        return Solution(groups, [*notes, on_sizes_cut_short(missing)], [])
    return Solution(groups, notes, advice_on_sizes(missing))


def _solve_groups(graph: Graph, search: Search, stop: threading.Event | None) -> Solution:
    _prepare(graph)
    with Workers(search.threads, stop) as workers:
        clock, evidence = Clock(search.time_limit, workers), Evidence(graph)
        found, selection = find_groups(evidence, search, clock)
    return solution_of(found, selection, evidence, search, clock.complete)


def solution_of(
    found: list[Subgraph],
    selection: SelectedGroups | None,
    evidence: Evidence,
    search: Search,
    complete: bool,
) -> Solution:
    """Give bounded groups their surprise, and add the notes on them."""
    graph = evidence.graph
    groups = _finished(found, evidence, search, complete) or NoGroups(graph, search, complete)
    if not complete:  # the other warnings would speak for a search that did not happen
        warnings = [on_time(found_any=bool(groups))]
    else:
        warnings = [] if selection is None else warnings_on(selection, evidence, search)
    return Solution(groups, warnings, advice_on(graph, search, groups))


def _solve_bursts(graph: Graph, search: Search, stop: threading.Event | None) -> Solution:
    load_kernels()
    with Workers(search.threads, stop) as workers:
        found, complete, warnings = find_bursts(graph, search, Clock(search.time_limit, workers))
    groups = Groups(replace(group, _search=search, _complete=complete) for group in found)
    return Solution(groups or NoGroups(graph, search, complete), warnings, [])


@contextmanager
def _doubting(graph: Graph, search: Search) -> Iterator[str | None]:
    """An implausible graph was most likely misread. Say that first, and do not blame chance."""
    doubt = doubt_about(graph, bursts=search.bursts)
    try:
        yield doubt
    except NoSubgraphError as error:
        if doubt:
            error.args = (f"{doubt} {error}",)
        raise


def _prepare(graph: Graph) -> None:
    if graph.node_count == 0:
        raise InputError("The graph has no nodes. Check what you loaded or selected.")
    if graph.sharing is not None and graph.sharing.skipped and not graph.edge_count:
        raise InputError(
            "The graph is empty: each shared middle node has too many members. Raise --max-shared, "
            "or search for --bursts, which counts only the members within each window."
        )
    load_kernels()


def _finished(groups: list[Subgraph], evidence: Evidence, search: Search, complete: bool) -> Groups:
    def finish(group: Subgraph) -> Subgraph:
        surprise = evidence.surprise(np.array(indices_of(group), np.int32))
        return replace(group, surprise=surprise, _search=search, _complete=complete)

    return Groups(map(finish, _dated(groups, evidence.graph)))


def _dated(groups: list[Subgraph], graph: Graph) -> list[Subgraph]:
    """The groups with the times of their first and last edges, if they have any."""
    if graph.timeline is None:
        return groups
    moment, activity = graph.timeline.period.moment, times_within(graph, [*map(indices_of, groups)])
    return [
        replace(group, start=moment(times[0]), end=moment(times[-1])) if len(times) else group
        for group, times in zip(groups, activity, strict=True)
    ]
