"""A worker's hold on one `:DcksRequest` node.

A lease ends unless it is renewed, and is timed by the server, so workers need not agree on the
time. Whatever the holder writes is checked against the lease in the same transaction: a worker
that stalled and was replaced can neither complete the request nor write its label.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar
from uuid import uuid4

from ..database.runner import Runner, Transactions
from ..database.statements import statement

T = TypeVar("T")


class LeaseLost(KeyboardInterrupt):
    """The request was taken over, cancelled or deleted.

    This is a `KeyboardInterrupt`, so that it ends the run in the same way as an order to stop.
    """


def waiting(transactions: Transactions) -> list[Sequence[Any]]:
    """Return (request id, job name) for the next request of each job that no live worker is on."""
    return transactions.read(lambda runner: list(runner.run(statement("requests/waiting"))))


@dataclass(frozen=True)
class Lease:
    """A worker's lease on one request.

    It also serves as a `Transactions`, whose writes commit only while the lease is held.
    """

    transactions: Transactions
    request_id: str
    seconds: float
    token: str = field(default_factory=lambda: str(uuid4()))

    def claim(self, worker: str) -> dict[str, Any] | None:
        """Take the lease and return the request's properties, or None if another worker has it."""
        rows = self.transactions.write(lambda runner: self._locked(runner, "claim", worker=worker))
        return rows[0][0] if rows else None

    def renew(self) -> bool:
        return self._update("renew")

    def release(self) -> bool:
        return self._update("release")

    def finish(self, outcome: dict[str, Any]) -> bool:
        return self._update("finish", outcome=outcome)

    def read(self, work: Callable[[Runner], T]) -> T:
        return self.transactions.read(work)

    def write(self, work: Callable[[Runner], T]) -> T:
        def fenced(runner: Runner) -> tuple[T, ...]:
            if not self._locked(runner, "renew"):
                return ()
            value = work(runner)
            # Renew again: this transaction's lock has blocked the background renewals while `work`
            # ran.
            self._locked(runner, "renew")
            return (value,)

        for value in self.transactions.write(fenced):
            return value
        raise LeaseLost

    def _update(self, name: str, **parameters: Any) -> bool:
        return bool(
            self.transactions.write(lambda runner: self._locked(runner, name, **parameters))
        )

    def _locked(self, runner: Runner, name: str, **parameters: Any) -> list[Sequence[Any]]:
        parameters.update(
            id=self.request_id, lease=self.token, milliseconds=round(1000 * self.seconds)
        )
        list(runner.run(statement("requests/lock"), parameters, write=True))
        return list(runner.run(statement(f"requests/{name}"), parameters, write=True))
