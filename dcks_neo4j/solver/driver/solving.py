"""The solver's entry points. Importing this module defines every kernel."""

import threading
from collections.abc import Sequence
from dataclasses import replace

from ...errors import InputError
from ...model.graph import Graph
from ...model.subgraph import Subgraph
from ...options.search import Search, one_size
from ..runtime.compiled import load_kernels
from ..runtime.threads import Workers
from .modes import find_groups, find_profile
from .series import Clock

__all__ = ["load_kernels", "solve", "solve_sizes"]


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
