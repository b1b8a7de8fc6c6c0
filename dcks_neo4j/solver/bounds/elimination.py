"""Node elimination: prove that no j nodes weigh more than limit[j], for every j up to k at once.

Suppose that holds without node v. A set with v has d neighbours of v and r other nodes, so its size
is j = 1 + d + r, and it weighs no more than either of

    v's d heaviest edges + limit[j - 1],
    the weight among v and the d + the weight between the d and the r + limit[r].

If for all d and r one of them is within limit[j], it holds with v too, so v may be deleted. When no
node is left, limit[k], the *target*, is a bound. The second sum is small unless v lies on many
cycles of length 3 or 4. Unlike loads, it does not add up heavy spots that lie far apart.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Flags, Ints, Longs, helper, kernel
from ..structures.csr import CsrGraph, Part, weight_at
from ..structures.peeling import Peeling, peel
from .counting import weights_by_order

_TASK_STEPS = 3_000_000
_CALL_STEPS = 50_000  # charged for Python's overhead in a call
_STALLED = 0.9  # deleting stops after a pass that leaves more than this share of the nodes
_GONE, _NEIGHBOR = -2, -1  # marks in `_Workspace.link`: deleted, or a neighbour of v


class Limits(NamedTuple):
    """The weights that sets of each size, from 0 to k, are to be proved not to exceed."""

    weight: Longs  # by size
    known: int  # up to this size the limits need no proof

    @classmethod
    def up_to(cls, target: int, known: list[int]) -> "Limits":
        """Limits that follow the `known` bounds for small sizes, then rise evenly to the target.

        They leave the known bounds at the size from which that rise is steepest.
        """
        k = len(known) - 1
        last = max(range(k), key=lambda size: (target - known[size]) / (k - size))
        weight = np.array(known[:last] + [known[last]] * (k - last + 1), np.int64)
        return cls(weight, last).raised_to(target)

    @property
    def least_gain(self) -> int:
        """The least rise from one size to the next. A node of no greater degree may go at once."""
        return int(np.diff(self.weight[self.known :]).min())

    def raised_to(self, target: int) -> "Limits":
        """The limits for a higher target. No rise gets smaller, so earlier deletions stay valid."""
        sizes, weight = len(self.weight) - 1 - self.known, self.weight.copy()
        each, extra = divmod(target - int(weight[self.known]), sizes)
        steps = each + (np.arange(sizes) >= sizes - extra)
        weight[self.known + 1 :] = weight[self.known] + steps.cumsum()
        return Limits(weight, self.known)


class _Workspace(NamedTuple):
    """What is known of the surroundings of v, the node being tried."""

    link: Longs  # by node: its weight towards the neighbours of v, unless it is marked
    reached: Ints  # the nodes whose `link` is positive
    # The k largest of each, descending:
    star: Longs  # the edges of v
    near: Longs  # by neighbour, twice its edge to v plus its edges to other neighbours
    reach: Longs  # by neighbour, its heaviest edge to a node that is no neighbour
    far: Longs  # by node that is no neighbour, its `link`


class Elimination:
    """An attempt to prove `limits`. It has succeeded when `left` has no nodes."""

    def __init__(self, left: Part, order: Ints, limits: Limits) -> None:
        self.left, self._order, self.limits = left, order, limits

    @classmethod
    def within(
        cls, steps: int, csr: CsrGraph, peeling: Peeling, limits: Limits
    ) -> "Elimination | None":
        """Begin an attempt, or return None if one pass would take more than `steps`.

        The nodes whose degree is too low to matter are deleted at once.
        """
        strong, k = peeling.core(limits.least_gain + 1), len(limits.weight) - 1
        if k * int(csr.degrees()[strong].sum()) > 8 * steps or k * csr.edges_among(strong) > steps:
            return None
        left, order = Part.whole(csr).keep(strong), _renumbered(peeling.order, strong)
        place, (source, target, _) = np.argsort(order), left.csr.edges()
        later = np.where(place[source] > place[target], source, target)  # its edges are read
        fits = k * len(later) + int(left.csr.degrees()[later].sum()) <= steps
        return cls(left, order, limits) if fits else None

    @property
    def target(self) -> int:
        return int(self.limits.weight[-1])

    def raised_to(self, target: int) -> "Elimination":
        """A copy that goes on from here with a higher target."""
        return Elimination(self.left, self._order, self.limits.raised_to(target))

    def delete_nodes(self) -> Iterator[int]:
        """Delete nodes in passes, until none is left or a pass deletes few.

        Yields the steps of each short stretch of work.
        """
        while count := len(self._order):
            csr, tops = self.left.csr, np.empty((4, len(self.limits.weight) - 1), np.int64)
            space = _Workspace(np.zeros(count, np.int64), np.empty(count + 1, np.int32), *tops)
            limit, done = self.limits.weight, 0
            known = weights_by_order(csr, peel(csr).forward, range(len(limit)))
            while done < count:
                tried, steps = _try_nodes(csr, self._order[done:], limit, known, space)
                done += tried
                yield steps + _CALL_STEPS
            kept: Flags = space.link != _GONE
            self.left, self._order = self.left.keep(kept), _renumbered(self._order, kept)
            if len(self._order) > _STALLED * count:
                return


def _renumbered(order: Ints, kept: Flags) -> Ints:
    return (kept.cumsum(dtype=np.int32) - 1)[order[kept[order]]]


@helper
def _keep_largest(top: Longs, value: int) -> None:
    """Insert `value` into the descending list `top`, if it is large enough to belong there."""
    at = len(top) - 1
    if value > top[at]:
        while at > 0 and top[at - 1] < value:
            top[at] = top[at - 1]
            at -= 1
        top[at] = value


@helper
def _survey_neighbors(csr: CsrGraph, node: int, space: _Workspace) -> int:
    """Fill `near`, `reach` and `far`, once the neighbours are marked. Returns the steps taken."""
    link, reached, steps = space.link, 0, 0
    for entry in range(csr.indptr[node], csr.indptr[node + 1]):
        neighbor, inner, heaviest = csr.indices[entry], 0, 0
        if link[neighbor] == _GONE:
            continue
        for onward in range(csr.indptr[neighbor], csr.indptr[neighbor + 1]):
            other, weight = csr.indices[onward], weight_at(csr, onward)
            before = link[other]
            inner += weight * (before == _NEIGHBOR)
            weight *= before >= 0
            link[other], heaviest = before + weight, max(heaviest, weight)
            space.reached[reached] = other
            reached += (before == 0) & (weight > 0)
        _keep_largest(space.near, 2 * weight_at(csr, entry) + inner)
        _keep_largest(space.reach, heaviest)
        steps += csr.indptr[neighbor + 1] - csr.indptr[neighbor] + len(space.near)
    for at in range(reached):
        _keep_largest(space.far, link[space.reached[at]])
        link[space.reached[at]] = 0
    return steps + reached


@helper
def _is_within(limit: Longs, known: Longs, degree: int, space: _Workspace) -> bool:
    """Whether every set with the surveyed node is within the limits, so that it may be deleted.

    `known` bounds each size among the nodes that are left, and may be under the limit.
    """
    k = len(limit) - 1
    star = twice_near = most_link = 0
    for d in range(min(degree, k - 1) + 1):
        local = min(twice_near // 2, star + min(limit[d], known[d]))
        for r in range(k - d):
            size = 1 + d + r
            by_star, by_cycles = star + limit[size - 1], local + min(limit[r], known[r])
            if min(known[size], by_star, by_cycles) > limit[size]:
                return False
            local += min(space.far[r], most_link)
        star += space.star[d]
        twice_near += space.near[d]
        most_link += space.reach[d]
    return True


@kernel
def _try_nodes(
    csr: CsrGraph, nodes: Ints, limit: Longs, known: Longs, space: _Workspace
) -> tuple[int, int]:
    """Try the nodes in turn for a short while, deleting those that may go.

    Returns the number of nodes tried and the steps taken.
    """
    link, k = space.link, len(space.star)
    tried = steps = 0
    while tried < len(nodes) and steps < _TASK_STEPS:
        node, degree = nodes[tried], 0
        for at in range(k):
            space.star[at] = space.near[at] = space.reach[at] = space.far[at] = 0
        link[node] = _GONE
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            if link[csr.indices[entry]] != _GONE:
                link[csr.indices[entry]] = _NEIGHBOR
                _keep_largest(space.star, weight_at(csr, entry))
                degree += 1
        steps += _survey_neighbors(csr, node, space) + k * (2 + min(degree, k) // 2)
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            link[csr.indices[entry]] *= link[csr.indices[entry]] == _GONE
        link[node] *= _is_within(limit, known, degree, space)
        tried += 1
    return tried, steps
