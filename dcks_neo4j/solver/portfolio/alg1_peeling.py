"""Algorithm 1 and Procedure 2: delete removable nodes while the rest stays connected.

A node is *removable* if deleting it raises the density. A *cut node* is one whose deletion splits
the graph, and the pieces are its *sides*. Only the densest side of each cut node is used here.
"""

from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Flags, Ints
from ..runtime.threads import Workers
from ..structures.csr import CsrGraph, Part, best_first, positions
from ..structures.group import expand
from ..structures.stripping import strip
from .attachment import attach, procedure_1
from .blocks import Sides, densest_sides


class Stall(NamedTuple):
    """What is left when no more nodes can be deleted.

    If removable nodes remain, they are all cut nodes, and `sides` has their sides.
    """

    part: Part
    sides: Sides | None = None


def by_peeling(csr: CsrGraph, k: int, workers: Workers) -> Ints:
    """The better answer from the densest component, as the guarantee needs, and the heaviest."""
    component = csr.components()
    weight = np.bincount(component, csr.strengths())
    chosen = sorted({int((weight / np.bincount(component)).argmax()), int(weight.argmax())})
    parts = (Part.whole(csr).keep(component == each) for each in chosen)
    return max((_solve_connected(part, k, workers) for part in parts), key=csr.weight_of)


def _solve_connected(part: Part, k: int, workers: Workers) -> Ints:
    """Algorithm 1 on a connected graph. If the time runs out, Procedure 1 gives the answer.

    The loop ends because step 8 always moves into a smaller part.
    """
    while True:
        part, sides = delete_removable(part, k, workers)
        if part.csr.node_count == k:  # step 5
            return part.nodes
        if sides is None:  # step 6
            return part.nodes[procedure_1(part.csr, k)]
        if sides.size.max() < k:  # step 7
            return part.nodes[procedure_2(part.csr, k, sides)]
        densest = int(np.where(sides.size >= k, sides.density, -1).argmax())  # step 8
        part = part.keep(part.csr.mask(sides.members(densest)))


def removable(csr: CsrGraph) -> Flags:
    """Lemma 2.3: the nodes whose degree is under half the density."""
    strength = csr.strengths()
    return strength <= (int(strength.sum()) // 2 - 1) // csr.node_count


def delete_removable(part: Part, k: int, workers: Workers) -> Stall:
    """Steps 2 to 4. igraph is asked for cut nodes only when bulk deletion stalls."""
    while part.csr.node_count > k and (weak := removable(part.csr)).any():
        if workers.out_of_time():
            break
        smaller = strip(part, k, only_removable=True, last=weak)
        if smaller is part:
            graph = part.csr.to_igraph()
            free = weak & ~part.csr.mask(np.array(graph.articulation_points(), np.int32))
            if not free.any():
                return Stall(part, densest_sides(part.csr, graph, positions(weak)))
            smaller = strip(part, k, only_removable=True, last=free)
            assert smaller is not part, "one of the free nodes is a leaf, and so is deleted"
        part = smaller
    return Stall(part)


def procedure_2(csr: CsrGraph, k: int, sides: Sides) -> Ints:
    """For a connected graph whose removable nodes are all cut nodes with sides under k nodes."""
    return expand(csr, max(candidate_sets(csr, k, sides), key=csr.weight_of), k)


def candidate_sets(csr: CsrGraph, k: int, sides: Sides) -> tuple[Ints, Ints]:
    """Steps 1 to 9 of Procedure 2, which choose a connected set and extend it in two ways.

    The *trunk* is the graph without the sides. A node's `theta` counts it and the nodes of its
    side. Returns the chosen set with its sides (V1), and with its best neighbours in the trunk
    (V2).
    """
    in_trunk = np.ones(csr.node_count, np.bool_)
    theta = np.ones(csr.node_count, np.int64)
    side_of = {}
    # Largest first: two cut nodes can each lie in the other's side, and then only one may stay.
    for at in best_first(sides.size, len(sides.size)):
        if in_trunk[cut := int(sides.cut[at])]:
            side_of[cut] = sides.members(at)
            in_trunk[side_of[cut]] = False
            theta[cut] += sides.size[at]
    trunk = Part.whole(csr).keep(in_trunk)
    theta, half = theta[trunk.nodes], (k + 1) // 2
    # Start at the largest theta. Either it reaches half by itself, or every theta is under half,
    # and then the sum cannot pass k.
    chosen = expand(trunk.csr, best_first(theta, 1), half)
    chosen = chosen[: np.searchsorted(theta[chosen].cumsum(), half) + 1]
    stem = trunk.nodes[chosen]
    with_sides = np.concatenate([stem, *(side_of[node] for node in stem if node in side_of)])
    attached = attach(trunk.csr, chosen, min(k // 2, len(theta) - len(chosen)))
    return with_sides, trunk.nodes[attached]
