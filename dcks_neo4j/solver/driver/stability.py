"""Keeping an answer close to the groups that an earlier run stored."""

import random

import numpy as np

from ..runtime.clock import Clock
from ..runtime.compiled import Flags, Ints
from ..search.state import SearchState
from ..search.tabu import new_saved
from ..search.walk import Walk, run_walk
from ..structures.csr import CsrGraph, Part, best_first, positions
from ..structures.group import new_group
from ..structures.heap import new_heap

# The local search compares gains as floats, which must be exact enough to show a bonus of 1.
_TOTAL_BITS = 52
_NEIGHBORS_A_MEMBER = 30
_WALKS = 24
_WALK_STEPS, _WALK_LIMIT = 400_000, 10_000_000


def offer_if_answers(state: SearchState, groups: list[Ints], source: str) -> None:
    """Offer those groups that are valid answers: k connected nodes, with the pinned ones."""
    for group in groups:
        fits = len(group) == state.k and np.isin(state.pinned, group).all()
        if fits and state.csr.connects(group):
            state.offer(group, source)


def change_fewest(state: SearchState, stored: list[Ints], seed: int, clock: Clock) -> None:
    """Look for an answer that is no lighter, and has more of the stored members.

    This is the usual local search, with each weight multiplied by k + 1 and a bonus of 1 for each
    stored member. The bonuses add up to at most k, so they only break ties in weight.
    """
    if not stored or state.weight < 0 or state.k == 1:
        return
    was_member, k = state.csr.mask(np.concatenate(stored)), state.k
    if was_member[state.nodes].all():
        return
    sharing = max(stored, key=lambda group: np.isin(group, state.nodes).sum())
    rivals = [sharing, max(stored, key=state.csr.weight_of)]
    part = _with_neighbors(state.csr, np.unique(np.concatenate([state.nodes, *rivals])))
    csr, pinned = _scaled(part.csr, k + 1), part.local(state.pinned)
    group, paths, chance = new_group(csr), new_heap(csr.node_count), random.Random(seed)
    group.nodes["gain"] = was_member[part.nodes]
    group.nodes["pinned"][pinned] = True
    seeds = positions(was_member[part.nodes])
    for turn in range(_WALKS):
        if clock.is_over():
            return
        rival = rivals[turn // 3 % 2]
        start = part.local((rival, np.union1d(rival, state.nodes), state.nodes)[turn % 3])
        walk = Walk(start, seeds, pinned, new_saved(k), new_saved(k), new_saved(k))
        run_walk(csr, group, paths, walk, chance.getrandbits(62), _WALK_STEPS, _WALK_LIMIT, 1 << 62)
        if walk.best.weight[0] >= 0:
            _prefer(state, part.nodes[walk.best.nodes], was_member)


def _prefer(state: SearchState, nodes: Ints, was_member: Flags) -> None:
    """Take these nodes as the answer if they are heavier, or as heavy with more stored members."""
    state.offer(nodes)
    keeps_more = was_member[nodes].sum() > was_member[state.nodes].sum()
    if keeps_more and state.csr.weight_of(nodes) == state.weight:
        state.nodes = nodes


def _with_neighbors(csr: CsrGraph, nodes: Ints) -> Part:
    """These nodes, and the neighbours that have most edges to them."""
    wanted = csr.mask(nodes)
    links = np.bincount(csr.indices[csr.entries_of(nodes)], minlength=csr.node_count)
    nearest = best_first(links, _NEIGHBORS_A_MEMBER * len(nodes))
    wanted[nearest[links[nearest] > 0]] = True
    return Part.whole(csr).keep(wanted)


def _scaled(csr: CsrGraph, factor: int) -> CsrGraph:
    """The graph with its weights multiplied by `factor`, after dropping low bits if they are large.

    The loss only affects where the search looks, because `_prefer` compares the true weights.
    """
    weight = csr.weight if csr.weighted else np.ones(len(csr.indices), np.int64)
    excess = max((csr.total_weight() * factor).bit_length() - _TOTAL_BITS, 0)
    return csr._replace(weight=(weight >> excess) * factor)
