"""Algorithm 1 and Procedure 2: delete removable nodes while the rest stays connected."""

from typing import NamedTuple

import numpy as np

from ..compiled import Flags, Ints
from ..effort import Crew
from ..group import expand
from ..network import Network, Part, best_first, indices
from ..stripping import strip
from .attachment import attach, procedure_1
from .blocks import Sides, densest_sides


class Stall(NamedTuple):
    """Where the deletions end. `sides` is given when removable nodes remain, all of them cut."""

    part: Part
    sides: Sides | None = None


def by_peeling(network: Network, k: int, crew: Crew) -> Ints:
    """Solve the densest component, which carries the guarantee, and the heaviest one."""
    component = network.components()
    weight = np.bincount(component, network.strengths())
    chosen = sorted({int((weight / np.bincount(component)).argmax()), int(weight.argmax())})
    parts = (Part.whole(network).keep(component == each) for each in chosen)
    return max((_solve_connected(part, k, crew) for part in parts), key=network.weight_of)


def _solve_connected(part: Part, k: int, crew: Crew) -> Ints:
    while True:
        part, sides = delete_removable(part, k, crew)
        if part.network.node_count == k:  # step 5
            return part.nodes
        if sides is None:  # step 6
            return part.nodes[procedure_1(part.network, k)]
        if sides.size.max() < k:  # step 7
            return part.nodes[procedure_2(part.network, k, sides)]
        densest = int(np.where(sides.size >= k, sides.density, -1).argmax())  # step 8
        part = part.keep(part.network.mask(sides.members(densest)))


def removable(network: Network) -> Flags:
    """Lemma 2.3: the nodes whose degree is under half the density."""
    strength = network.strengths()
    return strength <= (int(strength.sum()) // 2 - 1) // network.node_count


def delete_removable(part: Part, k: int, crew: Crew) -> Stall:
    """Steps 2 to 4. igraph is asked for cut nodes only when bulk deletion stalls."""
    while part.network.node_count > k and (weak := removable(part.network)).any():
        crew.check_stop()
        smaller = strip(part, k, only_removable=True, last=weak)
        if smaller is part:
            graph = part.network.to_igraph()
            free = weak & ~part.network.mask(np.array(graph.articulation_points(), np.int32))
            if not free.any():
                return Stall(part, densest_sides(part.network, graph, indices(weak)))
            smaller = strip(part, k, only_removable=True, last=free)
        part = smaller
    return Stall(part)


def procedure_2(network: Network, k: int, sides: Sides) -> Ints:
    """For a connected network whose removable nodes are all cut nodes with sides under k nodes."""
    return expand(network, max(candidate_sets(network, k, sides), key=network.weight_of), k)


def candidate_sets(network: Network, k: int, sides: Sides) -> tuple[Ints, Ints]:
    """Steps 1 to 9 of Procedure 2: a set with its sides (V1), and with its attachment (V2)."""
    in_trunk = np.ones(network.node_count, np.bool_)
    theta = np.ones(network.node_count, np.int64)
    side_of = {}
    # Largest first: two cut nodes can each lie in the other's side, and then only one may stay.
    for at in best_first(sides.size, len(sides.size)):
        if in_trunk[cut := int(sides.cut[at])]:
            side_of[cut] = sides.members(at)
            in_trunk[side_of[cut]] = False
            theta[cut] += sides.size[at]
    trunk = Part.whole(network).keep(in_trunk)
    theta, half = theta[trunk.nodes], (k + 1) // 2
    # A node that is enough by itself stands alone. After it, no node can carry the sum past k.
    chosen = expand(trunk.network, best_first(theta, 1), half)
    chosen = chosen[: np.searchsorted(theta[chosen].cumsum(), half) + 1]
    stem = trunk.nodes[chosen]
    with_sides = np.concatenate([stem, *(side_of[node] for node in stem if node in side_of)])
    attached = attach(trunk.network, chosen, min(k // 2, len(theta) - len(chosen)))
    return with_sides, trunk.nodes[attached]
