"""The time limit of one call to the solver, and how its searches and its loops keep to it.

Searching ends at the limit. A short *grace* follows, in which what was found is made into an
answer. A loop that is still running when that is over drops the rest of its work.
"""

import math
import time
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from statistics import median_low
from typing import TypeVar

from .threads import OutOfTimeError, Workers

Item = TypeVar("Item")

# The promise is to return within a second or a fifth of the limit. The grace takes half of that.
_GRACE_SECONDS, _GRACE_SHARE = 0.5, 0.1
_LEAST_TURN = 0.1  # of the grace, for a loop that begins late
_FIRST_SHARE = 0.1  # the least for the first search, which also analyses the graph


class Clock:
    """`complete` says whether the answer has all that it would have had without a limit."""

    def __init__(self, time_limit: float | None, workers: Workers) -> None:
        self.workers, self.complete = workers, True
        self.limited = time_limit is not None
        limit = math.inf if time_limit is None else time_limit
        self._grace = min(limit, max(_GRACE_SECONDS, _GRACE_SHARE * limit))
        self._end = time.monotonic() + limit
        self._overruns = deque([0.0], maxlen=5)  # of the latest searches

    def allot(self, searches_left: int) -> None:
        """Set the deadline of the next of so many searches, which share the time that is left.

        A search also takes some time that no deadline can stop, so that is set aside for each.
        """
        if not self.limited:
            return
        now = time.monotonic()
        share = (self._end - now) / searches_left
        if self.workers.deadline is None:
            share = max(share, _FIRST_SHARE * (self._end - now))
        else:
            self._overruns.append(self._overrun())
        self.workers.deadline = now + max(share - median_low(self._overruns), 0.0)

    def allot_share(self, share: float) -> None:
        """Set the deadline after this share of the time that is left, with the grace."""
        if self.limited:
            self.workers.deadline = self._after(share)

    @contextmanager
    def giving_up(self) -> Iterator[None]:
        """Leave the `with` statement if a pass over a large graph outlasts the grace."""
        if self.workers.give_up_at < math.inf:  # an enclosing statement will be left instead
            yield
            return
        self.workers.give_up_at = self._end + self._grace
        try:
            with suppress(OutOfTimeError):
                yield
        finally:
            self.workers.give_up_at = math.inf

    def is_over(self) -> bool:
        """Whether the grace has ended. Raises KeyboardInterrupt if a stop was asked for."""
        self.workers.check_stop()
        return time.monotonic() >= self._end + self._grace

    def has_time(self) -> bool:
        """Whether another search would end within the grace, if it ran over as the last one did."""
        self.workers.check_stop()
        return time.monotonic() + self._overrun() < self._end + self._grace

    @contextmanager
    def searches(self, items: Iterable[Item]) -> Iterator[Iterator[Item]]:
        """Give the first item, and each further one while there is time to search for it.

        A search after the first may also be given up midway, which leaves the `with` statement.
        """

        def turns() -> Iterator[Item]:
            for done, item in enumerate(items):
                if done and not self.has_time():
                    self.complete = False
                    return
                if done == 1:
                    after_first.enter_context(self.giving_up())
                yield item

        ended = False
        with ExitStack() as after_first:
            yield turns()
            ended = True
        self.complete &= ended

    def in_time(self, items: Iterable[Item], share: float = 1.0) -> Iterator[Item]:
        """The first item, and further ones for this share of the time that is left, with the grace.

        It is for short steps, so the best items should come first.
        """
        until = max(self._after(share), time.monotonic() + _LEAST_TURN * self._grace)
        for done, item in enumerate(items):
            self.workers.check_stop()
            if done and time.monotonic() >= until:
                self.complete = False
                return
            yield item

    def _after(self, share: float) -> float:
        now = time.monotonic()
        return now + share * (self._end + self._grace - now)

    def _overrun(self) -> float:
        deadline = self.workers.deadline
        return 0.0 if deadline is None else max(time.monotonic() - deadline, 0.0)
