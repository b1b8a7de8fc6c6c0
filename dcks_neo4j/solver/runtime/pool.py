"""A pool of daemon threads.

Python waits at exit for the tasks of a `ThreadPoolExecutor`, and on a very large graph one task
can take seconds. That would hold up Ctrl-C.
"""

import threading
import weakref
from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any, TypeVar

Result = TypeVar("Result")
_Queue = SimpleQueue[tuple[Future[Any], Callable[[], Any]] | None]


class Pool:
    """Starts tasks in the order given. Only one thread may submit them."""

    def __init__(self, threads: int) -> None:
        self._unstarted = threads
        self._queue: _Queue = SimpleQueue()
        self._closed = threading.Event()
        # Drops the tasks that have not begun, and does not wait for the others.
        self.close = weakref.finalize(self, _close, self._queue, self._closed)

    def submit(self, task: Callable[[], Result]) -> Future[Result]:
        if self._closed.is_set():
            raise RuntimeError("The pool is closed.")
        future: Future[Result] = Future()
        self._queue.put((future, task))
        if self._unstarted:
            self._unstarted -= 1
            arguments = self._queue, self._closed
            threading.Thread(target=_work, args=arguments, name="dcks", daemon=True).start()
        return future


def run_into(future: Future[Result], task: Callable[[], Result]) -> None:
    try:
        future.set_result(task())
    except BaseException as error:
        future.set_exception(error)


def _work(queue: _Queue, closed: threading.Event) -> None:
    while (item := queue.get()) is not None:
        if closed.is_set():
            item[0].cancel()
            item[0].set_running_or_notify_cancel()
        else:
            run_into(*item)
        del item  # an idle thread must not keep a task's arrays alive
    queue.put(None)  # for the next thread


def _close(queue: _Queue, closed: threading.Event) -> None:
    closed.set()
    queue.put(None)
