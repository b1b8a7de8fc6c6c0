"""Algorithm 5: around each node, take its *star*, the ends of its k - 1 heaviest edges."""

from ..runtime.compiled import Ints, Longs, kernel
from ..runtime.threads import Workers
from ..structures.csr import CsrGraph, Part, weight_at, weight_inside
from ..structures.selection import move_largest_first
from .centers import CenterScratch, best_around_centers, two_step_cost


def from_stars(csr: CsrGraph, k: int, workers: Workers, steps: int | None = None) -> Ints:
    cost = two_step_cost(csr, 16 * k)
    return best_around_centers(csr, Part.whole(csr), k, _build_stars, cost, workers, steps)


@kernel
def _build_stars(
    csr: CsrGraph, centers: Ints, k: int, scratch: CenterScratch, weight: Longs
) -> int:
    size = 0
    for center in centers:
        count = 0
        for entry in range(csr.indptr[center], csr.indptr[center + 1]):
            scratch.members[count] = csr.indices[entry]
            scratch.score[csr.indices[entry]] = weight_at(csr, entry)
            count += 1
        move_largest_first(scratch.members, count, scratch.score, k - 1)
        size = min(count, k - 1) + 1
        scratch.members[size - 1] = center
        for at in range(size):
            scratch.chosen[scratch.members[at]] = True
        weight[center] = weight_inside(csr, scratch.members, size, scratch.chosen)
        for at in range(size):
            scratch.chosen[scratch.members[at]] = False
    return size
