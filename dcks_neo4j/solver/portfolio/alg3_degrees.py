"""Algorithm 3: start from the nodes of highest degree."""

import numpy as np

from ..compiled import Ints
from ..group import expand
from ..network import Network, Part, best_first
from .attachment import attach


def highest_degrees(network: Network, k: int) -> Ints:
    """The paper's V_h."""
    return best_first(network.degrees(), k // 2)


def from_highest_degrees(network: Network, k: int) -> Ints:
    chosen = attach(network, highest_degrees(network, k), k - k // 2)
    part = Part.whole(network).keep(network.mask(chosen))
    component = np.array(part.network.to_igraph().connected_components().membership)
    density = np.bincount(component, part.network.strengths()) / np.bincount(component)
    return expand(network, part.nodes[component == density.argmax()], k)
