"""Algorithm 4: around each node v, take the nodes that most paths of two edges from v reach.

The paper calls those nodes P^v. The neighbours of v with most edges to them are B^v. The nodes of
highest degree, which Algorithm 3 covers, are left out.
"""

from ..runtime.compiled import Ints, Longs, helper, kernel
from ..runtime.threads import Workers
from ..structures.csr import CsrGraph, Part, weight_inside, weight_into
from ..structures.selection import move_largest_first
from .alg3_degrees import highest_degrees
from .centers import CenterScratch, best_around_centers, two_step_cost


def from_walks(csr: CsrGraph, k: int, workers: Workers, steps: int | None = None) -> Ints:
    low = Part.whole(csr.unweighted()).keep(~csr.mask(highest_degrees(csr, k)))
    cost = 3 * two_step_cost(low.csr) + k * (low.csr.degrees() + 8)
    return best_around_centers(csr, low, k, _build_sets, cost, workers, steps)


@helper
def _choose_walk_ends(csr: CsrGraph, center: int, wanted: int, scratch: CenterScratch) -> int:
    """Put P^v in `members`: the nodes that share most neighbours with v. Returns their number."""
    walks, reached = scratch.value, 0
    for first in range(csr.indptr[center], csr.indptr[center + 1]):
        middle = csr.indices[first]
        for second in range(csr.indptr[middle], csr.indptr[middle + 1]):
            end = csr.indices[second]
            if walks[end] == 0 and end != center:
                scratch.items[reached] = end
                reached += 1
            walks[end] += 1
    move_largest_first(scratch.items, reached, walks, wanted)
    walks[center] = 0
    for at in range(reached):
        walks[scratch.items[at]] = 0
        if at < wanted:
            scratch.members[at] = scratch.items[at]
            scratch.chosen[scratch.items[at]] = True
    return min(reached, wanted)


@helper
def _choose_neighbors(
    csr: CsrGraph, center: int, wanted: int, ends: int, scratch: CenterScratch
) -> int:
    """Put the paper's B^v first in `items`: the neighbours with most edges to P^v."""
    count = 0
    for entry in range(csr.indptr[center], csr.indptr[center + 1]):
        node = csr.indices[entry]
        scratch.score[node] = weight_into(csr, node, scratch.members, ends, scratch.chosen)
        scratch.items[count] = node
        count += 1
    move_largest_first(scratch.items, count, scratch.score, wanted)
    return min(count, wanted)


@helper
def _keep_component(
    csr: CsrGraph, center: int, ends: int, size: int, scratch: CenterScratch
) -> int:
    """Make `members` the centre, B^v, and the nodes of P^v that are connected to them.

    B^v must be the first `size` of `items`. Returns the number of members.
    """
    scratch.items[size] = center
    size += 1
    for at in range(size):
        scratch.chosen[scratch.items[at]] = False
    done = 0
    while done < size:
        node = scratch.items[done]
        done += 1
        for entry in range(csr.indptr[node], csr.indptr[node + 1]):
            if scratch.chosen[csr.indices[entry]]:
                scratch.chosen[csr.indices[entry]] = False
                scratch.items[size] = csr.indices[entry]
                size += 1
    for at in range(ends):
        scratch.chosen[scratch.members[at]] = False
    for at in range(size):
        scratch.members[at] = scratch.items[at]
        scratch.chosen[scratch.items[at]] = True
    return size


@kernel
def _build_sets(csr: CsrGraph, centers: Ints, k: int, scratch: CenterScratch, weight: Longs) -> int:
    size = 0
    for center in centers:
        ends = _choose_walk_ends(csr, center, (k - 1) // 2, scratch)
        neighbors = _choose_neighbors(csr, center, k // 2, ends, scratch)
        size = _keep_component(csr, center, ends, neighbors, scratch)
        # Each node that expansion adds brings at least one edge.
        weight[center] = weight_inside(csr, scratch.members, size, scratch.chosen) + k - size
        for at in range(size):
            scratch.chosen[scratch.members[at]] = False
    return size
