"""Threads, deadlines and interruption.

Work is cut into short tasks whose results are read in order, so the number of threads never
changes an answer, and a stop is noticed between any two tasks.
"""

import math
import os
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

from .pool import Pool, run_into

Item = TypeVar("Item")
Result = TypeVar("Result")

_LONG_CALL = 4_000_000  # array elements

# Lets a long call deep in the solver notice the stop of the `Workers` that it runs under.
_check_stop: ContextVar[Callable[[], None]] = ContextVar("check_stop", default=lambda: None)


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
        self._outer_check = _check_stop.set(self._check_long_call)
        return self

    def __exit__(self, *_: object) -> None:
        _check_stop.reset(self._outer_check)
        self._pool.close()

    @property
    def width(self) -> int:
        """The number of tasks in a round.

        Answers depend on it, so it follows the number of threads only under a time limit.
        """
        return 8 if self.deadline is None else max(8, self.threads)

    def check_stop(self) -> None:
        if self._stop is not None and self._stop.is_set():
            raise KeyboardInterrupt

    def _check_long_call(self) -> None:
        self.check_stop()
        if time.monotonic() >= self.give_up_at:
            raise OutOfTimeError

    def out_of_time(self) -> bool:
        """Whether the deadline has passed. Raises KeyboardInterrupt if a stop was asked for."""
        self.check_stop()
        return self.deadline is not None and time.monotonic() >= self.deadline

    def seconds_left(self) -> float:
        return math.inf if self.deadline is None else self.deadline - time.monotonic()

    def start(self, task: Callable[[], Result]) -> Callable[[], Result]:
        """Begin a task on one of the threads. Call what this returns to wait for its result."""
        future = self._pool.submit(task)
        return lambda: _await(future, self.check_stop)

    def ahead(self, items: Iterator[Item]) -> Iterator[Item]:
        """Make each item on one of the threads, while the caller works on the one before."""
        coming = self.start(partial(next, items, None))
        while (item := coming()) is not None:
            coming = self.start(partial(next, items, None))
            yield item

    def map(
        self, task: Callable[[Item], Result], items: Iterable[Item], size: int = 0
    ) -> list[Result]:
        """Run the task for each item on the threads, and return the results in the items' order.

        A task that reads `size` array elements counts as a long call, as in `interruptibly`.
        """
        check = self.check_stop if size < _LONG_CALL else self._check_long_call
        futures = [self._pool.submit(partial(task, item)) for item in items]
        return [_await(future, check) for future in futures]


def interruptibly(size: int, function: Callable[..., Result], *arguments: Any) -> Result:
    """Call a kernel or numpy on about `size` array elements.

    A long call cannot be interrupted, so it gets a thread of its own, which a stop leaves behind.
    So does `Clock.giving_up`.
    """
    return function(*arguments) if size < _LONG_CALL else in_background(function, *arguments)


def in_background(function: Callable[..., Result], *arguments: Any) -> Result:
    """Call a function on a new thread, and wait for it in a way that a stop can interrupt."""
    check = _check_stop.get()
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
