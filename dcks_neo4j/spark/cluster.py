"""One search's use of Spark: its passes, and what it has cached."""

import logging
import math
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from threading import Event
from typing import Any, Self, TypeAlias, TypeVar
from uuid import uuid4

from ..model.version import VERSION
from ..solver.runtime.pool import Pool
from .failures import raised, returning_errors, spark_failure, yielding_errors

log = logging.getLogger(__name__)

Result = TypeVar("Result")
# pyspark may not be installed.
Rdd: TypeAlias = Any
Broadcast: TypeAlias = Any

_FAN_IN = 32  # how many results are merged in one place


class Cluster:
    """Leaving the `with` statement frees everything. Setting `stop` cancels the pass in hand.

    With a caller's `session`, the jobs keep the caller's tags, job group and scheduler pool.
    """

    def __init__(self, context: Any, stop: Event | None = None, session: Any = None) -> None:
        self.context, self.stop, self._session = context, stop, session
        self._tag, self._passes = f"dcks-{uuid4()}", 0
        self._clean_up = ExitStack()
        # Jobs wait on a thread of their own, so that the caller's can notice a stop.
        self._thread = Pool(1)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._thread.close()
        self._clean_up.close()

    @property
    def tasks_at_once(self) -> int:
        return int(self.context.defaultParallelism)

    def keep(self, rdd: Rdd, *, on_disk: bool = False) -> Rdd:
        """Cache it until the search ends."""
        from pyspark import StorageLevel

        self._clean_up.callback(_quietly, rdd.cleanShuffleDependencies)
        self._clean_up.callback(_quietly, partial(rdd.unpersist, blocking=True))
        return rdd.persist(StorageLevel.DISK_ONLY if on_disk else StorageLevel.MEMORY_AND_DISK)

    def share(self, value: Any) -> Broadcast:
        """Broadcast it until the search ends, since Spark may need it to rebuild a lost block."""
        return self._clean_up.enter_context(self.sharing(value))

    @contextmanager
    def sharing(self, value: Any) -> Iterator[Broadcast]:
        shared = self.context.broadcast(value)
        try:
            yield shared
        finally:
            _quietly(shared.destroy)

    def reduce(
        self,
        doing: str,
        rdd: Rdd,
        task: Callable[[Any], Result],
        merge: Callable[[Result, Result], Result],
    ) -> Result | None:
        """Make a pass that merges the task's results for all items. None if there are no items."""
        guarded = partial(returning_errors, VERSION)

        def merge_any(one: Any, other: Any) -> Any:
            return other if one is None else one if other is None else guarded(merge, one, other)

        def action() -> Any:
            depth = max(math.ceil(math.log(max(rdd.getNumPartitions(), 1), _FAN_IN)), 1)
            return rdd.map(partial(guarded, task)).treeAggregate(None, merge_any, merge_any, depth)

        return raised(self.run(doing, action))

    def run(self, doing: str, action: Callable[[], Result]) -> Result:
        """Make a pass. `doing` says what for, as in "counting the edges"."""
        from py4j.protocol import Py4JError
        from pyspark import inheritable_thread_target
        from pyspark.errors import PySparkException

        self._passes += 1
        description = f"Pass {self._passes} on Spark: {doing}"
        log.info("%s", description)

        def tagged() -> Result:
            self.context.addJobTag(self._tag)
            self.context.setJobDescription(description)
            return action()

        job = inheritable_thread_target(self._session)(tagged) if self._session else tagged
        future = self._thread.submit(job)
        try:
            while not wait([future], timeout=0.05).done:
                if self.stop is not None and self.stop.is_set():
                    raise KeyboardInterrupt
            return future.result()
        except (Py4JError, PySparkException) as error:
            raise spark_failure(doing, error) from error
        finally:
            _quietly(partial(self._cancel, future))

    def _cancel(self, future: Future[Any]) -> None:
        while not future.done():  # the job may not have been submitted yet
            self.context.cancelJobsWithTag(self._tag)
            wait([future], timeout=0.1)


def transformed(rdd: Rdd, function: Callable[[Iterator[Any]], Iterable[Any]]) -> Rdd:
    """Apply a function to each partition. Our own errors become items, for a pass to report."""
    return rdd.mapPartitions(partial(yielding_errors, function))


def _quietly(step: Callable[[], object]) -> None:
    """If Spark itself has gone, there is nothing left to free, and an error is on its way."""
    with suppress(Exception):
        step()
