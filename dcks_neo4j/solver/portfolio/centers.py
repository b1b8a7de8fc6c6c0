"""What Algorithms 4 and 5 share: build a set around each node, its *centre*, and grow the best."""

import threading
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Flags, Floats, Ints, Longs
from ..runtime.threads import Workers
from ..structures.csr import CsrGraph, Part, best_first
from ..structures.group import expand, new_group

_TASK_STEPS = 10_000_000
_EXPANSION_STEPS = 100_000_000


class CenterScratch(NamedTuple):
    """One thread's workspace.

    A set is built in `members` and flagged in `chosen`. Between sets, `chosen` and `value` are all
    zero.
    """

    members: Ints
    chosen: Flags
    items: Ints
    value: Longs
    score: Longs


# Builds the set of each given centre in turn, stores its weight, and returns the last one's size.
Builder = Callable[[CsrGraph, Ints, int, CenterScratch, Longs], int]


def best_around_centers(
    csr: CsrGraph,
    part: Part,
    k: int,
    build: Builder,
    cost: Floats,
    workers: Workers,
    steps: int | None,
) -> Ints:
    """Build a set around each node of `part`, grow the heaviest few to k, and return the best.

    The guarantee needs only the heaviest set. `cost` estimates the steps for each centre. With
    `steps`, only the centres of highest degree that fit in them are tried.
    """
    centers = best_first(part.csr.strengths(), len(cost))
    spent = cost[centers].cumsum()
    if steps is not None:
        centers = centers[: np.searchsorted(spent, steps) + 1]
    task = spent[: len(centers)] // _TASK_STEPS
    weight = np.full(len(cost), -1, np.int64)
    local = threading.local()

    def run(some: Ints) -> int:
        if not hasattr(local, "scratch"):
            local.scratch = _new_scratch(part.csr)
        return build(part.csr, some, k, local.scratch, weight)

    first, *rest = np.split(centers, np.flatnonzero(np.diff(task)) + 1)
    workers.map(
        lambda some: (some is first or not workers.out_of_time()) and run(some), [first, *rest]
    )

    group, best, best_weight = new_group(csr), centers, -1
    for center in best_first(weight, min(len(centers), 200 if steps is None else 4)):
        size = run(np.array([center], np.int32))
        nodes = expand(csr, part.nodes[local.scratch.members[:size]], k, group)
        if group.state["weight"][0] > best_weight:
            best, best_weight = nodes, group.state["weight"][0]
        if group.state["steps"][0] > (steps or _EXPANSION_STEPS) or workers.out_of_time():
            break
    return best


def two_step_cost(csr: CsrGraph, most: int = 1 << 31) -> Floats:
    """For each node, the sum of its neighbours' degrees, each counted up to `most`."""
    reach = csr.degrees().clip(max=most)[csr.indices].cumsum()
    return np.diff(np.concatenate(([0], reach))[csr.indptr]) + 1.0


def _new_scratch(csr: CsrGraph) -> CenterScratch:
    count = csr.node_count
    return CenterScratch(
        np.empty(count, np.int32),
        np.zeros(count, np.bool_),
        np.empty(count, np.int32),
        np.zeros(count, np.int64),
        np.zeros(count, np.int64),
    )
