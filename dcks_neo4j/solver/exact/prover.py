"""Three ways to use branch and bound, taking turns.

- Directly: look for anything better than the answer. When that ends, the answer is optimal.
- The ladder: solve the smaller sizes without connectivity. Their optima prune the other two.
- Thresholds: prove that nothing reaches a weight between the answer and the bound.
"""

from collections.abc import Iterator

import numpy as np

from ..bounds.loads import rebalance, split_evenly
from ..runtime.compiled import Ints, Longs
from ..search_state import SearchState
from ..structures.csr import NO_NODES, Part, largest
from .tree import Tree

TALLEST_LADDER = 60
_ROOT_STEPS = 4_000_000
_ROUND_STEPS = 1_000_000

Strategy = Iterator[int]  # each item is the number of steps taken since the last


class Prover:
    def __init__(self, state: SearchState, most_edges: int) -> None:
        """A tree whose root keeps more than `most_edges` edges is not started."""
        self._state, self._most_edges = state, most_edges
        self._fine = state.analysis.loads.fine
        self._heaviest_loads = largest(state.analysis.loads.value, state.k)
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
        while self._credit > 0 and self._strategies and not self._state.over:
            name = min(self._strategies, key=self._spent.__getitem__)
            taken = next(self._strategies[name], None)
            if taken is None:
                del self._strategies[name]
            else:
                self._credit -= taken
                self._spent[name] += taken
                self._state.steps += taken

    def _directly(self) -> Strategy:
        yield from self._prove_at_most(self._state.weight)

    def _thresholds(self) -> Strategy:
        """Effort grows steeply as the threshold falls, so all but the last proof cost little."""
        state = self._state
        stride = max(1, (state.bound - state.weight) // 16)
        while state.bound - stride > state.weight >= 0:
            before = state.bound
            yield from self._prove_at_most(state.bound - stride)
            if state.bound == before:
                return

    def _prove_at_most(self, floor: int) -> Strategy:
        state = self._state
        tree = self._plant(state.k, floor, connected=True)
        while tree is not None:
            if tree.answer is not None:
                state.offer(tree.answer, "exact")
            tree.raise_floor(state.weight)
            state.tighten_bound(tree.bound)
            if tree.finished or tree.out_of_memory:
                return
            yield self._grow(tree)

    def _ladder(self) -> Strategy:
        state = self._state
        if state.k > TALLEST_LADDER or state.weight < 0:
            return
        floors = _weights_while_peeling(state)
        for size in range(3, state.k):
            if floors[size] * self._fine >= self._ceiling[size]:
                continue
            tree = self._plant(size, floors[size], connected=False)
            while tree is not None and not (tree.finished or tree.out_of_memory):
                yield self._grow(tree)
            if tree is None or not tree.finished:
                return
            self._lower_ceilings(size, tree.floor)
            state.tighten_bound(int(self._ceiling[state.k]) // self._fine)
        self._strategies["direct"] = self._directly()  # afresh, with far fewer nodes

    def _grow(self, tree: Tree) -> int:
        before = tree.steps
        tree.advance(
            min(max(_ROUND_STEPS // 4, before // 64), 10 * _ROUND_STEPS), self._state.workers
        )
        return tree.steps - before + _ROUND_STEPS // 4

    def _plant(self, size: int, floor: int, connected: bool) -> Tree | None:
        """Start a tree on the nodes that could be in a set heavier than `floor`."""
        state, analysis, fine = self._state, self._state.analysis, self._fine
        pinned = state.csr.mask(state.pinned if connected else NO_NODES)
        target = (floor + 1) * fine
        wanted = analysis.loads.value >= target - int(self._heaviest_loads[: size - 1].sum())
        wanted &= analysis.peeling.core((target - int(self._ceiling[size - 1])) // fine)
        wanted |= pinned
        if state.csr.degrees()[wanted].sum() > 8 * self._most_edges:
            return None
        part = Part.whole(state.csr).keep(wanted)
        if part.csr.edge_count > self._most_edges:
            return None
        edges, load = split_evenly(part.csr, fine)
        passes = min(_ROOT_STEPS // (len(edges) + 1), 100)
        rebalance(edges, load, passes, state.workers)
        tree = Tree(
            part.nodes, edges, fine, pinned[part.nodes], size, floor, self._ceiling, connected
        )
        self._credit -= (2 * passes + 30) * len(edges) + 10 * len(wanted)
        return tree

    def _first_ceilings(self) -> Longs:
        csr = self._state.csr
        heaviest = int(csr.weight.max()) if csr.weighted else 1
        by_loads = [0, *(self._heaviest_loads.cumsum() // self._fine).tolist()]
        ceiling = [
            min(bound, heaviest * size * (size - 1) // 2) for size, bound in enumerate(by_loads)
        ]
        return np.array(ceiling, np.int64) * self._fine

    def _lower_ceilings(self, size: int, weight: int) -> None:
        """Without its weakest node, a set of j + 1 keeps (j - 1) / (j + 1) of its weight.

        Without its first node in the peeling order, it loses one forward weight at most.
        """
        forward = int(self._state.analysis.peeling.forward.max())
        for j in range(size, len(self._ceiling)):
            weight = min(weight, int(self._ceiling[j]) // self._fine)
            self._ceiling[j] = weight * self._fine
            weight = min(weight * (j + 1) // (j - 1), weight + forward)


def _weights_while_peeling(state: SearchState) -> list[int]:
    """By size, what is left of the answer's weight as its weakest node goes each time."""
    group = Part.whole(state.csr).keep(state.csr.mask(state.nodes)).csr
    source, target, weight = group.edges()
    table = np.zeros((state.k, state.k), np.int64)
    table[source, target] = table[target, source] = weight
    left: Ints = np.arange(state.k, dtype=np.int32)
    weights = []
    while len(left):
        strength = table[np.ix_(left, left)].sum(axis=1)
        weights.append(int(strength.sum()) // 2)
        left = np.delete(left, strength.argmin())
    return [0, *reversed(weights)]
