"""Three ways to use branch and bound, taking turns.

- Direct: look for anything heavier than the answer. When that ends, the answer is optimal.
- Russian doll search: solve each smaller size in turn, without connectivity. Those optima, the
  *size bounds* U[j], let the other two prune more.
- Trial cutoffs: prove that nothing beats a weight between the answer and the bound.
"""

from collections.abc import Iterator

import numpy as np

from ..bounds.loads import rebalance, split_evenly
from ..bounds.relaxation import Certificate
from ..runtime.compiled import Flags, Ints, Longs
from ..search.state import SearchState
from ..structures.csr import NO_NODES, Part, largest
from .tree import Tree

RUSSIAN_DOLL_MAX_K = 60
_ROOT_STEPS = 4_000_000
_ROUND_STEPS = 1_000_000

# Each item is the steps of one round. Any round may be the last that is asked for, so a strategy
# passes on what it has found and proved before it yields.
Strategy = Iterator[int]


class Prover:
    """Runs the three strategies for one search, and passes their results to its state."""

    def __init__(self, state: SearchState, most_edges: int) -> None:
        """A tree whose root keeps more than `most_edges` edges is not started."""
        self._state, self._most_edges = state, most_edges
        self._fine = state.analysis.loads.fine
        # A copy, because loads from two different splits do not add up to a bound.
        self._loads = state.analysis.loads.value.copy()
        self._heaviest_loads = largest(self._loads, state.k)
        self._size_bounds = self._first_size_bounds()
        self._strategies = {
            "direct": self._direct(),
            "russian doll": self._russian_doll(),
            "trial cutoffs": self._trial_cutoffs(),
        }
        self._spent = dict.fromkeys(self._strategies, 0)
        self._credit = 0
        self._certificate: Certificate | None = None
        self._root_size = state.csr.node_count  # of the direct search

    @property
    def exhausted(self) -> bool:
        """Whether more steps would be of no use."""
        return not self._strategies or self._state.bound_failed

    def close(self) -> None:
        """Drop the strategies. They hold the prover, and so would keep its graph in memory."""
        self._strategies.clear()

    def advance(self, steps: int) -> None:
        """Work for about this many more steps, always on the strategy that has had the fewest."""
        self._credit += steps
        while self._credit > 0 and not self.exhausted and not self._state.over:
            name = min(self._strategies, key=self._spent.__getitem__)
            taken = next(self._strategies[name], None)
            if taken is None:
                del self._strategies[name]
            else:
                self._credit -= taken
                self._spent[name] += taken
                self._state.steps += taken

    def presolve_with(self, certificate: Certificate | None) -> None:
        """From now on, start trees without the nodes that this certificate rules out.

        If that would more than halve the direct search's graph, start it and the trial cutoffs
        afresh.
        """
        if certificate is self._certificate:
            return
        self._certificate = certificate
        if 2 * self._presolve(self._state.k, self._state.weight, True).sum() < self._root_size:
            self._strategies.update(
                {"direct": self._direct(), "trial cutoffs": self._trial_cutoffs()}
            )
            least = min(self._spent[name] for name in self._strategies)
            self._spent = dict.fromkeys(self._spent, least)

    def _direct(self) -> Strategy:
        self._root_size = int(self._presolve(self._state.k, self._state.weight, True).sum())
        yield from self._prove_at_most(self._state.weight)

    def _trial_cutoffs(self) -> Strategy:
        """Lower the bound in equal strides.

        Effort grows steeply as the cutoff falls, so the proofs before the last add little to it.
        """
        state = self._state
        stride = max(1, (state.bound - state.weight) // 16)
        while state.bound - stride > state.weight >= 0:
            before = state.bound
            yield from self._prove_at_most(state.bound - stride)
            if state.bound == before:
                return

    def _prove_at_most(self, cutoff: int) -> Strategy:
        """Search for an answer heavier than `cutoff`, lowering the bound as the tree shrinks."""
        state = self._state
        tree = self._start_tree(state.k, cutoff, connected=True)
        while tree is not None and tree.can_advance and state.bound > cutoff:
            tree.raise_cutoff(state.weight)
            steps = self._run_round(tree)
            if tree.incumbent is not None:
                state.offer(tree.incumbent, "exact")
            state.tighten_bound(tree.bound)
            yield steps

    def _russian_doll(self) -> Strategy:
        """Find U[j] for each size under k, from the smallest up."""
        state = self._state
        if state.k > RUSSIAN_DOLL_MAX_K or state.weight < 0:
            return
        cutoffs = _weights_while_peeling(state)
        for size in range(3, state.k):
            if cutoffs[size] * self._fine >= self._size_bounds[size]:
                continue
            tree = self._start_tree(size, cutoffs[size], connected=False)
            while tree is not None and tree.can_advance:
                steps = self._run_round(tree)
                if tree.finished:
                    self._lower_size_bounds(size, tree.cutoff)
                    state.tighten_bound(int(self._size_bounds[state.k]) // self._fine)
                yield steps
            if tree is None or not tree.finished:
                return
        self._strategies["direct"] = self._direct()  # the size bounds now rule out more nodes

    def _run_round(self, tree: Tree) -> int:
        before = tree.steps
        tree.advance(
            min(max(_ROUND_STEPS // 4, before // 64), 10 * _ROUND_STEPS), self._state.workers
        )
        return tree.steps - before + _ROUND_STEPS // 4

    def _presolve(self, size: int, cutoff: int, connected: bool) -> Flags:
        """The nodes that could be among `size` nodes heavier than `cutoff`. Each such v has

        load(v) + the size - 1 largest loads >= target, and degree(v) >= target - U[size - 1].
        """
        target = (cutoff + 1) * self._fine
        least_load = target - int(self._heaviest_loads[: size - 1].sum())
        least_degree = (target - int(self._size_bounds[size - 1])) // self._fine
        wanted = (self._loads >= least_load) & self._state.analysis.peeling.core(least_degree)
        if self._certificate is not None:
            pinned = self._state.pinned if connected else NO_NODES
            wanted &= self._certificate.possible_members(size, pinned, cutoff + 1)
        return wanted

    def _start_tree(self, size: int, cutoff: int, connected: bool) -> Tree | None:
        """None if the root is too large, or the time is up before it is ready."""
        state, fine = self._state, self._fine
        pinned = state.csr.mask(state.pinned if connected else NO_NODES)
        wanted = self._presolve(size, cutoff, connected) | pinned
        if state.csr.degrees()[wanted].sum() > 8 * self._most_edges:
            return None
        part = Part.whole(state.csr).keep(wanted)
        if part.csr.edge_count > self._most_edges or state.workers.out_of_time():
            return None
        edges, load = split_evenly(part.csr, fine)
        passes = min(_ROOT_STEPS // (len(edges) + 1), 100)
        rebalance(edges, load, passes, state.workers)
        self._credit -= (2 * passes + 30) * len(edges) + 10 * len(wanted)
        if state.workers.out_of_time():
            return None
        return Tree(
            part.nodes, edges, fine, pinned[part.nodes], size, cutoff, self._size_bounds, connected
        )

    def _first_size_bounds(self) -> Longs:
        """U[j] <= the j largest loads, and U[j] <= the heaviest edge * j(j - 1)/2."""
        csr = self._state.csr
        heaviest = int(csr.weight.max()) if csr.weighted else 1
        by_loads = [0, *(self._heaviest_loads.cumsum() // self._fine).tolist()]
        bounds = [
            min(bound, heaviest * size * (size - 1) // 2) for size, bound in enumerate(by_loads)
        ]
        return np.array(bounds, np.int64) * self._fine

    def _lower_size_bounds(self, size: int, weight: int) -> None:
        """Set U[size] to `weight`, and carry that to the larger sizes.

        U[j + 1] <= U[j] * (j + 1)/(j - 1), by dropping the node of least degree.
        U[j + 1] <= U[j] + the largest forward weight, by dropping the first in the peeling order.
        """
        forward = int(self._state.analysis.peeling.forward.max())
        for j in range(size, len(self._size_bounds)):
            weight = min(weight, int(self._size_bounds[j]) // self._fine)
            self._size_bounds[j] = weight * self._fine
            weight = min(weight * (j + 1) // (j - 1), weight + forward)


def _weights_while_peeling(state: SearchState) -> list[int]:
    """For each size, the weight left of the answer when its weakest node is dropped repeatedly.

    Sets of these weights exist, so the search at each size need only look for heavier ones.
    """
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
