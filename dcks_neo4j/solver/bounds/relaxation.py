"""The relaxation: capped loads on a tail of the peeling order, with a growing semidefinite block.

It lets a node be a member in part. Those parts, x, are the *relaxed answer*. With an empty
semidefinite block this is the linear program of `capped`. With every node in it, it is the doubly
non-negative relaxation, strengthened by y[v, u] <= x[v].
"""

from typing import NamedTuple

import numpy as np

from ..runtime.compiled import Flags, Ints, Longs
from ..structures.csr import NO_NODES, CsrGraph, Part, best_first, largest
from .capped import PROGRAM, ROW, Iterate, Shares, sum_capped_rows, sweep
from .semidefinite import SemidefiniteBlock

MOST_MEMBERS = 1000  # the largest k: so many shares, each under 2^52, add up within 64 bits
_WEIGHT_BITS = 36  # weights are rounded up to a unit in which they have at most this many
_WEIGHT_SPREAD = 1000  # weights are scaled for the floats so that none is above this
_SEMIDEFINITE_PENALTY = 0.15  # times k
_CALL_STEPS = 30_000  # charged for Python's overhead in an iteration
_MEMORY = 0.85  # how much of `_usage`, a running sum of x, each iteration keeps


class Certificate(NamedTuple):
    """A proved value for each node, from which bounds follow by adding.

    No set weighs more than (constant + the sum of its nodes' values) * 2^shift. That holds for
    every size up to the k that the certificate was made for.
    """

    constant: int
    values: Longs
    shift: int

    def bound(self, k: int, pinned: Ints = NO_NODES) -> int:
        """A bound on any k nodes that include the pinned ones."""
        total = self._total(k, pinned)
        return total << self.shift if self.shift > 0 else total >> -self.shift

    def possible_members(self, k: int, pinned: Ints, weight: int) -> Flags:
        """Flags each node that could be among k nodes, pinned ones included, of `weight` or more.

        The pinned nodes themselves need not be flagged.
        """
        target = weight >> self.shift if self.shift > 0 else weight << -self.shift
        return self.values >= target - self._total(max(k - 1, len(pinned)), pinned)

    def _total(self, k: int, pinned: Ints) -> int:
        others = largest(np.delete(self.values, pinned), k)[: k - len(pinned)]
        return self.constant + sum(self.values[pinned].tolist()) + sum(others.tolist())


class Relaxation:
    """Iterates towards the best bound. It can give a true certificate after any iteration."""

    def __init__(
        self, csr: CsrGraph, carried: Longs, tail: Flags, k: int, pinned: Ints, answer: Ints
    ) -> None:
        """Relax the nodes in `tail`. Any other counts with the weight that it has `carried`.

        `answer` is a good set of k nodes, whose edges set the scale of the floats.
        """
        self._k = k
        self._shift = int(carried.max()).bit_length() - _WEIGHT_BITS
        self._carried = _rounded_up(carried, self._shift)
        self._part = part = Part.whole(csr).keep(tail)
        self._source = np.repeat(np.arange(len(part.nodes), dtype=np.int32), part.csr.degrees())
        weight = part.csr.weight if csr.weighted else np.ones(len(self._source), np.int64)
        self._weight = _rounded_up(weight, self._shift)
        inside = _rounded_up(Part.whole(csr).keep(csr.mask(answer)).csr.edges()[2], self._shift)
        total = inside.sum(dtype=np.float64)
        self._scale = max(total / max(len(inside), 1), self._weight.max(initial=1) / _WEIGHT_SPREAD)
        scaled = (self._weight / self._scale).astype(np.float32)
        self._rows = Iterate(
            part.csr.indptr,
            np.argsort(part.csr.indices, kind="stable").astype(np.int32),
            scaled,
            scaled / 2,
            np.zeros(len(part.nodes), np.int32),
            np.zeros(len(part.nodes), ROW),
            np.zeros(1, PROGRAM),
        )
        self._rows.row["least"][part.local(pinned)] = 1
        price = max(total / self._scale / k, 0.5)
        self._rows.program[0] = k, price, price / k / 2, _edge_penalty(k)
        self._semidefinite = SemidefiniteBlock(_SEMIDEFINITE_PENALTY * k)
        self._semidefinite_nodes = NO_NODES
        self._usage = np.zeros(len(part.nodes))

    @property
    def semidefinite_size(self) -> int:
        return len(self._semidefinite_nodes)

    @property
    def share_outside_semidefinite_block(self) -> float:
        """The share of the relaxed answer on other nodes, where only the weaker cap bounds it."""
        return self._usage[self._rows.slot == 0].sum() / max(self._usage.sum(), 1e-9)

    @property
    def broken_down(self) -> bool:
        """Whether a float is no longer finite, or a decomposition has failed.

        Certificates are still true then, but more iterations will not improve them.
        """
        finite = np.isfinite(self._usage).all() and np.isfinite(self._rows.offer).all()
        return self._semidefinite.failed or not finite

    @np.errstate(all="ignore")  # `broken_down` reports what numpy would warn of
    def iterate(self) -> int:
        """Run one iteration of ADMM, and return the steps that it took."""
        semidefinite, row, nodes = self._semidefinite, self._rows.row, self._semidefinite_nodes
        row["pull"][nodes] = semidefinite.pulls()
        offers, members = semidefinite.without_diagonal(), row["member"].sum()
        steps = sweep(self._rows, offers, semidefinite.width, semidefinite.penalty, members)
        self._usage = _MEMORY * self._usage + row["member"]
        if self.semidefinite_size:
            steps += semidefinite.step(row["member"][nodes], row["threshold"][nodes])
        return steps + _CALL_STEPS

    def grow_semidefinite_block(self, count: int) -> None:
        """Add the `count` nodes that the relaxed answer uses most.

        Call `iterate` at least once before asking for the next certificate.
        """
        if self.broken_down:
            return
        rows, target = self._rows, self._part.csr.indices
        nearby = np.bincount(self._source, self._usage[target], len(rows.slot))
        appeal = np.where(rows.slot > 0, -1, self._usage + nearby / (100 * self._k))
        added = best_first(appeal, min(count, len(appeal) - self.semidefinite_size))
        self._semidefinite_nodes = np.concatenate((self._semidefinite_nodes, added))
        rows.slot[self._semidefinite_nodes] = np.arange(1, self.semidefinite_size + 1)
        moved, pairs = self._semidefinite_entries()
        here, there, weight = rows.offer[moved], rows.offer[rows.mirror[moved]], rows.weight[moved]
        width, penalty = self.semidefinite_size + 1, self._semidefinite.penalty
        half_weight, offer = np.zeros((2, width, width), np.float32)
        half_weight[pairs] = self._weight[moved] / (2 * self._scale)
        taken = np.maximum(here + there - weight, 0) / (2 * rows.program["penalty"])
        offer[pairs] = (weight + here - there) / 2 + penalty * taken
        offer[0, 1:] = offer[1:, 0] = penalty * rows.row["member"][self._semidefinite_nodes]
        np.fill_diagonal(offer, offer[0])
        self._semidefinite.enlarge(half_weight, offer)
        rows.offer[moved] = rows.weight[moved] = 0

    @np.errstate(all="ignore")
    def certificate(self) -> Certificate:
        """Round the present split to whole numbers, and add up each node's value exactly."""
        rows, width, nodes = self._rows, self._semidefinite.width, self._semidefinite_nodes
        sparse, matrix = self._split_edges(), np.zeros((width, width), np.int64)
        if self.semidefinite_size:
            moved, pairs = self._semidefinite_entries()
            sparse[moved], matrix[pairs] = 0, self._weight[moved]
            matrix = self._semidefinite.shares(np.triu(matrix), self._scale)
        constant, own = int(matrix[0, 0]), (matrix.diagonal() + matrix[0] + matrix[:, 0])[1:]
        np.fill_diagonal(matrix, 0)
        room = int(self._part.csr.degrees().max(initial=0)) + width
        sums = np.empty(len(rows.slot), np.int64)
        shares = Shares(rows.indptr, sparse, rows.slot, matrix.ravel(), width)
        items, value = np.empty(room, np.int32), np.empty(room, np.int64)
        sum_capped_rows(shares, self._k - 1, items, value, sums)
        sums[nodes] += own
        values = self._carried.copy()
        values[self._part.nodes] = sums
        return Certificate(constant, values, self._shift)

    def _split_edges(self) -> Longs:
        """Each end's share of each edge. The lower end's is rounded, and the other has the rest."""
        rows, weight = self._rows, self._weight
        lead = np.nan_to_num(rows.offer - rows.offer[rows.mirror]).astype(np.float64)
        share = np.clip((weight + self._scale * lead) / 2, 0, weight).astype(np.int64)
        return np.where(self._source < self._part.csr.indices, share, weight - share[rows.mirror])

    def _semidefinite_entries(self) -> tuple[Longs, tuple[Ints, Ints]]:
        """The edge entries within the semidefinite block, and their places in its matrices."""
        here, there = self._rows.slot[self._source], self._rows.slot[self._part.csr.indices]
        entries = np.flatnonzero((here > 0) & (there > 0))
        return entries, (here[entries], there[entries])


def _edge_penalty(k: int) -> float:
    """ADMM's step size, for weights of about 1. It should grow as x thins out at a small k."""
    return 2 + 60 / k


def _rounded_up(weight: Longs, shift: int) -> Longs:
    """The weights in units of 2^shift, rounded up."""
    return -(-weight >> shift) if shift > 0 else weight << -shift
