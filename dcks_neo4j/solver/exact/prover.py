"""Three ways to use branch and bound, taking turns.

- Directly: look for anything better than the answer. When that ends, the answer is optimal.
- The ladder: solve the smaller sizes without connectivity. Their optima prune the other two.
- Thresholds: prove that nothing reaches a weight between the answer and the bound.
"""

from collections.abc import Iterator

import numpy as np

from ..attempt import Attempt
from ..bounds.loads import rebalance, split_evenly
from ..compiled import Ints, Longs
from ..network import NO_NODES, Part, largest
from .tree import Tree

TALLEST_LADDER = 60
_ROOT_STEPS = 4_000_000
_ROUND_STEPS = 1_000_000

Strategy = Iterator[int]  # each item is the number of steps taken since the last


class Prover:
    def __init__(self, attempt: Attempt, most_edges: int) -> None:
        """A tree whose root keeps more than `most_edges` edges is not started."""
        self._attempt, self._most_edges = attempt, most_edges
        self._fine = attempt.survey.loads.fine
        self._heaviest_loads = largest(attempt.survey.loads.value, attempt.k)
        self._ceiling = self._first_ceilings()
        self._strategies = {
            "direct": self._directly(),
            "ladder": self._ladder(),
            "thresholds": self._thresholds(),
        }
        self._spent = dict.fromkeys(self._strategies, 0)
        self._credit = 0

    @property
    def exhausted(self) -> bool:
        return not self._strategies

    def advance(self, steps: int) -> None:
        self._credit += steps
        while self._credit > 0 and self._strategies and not self._attempt.over:
            name = min(self._strategies, key=self._spent.__getitem__)
            taken = next(self._strategies[name], None)
            if taken is None:
                del self._strategies[name]
            else:
                self._credit -= taken
                self._spent[name] += taken
                self._attempt.steps += taken

    def _directly(self) -> Strategy:
        yield from self._prove_at_most(self._attempt.weight)

    def _thresholds(self) -> Strategy:
        """Effort grows steeply as the threshold falls, so all but the last proof cost little."""
        attempt = self._attempt
        stride = max(1, (attempt.bound - attempt.weight) // 16)
        while attempt.bound - stride > attempt.weight >= 0:
            before = attempt.bound
            yield from self._prove_at_most(attempt.bound - stride)
            if attempt.bound == before:
                return

    def _prove_at_most(self, floor: int) -> Strategy:
        attempt = self._attempt
        tree = self._plant(attempt.k, floor, connected=True)
        while tree is not None:
            if tree.answer is not None:
                attempt.offer(tree.answer, "exact")
            tree.raise_floor(attempt.weight)
            attempt.lower_bound_to(tree.bound)
            if tree.finished or tree.out_of_memory:
                return
            yield self._grow(tree)

    def _ladder(self) -> Strategy:
        attempt = self._attempt
        if attempt.k > TALLEST_LADDER or attempt.weight < 0:
            return
        floors = _weights_while_peeling(attempt)
        for size in range(3, attempt.k):
            if floors[size] * self._fine >= self._ceiling[size]:
                continue
            tree = self._plant(size, floors[size], connected=False)
            while tree is not None and not (tree.finished or tree.out_of_memory):
                yield self._grow(tree)
            if tree is None or not tree.finished:
                return
            self._lower_ceilings(size, tree.floor)
            attempt.lower_bound_to(int(self._ceiling[attempt.k]) // self._fine)
        self._strategies["direct"] = self._directly()  # afresh, with far fewer nodes

    def _grow(self, tree: Tree) -> int:
        before = tree.steps
        tree.advance(
            min(max(_ROUND_STEPS // 4, before // 64), 10 * _ROUND_STEPS), self._attempt.crew
        )
        return tree.steps - before + _ROUND_STEPS // 4

    def _plant(self, size: int, floor: int, connected: bool) -> Tree | None:
        """Start a tree on the nodes that could be in a set heavier than `floor`."""
        attempt, survey, fine = self._attempt, self._attempt.survey, self._fine
        pinned = attempt.network.mask(attempt.pinned if connected else NO_NODES)
        target = (floor + 1) * fine
        wanted = survey.loads.value >= target - int(self._heaviest_loads[: size - 1].sum())
        wanted &= survey.peeling.core((target - int(self._ceiling[size - 1])) // fine)
        wanted |= pinned
        if attempt.network.degrees()[wanted].sum() > 8 * self._most_edges:
            return None
        part = Part.whole(attempt.network).keep(wanted)
        if part.network.edge_count > self._most_edges:
            return None
        edges, load = split_evenly(part.network, fine)
        passes = min(_ROOT_STEPS // (len(edges) + 1), 100)
        rebalance(edges, load, passes, attempt.crew)
        tree = Tree(
            part.nodes, edges, fine, pinned[part.nodes], size, floor, self._ceiling, connected
        )
        self._credit -= (2 * passes + 30) * len(edges) + 10 * len(wanted)
        return tree

    def _first_ceilings(self) -> Longs:
        network = self._attempt.network
        heaviest = int(network.weight.max()) if network.weighted else 1
        by_loads = [0, *(self._heaviest_loads.cumsum() // self._fine).tolist()]
        ceiling = [
            min(bound, heaviest * size * (size - 1) // 2) for size, bound in enumerate(by_loads)
        ]
        return np.array(ceiling, np.int64) * self._fine

    def _lower_ceilings(self, size: int, weight: int) -> None:
        """Without its weakest node, a set of j + 1 keeps (j - 1) / (j + 1) of its weight.

        Without its first node in the peeling order, it loses one forward weight at most.
        """
        forward = int(self._attempt.survey.peeling.forward.max())
        for j in range(size, len(self._ceiling)):
            weight = min(weight, int(self._ceiling[j]) // self._fine)
            self._ceiling[j] = weight * self._fine
            weight = min(weight * (j + 1) // (j - 1), weight + forward)


def _weights_while_peeling(attempt: Attempt) -> list[int]:
    """By size, what is left of the answer's weight as its weakest node goes each time."""
    group = Part.whole(attempt.network).keep(attempt.network.mask(attempt.nodes)).network
    source, target, weight = group.edges()
    table = np.zeros((attempt.k, attempt.k), np.int64)
    table[source, target] = table[target, source] = weight
    left: Ints = np.arange(attempt.k, dtype=np.int32)
    weights = []
    while len(left):
        strength = table[np.ix_(left, left)].sum(axis=1)
        weights.append(int(strength.sum()) // 2)
        left = np.delete(left, strength.argmin())
    return [0, *reversed(weights)]
