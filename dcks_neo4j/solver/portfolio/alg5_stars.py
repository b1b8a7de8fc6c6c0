"""Algorithm 5: around each node, its k - 1 heaviest edges."""

from ..compiled import Ints, Longs, kernel
from ..effort import Crew
from ..network import Network, Part, weight_at, weight_inside
from ..selection import move_largest_first
from .centers import Scratch, best_around_centers, two_step_cost


def from_stars(network: Network, k: int, crew: Crew, steps: int | None = None) -> Ints:
    cost = two_step_cost(network, 16 * k)
    return best_around_centers(network, Part.whole(network), k, _build_stars, cost, crew, steps)


@kernel
def _build_stars(network: Network, centers: Ints, k: int, scratch: Scratch, weight: Longs) -> int:
    size = 0
    for center in centers:
        count = 0
        for entry in range(network.start[center], network.start[center + 1]):
            scratch.members[count] = network.neighbor[entry]
            scratch.score[network.neighbor[entry]] = weight_at(network, entry)
            count += 1
        move_largest_first(scratch.members, count, scratch.score, k - 1)
        size = min(count, k - 1) + 1
        scratch.members[size - 1] = center
        for at in range(size):
            scratch.chosen[scratch.members[at]] = True
        weight[center] = weight_inside(network, scratch.members, size, scratch.chosen)
        for at in range(size):
            scratch.chosen[scratch.members[at]] = False
    return size
