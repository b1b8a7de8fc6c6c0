"""Which members can leave without splitting the group. One that would split it is a *cut node*."""

from ..runtime.compiled import helper
from ..structures.csr import CsrGraph, degree
from ..structures.group import Group, chance

_WELL_LINKED = 4  # edges to other members
_CUT_MEMORY = 8  # moves for which a node found to be a cut node is not tested again


@helper
def flood(csr: CsrGraph, group: Group, source: int) -> int:
    """Visit and queue the members that `source` reaches; return their number."""
    state = group.state[0]
    state.visit += 1
    group.visits[source] = state.visit
    group.queue[0] = source
    done, queued = 0, 1
    while done < queued < state.size:
        node = group.queue[done]
        done += 1
        state.steps += degree(csr, node)
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            other = csr.indices[entry]
            member = group.nodes[other].slot >= 0
            if member and group.visits[other] != state.visit:
                group.visits[other] = state.visit
                group.queue[queued] = other
                queued += 1
    return queued


@helper
def _has_detours(csr: CsrGraph, group: Group, leaving: int) -> bool:
    """Whether the members next to `leaving` reach each other without it. Stops once they do."""
    state = group.state[0]
    state.visit += 2
    wanted, seen = state.visit - 1, state.visit
    for entry in range(csr.indptr[leaving], csr.indptr[leaving + 1]):
        if group.nodes[csr.indices[entry]].slot >= 0:
            group.queue[0] = csr.indices[entry]
            group.visits[csr.indices[entry]] = wanted
    group.visits[leaving] = group.visits[group.queue[0]] = seen
    missing, done, queued = group.nodes[leaving].links - 1, 0, 1
    while missing and done < queued:
        node = group.queue[done]
        done += 1
        state.steps += 4 + degree(csr, node)
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            other = csr.indices[entry]
            if group.nodes[other].slot >= 0 and group.visits[other] != seen:
                missing -= group.visits[other] == wanted
                group.visits[other] = seen
                group.queue[queued] = other
                queued += 1
    return missing == 0


@helper
def _enter(csr: CsrGraph, group: Group, node: int, parent: int, depth: int) -> None:
    it = group.trail[node]
    group.visits[node], it.parent, it.cursor = group.state[0].visit, parent, csr.indptr[node]
    it.depth = it.low = depth
    it.cut_until = 0
    group.state[0].steps += 8 + 2 * degree(csr, node)


@helper
def _mark_cut_nodes(csr: CsrGraph, group: Group, root: int) -> None:
    """Hopcroft and Tarjan's depth-first search, from a root that is known to be a cut node."""
    state, trail = group.state[0], group.trail
    state.visit += 1
    _enter(csr, group, root, -1, 0)
    node = root
    while node >= 0:
        it = trail[node]
        if it.cursor < csr.indptr[node + 1]:
            other = csr.indices[it.cursor]
            it.cursor += 1
            if group.nodes[other].slot < 0:
                continue
            if group.visits[other] == state.visit:
                it.low = min(it.low, trail[other].depth)
            else:
                _enter(csr, group, other, node, it.depth + 1)
                node = other
            continue
        node = it.parent
        if node >= 0:
            trail[node].low = min(trail[node].low, it.low)
            if it.low >= trail[node].depth:
                trail[node].cut_until = state.move + _CUT_MEMORY


@helper
def _weakest_candidate(group: Group) -> int:
    """The member of least gain that is not frozen, pinned or marked as a cut node, or -1."""
    state = group.state[0]
    best, least = -1, 1 << 62
    slot = int(chance(group) * state.size)  # ties go to whoever comes first after this slot
    state.steps += state.size
    for _ in range(state.size):
        slot = slot + 1 if slot + 1 < state.size else 0
        node = group.members[slot]
        it = group.nodes[node]
        weaker = it.gain < least and it.frozen_until <= state.move and not it.pinned
        if weaker and (it.links < 2 or group.trail[node].cut_until <= state.move):
            best, least = node, it.gain
    return best


@helper
def weakest_member(csr: CsrGraph, group: Group) -> int:
    """The member that adds least weight and can leave without splitting the group, or -1.

    Unless the group is `careful`, a well-linked member is assumed to be no cut node, so the caller
    must check its result. When a candidate proves to be a cut node, all the cut nodes of its piece
    are marked at once, which saves testing them one by one.
    """
    while True:
        node = _weakest_candidate(group)
        if node < 0 or group.nodes[node].links < 2:
            return node
        if group.nodes[node].links >= _WELL_LINKED and not group.state[0].careful:
            return node
        if _has_detours(csr, group, node):
            return node
        _mark_cut_nodes(csr, group, node)
