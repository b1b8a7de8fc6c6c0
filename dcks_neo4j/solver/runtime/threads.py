"""Threads, deadlines and interruption.

Work is cut into short tasks whose results are read in order, so the number of threads never
changes an answer, and a stop is noticed between any two tasks.
"""

import math
import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, wait
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

from .pool import Pool, run_into

Item = TypeVar("Item")
Result = TypeVar("Result")

ROUND_WIDTH = 8  # tasks
_LONG_CALL = 4_000_000  # array elements
_WORTH_A_THREAD = 200_000

# Lets a long call deep in the solver use the threads, and notice the stop, of the `Workers` that it
# runs under. It is not set on those threads themselves.
_current: ContextVar["Workers | None"] = ContextVar("workers", default=None)


class OutOfTimeError(Exception):
    """Ends the wait for a long call at `Workers.give_up_at`. Whoever set that time catches it."""


class Workers:
    """The threads, the deadline and the stop signal of one call to the solver."""

    def __init__(self, threads: int | None = None, stop: threading.Event | None = None) -> None:
        self.threads = threads or usable_processors()
        self.deadline: float | None = None
        self.give_up_at = math.inf
        self._stop = stop
        self._pool = Pool(self.threads)

    def __enter__(self) -> "Workers":
        self._outer = _current.set(self)
        return self

    def __exit__(self, *_: object) -> None:
        _current.reset(self._outer)
        self._pool.close()

    @property
    def width(self) -> int:
        """The number of tasks in a round.

        Answers depend on it, so it follows the number of threads only under a time limit.
        """
        return ROUND_WIDTH if self.deadline is None else max(ROUND_WIDTH, self.threads)

    def check_stop(self) -> None:
        if self._stop is not None and self._stop.is_set():
            raise KeyboardInterrupt

    def check_long_call(self) -> None:
        self.check_stop()
        if time.monotonic() >= self.give_up_at:
            raise OutOfTimeError

    def out_of_time(self) -> bool:
        """Whether the deadline has passed. Raises KeyboardInterrupt if a stop was asked for."""
        self.check_stop()
        return self.deadline is not None and time.monotonic() >= self.deadline

    def seconds_left(self) -> float:
        return math.inf if self.deadline is None else self.deadline - time.monotonic()

    def start(self, task: Callable[[], Result], size: int = 0) -> Callable[[], Result]:
        """Begin a task on one of the threads. Call what this returns to wait for its result.

        A task that reads `size` array elements counts as a long call, as in `interruptibly`.
        """
        check = self.check_stop if size < _LONG_CALL else self.check_long_call
        return partial(_await, self._pool.submit(task), check)

    def ahead(self, items: Iterator[Item]) -> Iterator[Item]:
        """Make each item on one of the threads, while the caller works on the one before."""
        coming = self.start(partial(next, items, None))
        while (item := coming()) is not None:
            coming = self.start(partial(next, items, None))
            yield item

    def map(
        self, task: Callable[[Item], Result], items: Iterable[Item], size: int = 0
    ) -> list[Result]:
        """Run the task for each item on the threads, and return the results in the items' order."""
        return [result() for result in [self.start(partial(task, item), size) for item in items]]


def interruptibly(size: int, function: Callable[..., Result], *arguments: Any) -> Result:
    """Call a kernel or numpy on about `size` array elements.

    A long call cannot be interrupted, so it gets a thread of its own, which a stop leaves behind.
    So does `Clock.giving_up`.
    """
    return function(*arguments) if size < _LONG_CALL else in_background(function, *arguments)


def spread(size: int, task: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """Share a pass over `size` array elements among the threads, with one task for each item."""
    workers = _current.get()
    if len(items) == 1:
        return [interruptibly(size, task, items[0])]
    return list(map(task, items)) if workers is None else workers.map(task, items, size)


def meanwhile(size: int, function: Callable[..., Result], *arguments: Any) -> Callable[[], Result]:
    """Begin a call on about `size` array elements, if it is long and there is a thread to spare.

    Call what this returns to get the result. A call that was not begun is made then.
    """
    workers, call = _current.get(), partial(function, *arguments)
    if workers is None or workers.threads == 1 or size < _WORTH_A_THREAD:
        return partial(interruptibly, size, call)
    return workers.start(call, size)


def threads_at_hand() -> int:
    """How many threads `spread` would use."""
    workers = _current.get()
    return 1 if workers is None else workers.threads


def in_background(function: Callable[..., Result], *arguments: Any) -> Result:
    """Call a function on a new thread, and wait for it in a way that a stop can interrupt."""
    workers = _current.get()
    check = (lambda: None) if workers is None else workers.check_long_call
    check()
    future: Future[Result] = Future()
    call = partial(function, *arguments)
    threading.Thread(target=run_into, args=(future, call), daemon=True).start()
    return _await(future, check)


def _await(future: Future[Result], check: Callable[[], None]) -> Result:
    check()
    while not wait([future], timeout=0.05).done:
        check()
    return future.result()


def usable_processors() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
