"""From the tight middle of a group to the whole of it.

A real ring is often sparse, with a denser middle. Widening adds one neighbour after another, each
time the one that has the largest share of its ties inside. It keeps the set that is most
surprising, among those that keep to themselves or are far more surprising than the middles in
them. The second kind is a loose community, of which the middle is only the busiest part. A group
with no such set stays as it is.
"""

import math
from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Flags, Floats, Ints, helper, kernel
from ..structures.csr import CsrGraph, weight_at
from .terrain import Terrain

_LEAST_INSIDE = 0.75  # of the ties of a group that keeps to itself
_FAR_MORE = 1.5  # times the surprise
# Groups that may overlap need not merge to share nodes. So to take in other middles, a group must
# also gain so many ties that none of them has, for each tie that they have.
_NEW_TIES_TO_MERGE = 1.1
_LEAST_STRENGTH = 0.25  # of the ties that an average member of the middle has inside it
_PATIENCE = 20  # widening ends once the ties that leave are twice the middle's, and so many more
_HEADROOM = 1.25  # while the surprise keeps rising, the boundary may grow by this factor more


class _Field(NamedTuple):
    """The nodes that a group can be widened over."""

    free: Flags  # whether a node may join
    strength: Floats  # its ties to nodes that could ever join
    claim: Floats  # its part of the surprise of the group that it is in now
    unit: float  # the weight of one tie
    total: float  # the ties of the whole graph
    node_count: float  # of the whole graph
    ties_to_take: Floats  # how many ties a group must gain for taking the node in


class _Sweep(NamedTuple):
    order: Ints  # the members in the order of joining, and after them their neighbours
    seen: Flags
    inside: Floats  # each node's ties to the members


class Widener:
    """Widens groups over the tied nodes of a terrain."""

    def __init__(self, terrain: Terrain, overlap: bool = False) -> None:
        self._csr = csr = terrain.tie_rows
        self._overlap = overlap
        count, whole = csr.node_count, terrain.evidence.graph
        strength = np.zeros(count)
        tied = terrain.tied
        csr.in_blocks(lambda block: _add_up_ties(block.rows, tied, strength[block.nodes]))
        strength = strength / terrain.tie + terrain.ties_leaving
        linked = float(whole.whole_sum(whole.degrees > 0))
        self._field = _Field(
            free=terrain.tied.copy(),
            strength=strength,
            claim=np.zeros(count),
            unit=terrain.tie,
            total=terrain.all_ties,
            node_count=linked,
            ties_to_take=np.zeros(count),
        )
        self._sweep = _Sweep(np.empty(count, np.int32), np.zeros(count, np.bool_), np.zeros(count))

    def claim(self, group: Ints) -> None:
        """Share the group's surprise among its nodes, as the price for which others take them."""
        surprise, ties = _worth(self._csr, self._field, self._sweep, group)
        self._field.claim[group] = surprise / len(group)
        if self._overlap and surprise > 0:
            self._field.ties_to_take[group] = (1 + _NEW_TIES_TO_MERGE) * ties / len(group)

    def bar(self, nodes: Ints) -> None:
        """Keep these nodes out of every later group."""
        self._field.free[nodes] = False

    def widen(self, middle: Ints, most: int) -> Ints:
        """The whole group, of at most `most` nodes, in ascending order."""
        size = _widen(self._csr, self._field, self._sweep, middle, min(most, 1 << 31))
        return np.sort(self._sweep.order[:size])


@kernel
def _add_up_ties(csr: CsrGraph, tied: Flags, strength: Floats) -> None:
    for row in range(len(strength)):
        total = 0
        for entry in range(csr.indptr[row], csr.indptr[row + 1]):
            total += weight_at(csr, entry) * tied[csr.indices[entry]]
        strength[row] = total


@helper
def _log_choose(n: float, k: float) -> float:
    k = min(max(k, 0.0), n)
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


@helper
def _surprise(field: _Field, size: int, ties: float, ends: float) -> float:
    """The pairing test of `chance.py`, in natural logarithms, for ties that need not be whole."""
    ends = max(ends, 2 * ties)
    if ties <= ends * ends / (4 * field.total):
        return -np.inf
    leaving = ends - 2 * ties
    ways = _log_choose(field.total, ties) + _log_choose(max(field.total - ties, 0.0), leaving)
    pairing = _log_choose(2 * field.total, ends) - ways - leaving * math.log(2)
    return pairing - _log_choose(field.node_count, size)


@helper
def _admit(csr: CsrGraph, field: _Field, sweep: _Sweep, node: int, listed: int) -> int:
    """Count the node's ties for its neighbours, and list the new ones. Returns the list's end."""
    for entry in range(csr.indptr[node], csr.indptr[node + 1]):
        other = csr.indices[entry]
        if not sweep.seen[other] and field.free[other]:
            sweep.seen[other], sweep.order[listed] = True, other
            listed += 1
        sweep.inside[other] += sweep.seen[other] * weight_at(csr, entry) / field.unit
    return listed


@helper
def _begin(csr: CsrGraph, field: _Field, sweep: _Sweep, group: Ints) -> tuple[int, float, float]:
    """Admit a whole group. Returns the end of the list, the ties inside, and the members' ends."""
    listed, ties, ends = len(group), 0.0, 0.0
    for at in range(len(group)):
        sweep.seen[group[at]], sweep.order[at] = True, group[at]
    for node in group:
        ties += sweep.inside[node]
        ends += field.strength[node]
        listed = _admit(csr, field, sweep, node, listed)
    return listed, ties, ends


@helper
def _forget(sweep: _Sweep, listed: int) -> None:
    for node in sweep.order[:listed]:
        sweep.seen[node], sweep.inside[node] = False, 0.0


@helper
def _most_attached(field: _Field, sweep: _Sweep, size: int, listed: int, least: float) -> int:
    """The place of the neighbour with the largest share of its ties inside, or -1."""
    best, best_share = -1, 0.0
    for at in range(size, listed):
        node = sweep.order[at]
        if field.strength[node] >= least and sweep.inside[node] > best_share * field.strength[node]:
            best, best_share = at, sweep.inside[node] / field.strength[node]
    return best


@kernel
def _worth(csr: CsrGraph, field: _Field, sweep: _Sweep, group: Ints) -> tuple[float, float]:
    """The group's surprise, if it has any, and its ties."""
    listed, ties, ends = _begin(csr, field, sweep, group)
    _forget(sweep, listed)
    return max(_surprise(field, len(group), ties, ends), 0.0), ties


@kernel
def _widen(csr: CsrGraph, field: _Field, sweep: _Sweep, middle: Ints, most: int) -> int:
    """Returns how many of `sweep.order` make the group."""
    listed, ties, ends = _begin(csr, field, sweep, middle)
    size = best_size = len(middle)
    best = peak = own = _surprise(field, size, ties, ends)
    claimed, least_ties = 0.0, ties
    least, widest = _LEAST_STRENGTH * 2 * ties / size, 2 * (ends - 2 * ties) + _PATIENCE
    # A middle that chance explains has nothing to lose, and may be part of what stands out.
    least, least_inside = (least, _LEAST_INSIDE) if best > 0 else (0.0, 0.0)
    while size < most and ends - 2 * ties <= widest:
        at = _most_attached(field, sweep, size, listed, least)
        if at < 0:
            break
        node = sweep.order[at]
        sweep.order[at], sweep.order[size] = sweep.order[size], node
        size, ties, ends = size + 1, ties + sweep.inside[node], ends + field.strength[node]
        claimed, least_ties = claimed + field.claim[node], least_ties + field.ties_to_take[node]
        listed = _admit(csr, field, sweep, node, listed)
        surprise = _surprise(field, size, ties, ends)
        if surprise > peak:
            peak, widest = surprise, max(widest, _HEADROOM * (ends - 2 * ties))
        whole = 2 * ties >= least_inside * ends or surprise > _FAR_MORE * (own + claimed)
        if whole and ties >= least_ties and surprise - claimed > best:
            best_size, best = size, surprise - claimed
    _forget(sweep, listed)
    return best_size
