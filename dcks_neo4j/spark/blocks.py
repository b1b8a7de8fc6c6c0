"""A graph's rows as the executors hold them, and passes over them."""

import gc
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, partial
from operator import or_
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..errors import DcksError
from ..solver.driver.solving import load_kernels
from ..solver.runtime.compiled import Flags, Ints, Longs
from ..solver.structures.csr import UNWEIGHTED, CsrGraph, RowBlock
from .cluster import Broadcast, Cluster, Rdd

Result = TypeVar("Result")


class Fingerprint(NamedTuple):
    """Shows whether a block that Spark has rebuilt from the source is the same as before."""

    entries: int
    weight: float
    # The sum of the entries less that of their rows' nodes. Over all blocks it is 0.
    balance: int


class HeldBlock(NamedTuple):
    """The rows of consecutive nodes, from `first` on."""

    first: int
    indptr: Longs
    indices: Ints
    weight: NDArray[Any] | None
    fingerprint: Fingerprint

    @classmethod
    def of(
        cls, first: int, indptr: Longs, indices: Ints, weight: NDArray[Any] | None
    ) -> "HeldBlock":
        own = np.diff(indptr) @ np.arange(first, first + len(indptr) - 1)
        total = 0.0 if weight is None else float(weight.sum())
        balance = int(indices.sum(dtype=np.int64) - own)
        return cls(first, indptr, indices, weight, Fingerprint(len(indices), total, balance))

    @property
    def nodes(self) -> slice:
        return slice(self.first, self.first + len(self.indptr) - 1)

    @property
    def degrees(self) -> Longs:
        return np.diff(self.indptr)

    def for_kernels(self) -> RowBlock:
        """The solver's form of it. A kernel needs any weights to be whole numbers."""
        weight = UNWEIGHTED if self.weight is None else self.weight
        return RowBlock(self.first, CsrGraph(self.indptr, self.indices, weight))

    def of_rows(self, values: NDArray[Any]) -> NDArray[Any]:
        """Given a value for every node of the graph, that of each entry's row."""
        return values[self.nodes].repeat(self.degrees)

    def sources(self) -> Ints:
        """The node of each entry's row."""
        return np.arange(self.first, self.nodes.stop, dtype=np.int32).repeat(self.degrees)

    def by_row(self, merge: np.ufunc, values: NDArray[Any], dtype: Any = None) -> NDArray[Any]:
        """Merge the values of each row's entries. An empty row gives 0."""
        merged, filled = np.zeros(len(self.indptr) - 1, dtype or values.dtype), self.degrees > 0
        merged[filled] = merge.reduceat(values, self.indptr[:-1][filled], dtype=merged.dtype)
        return merged

    def count_by_row(self, entries: Flags) -> Ints:
        return self.by_row(np.add, entries, np.int32)

    def where(self, entries: Flags) -> "HeldBlock":
        return self._replace(
            indptr=np.r_[0, self.count_by_row(entries).cumsum(dtype=np.int64)],
            indices=self.indices[entries],
            weight=None if self.weight is None else self.weight[entries],
        )


# Takes a block, and the state that the driver sends to all.
Task = Callable[[HeldBlock, Any], Result]


@dataclass(frozen=True)
class HeldBlocks:
    """A cached RDD with one block in each partition."""

    cluster: Cluster
    rdd: Rdd
    _fingerprints: dict[int, Fingerprint] = field(default_factory=dict)

    def fold(
        self, doing: str, task: Task[Result], state: Any, merge: Callable[[Result, Result], Result]
    ) -> Result:
        """Make a pass, and merge the blocks' results in any order."""
        with self.cluster.sharing(state) as shared:
            outcome = self.cluster.reduce(
                doing, self.rdd, partial(_fingerprinted, task, shared), partial(_merged, merge)
            )
        assert outcome is not None
        self._require_unchanged(outcome[0])
        return outcome[1]

    def each(self, doing: str, task: Task[Result], state: Any = None) -> list[Result]:
        """Make a pass, and return the results in the order of the blocks."""
        results = self.fold(
            doing, lambda block, state: {block.first: task(block, state)}, state, or_
        )
        return [results[first] for first in sorted(results)]

    def per_node(
        self, doing: str, task: Task[tuple[NDArray[Any], ...]], state: Any = None
    ) -> list[NDArray[Any]]:
        """Make a pass whose task returns arrays with a value for each row, and join them."""
        return [np.concatenate(parts) for parts in zip(*self.each(doing, task, state), strict=True)]

    def changed(self, change: Task[HeldBlock], state: Any) -> "HeldBlocks":
        """The changed blocks, which the next pass over them makes and caches."""
        shared = self.cluster.share(state)
        rdd = self.rdd.map(lambda block: change(block, shared.value))
        return replace(self, rdd=self.cluster.keep(rdd))

    def free(self) -> None:
        self.rdd.unpersist()

    def _require_unchanged(self, fingerprints: dict[int, Fingerprint]) -> None:
        if not self._fingerprints:
            self._fingerprints.update(fingerprints)
        balance = sum(one.balance for one in fingerprints.values())
        if balance != 0 or fingerprints != self._fingerprints:
            raise DcksError(
                "Spark lost a part of the graph and read it again, but the source had changed. "
                "Try again, or search a copy that does not change."
            )


def _fingerprinted(
    task: Task[Result], shared: Broadcast, block: HeldBlock
) -> tuple[dict[int, Fingerprint], Result]:
    _prepare_process()
    return {block.first: block.fingerprint}, task(block, shared.value)


@cache
def _prepare_process() -> None:
    load_kernels()
    # pyspark collects garbage after every task, which for numba's objects takes longer than most.
    gc.freeze()


def _merged(merge: Callable[[Any, Any], Any], one: Any, other: Any) -> Any:
    return one[0] | other[0], merge(one[1], other[1])
