"""A walk, which is one task of the local search.

It is a series of *tries*. Each changes the current group at random, repairs it so that it is k
connected nodes again, and improves it by swaps. The result becomes the current group if it is no
lighter.
"""

from typing import NamedTuple

from ..runtime.compiled import Ints, helper, kernel
from ..structures.csr import CsrGraph, degree
from ..structures.group import (
    Group,
    add,
    add_all,
    become,
    chance,
    clear,
    drop,
    drop_unvisited,
    grow,
)
from ..structures.heap import Heap
from .cuts import flood
from .joining import join
from .tabu import Saved, improve, resize, save


class Walk(NamedTuple):
    """What a task is given, and where it keeps its groups."""

    start: Ints  # any nodes; if none, every try starts afresh from the next seed
    seeds: Ints  # nodes to grow a group from, the most promising first
    pinned: Ints
    best: Saved  # the heaviest group of the walk
    current: Saved  # the group that the next try changes
    trial: Saved  # the result of the latest try


@helper
def _some(group: Group, most: int) -> int:
    """A random number from 1 to `most`, small numbers more often."""
    luck = chance(group)
    return 1 + int(most * luck * luck * chance(group) ** 0.5)


@helper
def _pick_seed(csr: CsrGraph, group: Group, walk: Walk) -> int:
    """A promising node anywhere, or a random one near the group. It tries to avoid members."""
    node, far = walk.seeds[0], chance(group) < 0.6
    for _ in range(16):
        if far:
            node = walk.seeds[_some(group, len(walk.seeds)) - 1]
        else:
            node = group.members[int(chance(group) * group.state[0].size)]
            for _ in range(2 + _some(group, 4)):
                step = int(chance(group) * degree(csr, node))
                node = csr.indices[csr.indptr[node] + step]
        if group.nodes[node].slot < 0:
            break
    return node


@helper
def _tear_out(csr: CsrGraph, group: Group, most: int) -> None:
    """Drop a patch of adjacent members. If that splits the group, usually keep only one piece."""
    state = group.state[0]
    center = group.members[int(chance(group) * state.size)]
    flood(csr, group, center)
    for at in range(min(_some(group, most), state.size - 1)):
        drop(csr, group, group.queue[at])
    if chance(group) < 0.7:
        flood(csr, group, group.members[int(chance(group) * state.size)])
        drop_unvisited(csr, group)


@helper
def _graft(csr: CsrGraph, group: Group, walk: Walk, seed: int, size: int) -> None:
    """Add a cluster of `size` nodes, grown from `seed` with the members set aside."""
    kept = group.state[0].size
    for slot in range(kept):
        walk.trial.nodes[slot] = group.members[slot]
    if size > 2 or group.nodes[seed].slot >= 0:
        clear(csr, group)
    add(csr, group, seed)
    grow(csr, group, size)
    add_all(csr, group, walk.trial.nodes, kept)


@helper
def _change(csr: CsrGraph, group: Group, walk: Walk) -> None:
    """Vary the current group: add a cluster grown elsewhere, drop a patch, or grow it past k."""
    k = len(walk.current.nodes)
    become(csr, group, walk.current.nodes)
    kind = chance(group)
    if kind < 0.2:
        grow(csr, group, k + _some(group, k))
        return
    seed = _pick_seed(csr, group, walk)
    if kind < 0.6:
        _tear_out(csr, group, k // 2)
    if kind > 0.35:
        _graft(csr, group, walk, seed, _some(group, k if kind > 0.9 else min(k, 48)))


@helper
def _settle(csr: CsrGraph, group: Group, paths: Heap, walk: Walk, goal: int) -> bool:
    """Turn the group into k connected nodes and improve them, leaving the result in `walk.trial`.

    Returns whether that is connected and no lighter than the current group.
    """
    k, state = len(walk.trial.nodes), group.state[0]
    add_all(csr, group, walk.pinned, len(walk.pinned))
    if not (join(csr, group, paths) and resize(csr, group, k)):
        return False
    patience = 12 + _some(group, 60 + k // 2) * (16 if chance(group) < 0.05 else 1)
    improve(csr, group, walk.trial, patience, goal)
    if walk.trial.weight[0] < walk.current.weight[0]:
        return False
    become(csr, group, walk.trial.nodes)
    connected = flood(csr, group, group.members[0]) == k
    state.careful |= not connected
    return connected


@kernel
def run_walk(
    csr: CsrGraph,
    group: Group,
    paths: Heap,
    walk: Walk,
    seed: int,
    steps: int,
    limit: int,
    goal: int,
) -> int:
    """Start new tries until `steps` are spent or a group weighs `goal`.

    A try that is under way is abandoned when the walk reaches `limit` steps. `seed` starts the
    random numbers. Returns the number of seed nodes used.
    """
    k, state, used = len(walk.best.nodes), group.state[0], 0
    clear(csr, group)
    state.random, state.steps, state.step_limit, state.careful = seed, 0, limit, False
    while state.steps < steps and walk.best.weight[0] < goal:
        if len(walk.start) == 0 or walk.current.weight[0] < 0:
            clear(csr, group)
        state.noise = 0.2 if chance(group) < 0.5 else 1.0
        state.steps += 100
        if len(walk.start) == 0:
            add(csr, group, walk.seeds[used % len(walk.seeds)])
            grow(csr, group, k + _some(group, k) - 1)
            used += 1
        elif walk.current.weight[0] < 0:
            add_all(csr, group, walk.start, len(walk.start))
        else:
            _change(csr, group, walk)
        if _settle(csr, group, paths, walk, goal):
            save(walk.current, walk.trial.nodes, walk.trial.weight[0])
            if walk.trial.weight[0] > walk.best.weight[0]:
                save(walk.best, walk.trial.nodes, walk.trial.weight[0])
    return used
