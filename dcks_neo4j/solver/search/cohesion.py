"""A quick sign that a node sits in a dense spot: its neighbours' neighbours repeat.

Peeling misses a small dense group whose degrees are ordinary. This finds it, and unlike a count
of triangles it also finds one in a bipartite graph.
"""

import numpy as np

from ..compiled import Floats, Ints, helper, kernel
from ..effort import Crew
from ..network import Network, degree, weight_at

_LONGEST_ROW = 256  # a hub's row says little about any one of its neighbours
_ENTRIES_READ = 300
_TASK_NODES = 20_000


def measure_cohesion(network: Network, nodes: Ints, cohesion: Floats, crew: Crew) -> None:
    """Fill in `cohesion` for these nodes."""

    def run(some: Ints) -> None:
        if not crew.out_of_time():
            _measure(network, some, np.full(network.node_count, -1, np.int32), cohesion)

    crew.map(run, np.array_split(nodes, len(nodes) // _TASK_NODES + 1))


@helper
def _repeats(network: Network, node: int, center: int, seen_from: Ints) -> int:
    """The weight from `node` to nodes already seen from `center`."""
    total = 0
    for entry in range(network.start[node], network.start[node + 1]):
        other = network.neighbor[entry]
        total += weight_at(network, entry) * (seen_from[other] == center and other != center)
        seen_from[other] = center
    return total


@kernel
def _measure(network: Network, nodes: Ints, seen_from: Ints, cohesion: Floats) -> None:
    for center in nodes:
        _repeats(network, center, center, seen_from)
        total, rows, read = 0.0, 0, 0
        for entry in range(network.start[center], network.start[center + 1]):
            node = network.neighbor[entry]
            if degree(network, node) <= _LONGEST_ROW and read < _ENTRIES_READ:
                total += _repeats(network, node, center, seen_from)
                rows += 1
                read += degree(network, node)
        cohesion[center] = total / (rows + 1)
