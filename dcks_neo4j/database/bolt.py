"""Transactions over Bolt, with retries where they can help and one clear error where not."""

import logging
import random
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Self

from ..errors import DatabaseError, InputError
from .connection import Connection
from .runner import WRITE_REFUSED, Runner, StatementError, T

if TYPE_CHECKING:
    import neo4j

__all__ = ["BoltTransactions", "Connection", "Database"]

log = logging.getLogger(__name__)

CONNECT_SECONDS = 5
# How long to keep trying. A server that has answered before is probably restarting; one that
# never has is probably at another address.
PATIENCE_SECONDS = 20.0
FIRST_CONTACT_SECONDS = 0.5


class BoltRunner:
    """A `Runner` for one transaction of the driver."""

    def __init__(self, transaction: "neo4j.Transaction", writable: bool) -> None:
        self._transaction = transaction
        self._writable = writable

    def run(
        self, statement: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False
    ) -> Iterator[Sequence[Any]]:
        if self._writable and not write:
            self.columns(statement, parameters)
        with _statement_errors():
            result = self._transaction.run(str(statement), dict(parameters or {}))
        return _rows(result)

    def columns(self, statement: str, parameters: Mapping[str, Any] | None = None) -> list[str]:
        with _statement_errors():
            result = self._transaction.run(f"EXPLAIN {statement}", dict(parameters or {}))
            if result.consume().query_type != "r":
                raise StatementError(WRITE_REFUSED, "The statement could change the database.")
            return list(result.keys())


class BoltTransactions:
    """`Transactions` on a driver that someone else opens and closes. Threads may share it."""

    def __init__(self, driver: "neo4j.Driver", database: str | None, place: str = "Neo4j") -> None:
        self.driver = driver
        self._database = database
        self._place = place
        self._has_answered = False

    def read(self, work: Callable[[Runner], T]) -> T:
        """Call `work` in a transaction that cannot write, again if the failure may pass."""
        return self._persist(work, writable=False)

    def write(self, work: Callable[[Runner], T]) -> T:
        """Call `work` in a transaction and commit it, again if the failure may pass."""
        return self._persist(work, writable=True)

    def _persist(self, work: Callable[[Runner], T], writable: bool) -> T:
        from neo4j.exceptions import DriverError, Neo4jError

        first_failure, pause = None, 0.05
        while True:
            try:
                return self._attempt(work, writable)
            except (StatementError, Neo4jError, DriverError) as error:
                first_failure = first_failure or time.monotonic()
                patience = PATIENCE_SECONDS if self._has_answered else FIRST_CONTACT_SECONDS
                if not _may_pass(error, writable) or time.monotonic() - first_failure > patience:
                    raise DatabaseError(self._explain(error)) from error
                log.info("Trying again after a database failure")
            time.sleep(pause * random.uniform(0.5, 1.5))
            pause = min(2 * pause, 2.0)

    def _attempt(self, work: Callable[[Runner], T], writable: bool) -> T:
        with self.driver.session(
            database=self._database,
            default_access_mode="WRITE" if writable else "READ",
            # In a cluster, a read must see what this driver has just written.
            bookmark_manager=self.driver.execute_query_bookmark_manager,
            notifications_min_severity="OFF",
        ) as session:
            try:
                transaction = session.begin_transaction(metadata={"app": "dcks"})
                self._has_answered = True
                outcome = work(BoltRunner(transaction, writable))
                transaction.commit()
            except (KeyboardInterrupt, SystemExit):
                _hang_up(session)
                raise
            return outcome

    def _explain(self, error: Exception) -> str:
        from neo4j.exceptions import DriverError, IncompleteCommit

        if isinstance(error, IncompleteCommit):
            return (
                f"The connection to {self._place} was lost at commit, so the change was stored "
                "either whole or not at all. It is safe to run the same command again."
            )
        if isinstance(error, DriverError) and self._has_answered:
            return f"Lost the connection to {self._place}: {_cause(error)}. Check the server."
        if isinstance(error, DriverError):
            return (
                f"Cannot reach {self._place}: {_cause(error)}. Check that the server is running, "
                "and the URI's host, port and scheme."
            )
        code = getattr(error, "code", "")
        if code.endswith(".Unauthorized"):
            return (
                f"{self._place} did not accept the user name and password. "
                "Check NEO4J_USERNAME and NEO4J_PASSWORD."
            )
        message = (getattr(error, "message", None) or str(error)).rstrip(". ")
        cures = {
            "DatabaseNotFound": " Check --database or NEO4J_DATABASE, or leave it out.",
            "Forbidden": " Ask the administrator for the privilege.",
            "OutOfMemoryError": " Narrow the projection, or give the server more memory.",
        }
        cure = next((cure for ending, cure in cures.items() if code.endswith(ending)), "")
        return f"{self._place} refused the work: {message} ({code}).{cure}"


class Database(BoltTransactions):
    """`Transactions` with a driver of its own. It connects on first use."""

    def __init__(self, connection: Connection) -> None:
        import neo4j
        from neo4j.exceptions import ConfigurationError

        password = connection.password
        try:
            driver = neo4j.GraphDatabase.driver(
                connection.uri,
                auth=None if password is None else (connection.user, password),
                connection_timeout=CONNECT_SECONDS,
                connection_acquisition_timeout=2 * CONNECT_SECONDS,
                telemetry_disabled=True,
            )
        except (ConfigurationError, ValueError):
            raise InputError(
                f"The driver does not accept what follows {connection.address} in the URI."
            ) from None
        super().__init__(driver, connection.database, f"Neo4j at {connection.address}")

    def close(self) -> None:
        self.driver.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


@contextmanager
def _statement_errors() -> Iterator[None]:
    from neo4j.exceptions import Neo4jError

    try:
        yield
    except Neo4jError as error:
        raise StatementError(error.code or "", error.message or "") from error


def _rows(result: "neo4j.Result") -> Iterator[Sequence[Any]]:
    with _statement_errors():
        for record in result:
            # A plain tuple: Record checks each value it hands out, which is slow.
            yield tuple(tuple.__iter__(record))


def _may_pass(error: Exception, writable: bool) -> bool:
    from neo4j.exceptions import IncompleteCommit

    code = getattr(error, "code", "")
    if code.endswith("OutOfMemoryError"):
        return False
    # Something was deleted under a running statement, or only a reader's commit was lost.
    if code.endswith(".EntityNotFound") or (isinstance(error, IncompleteCommit) and not writable):
        return True
    original: Any = error.__cause__ if isinstance(error, StatementError) else error
    return original is not None and original.is_retryable()


def _cause(error: BaseException) -> str:
    """The innermost reason, on one line."""
    while deeper := error.__cause__ or next(iter(getattr(error, "exceptions", ())), None):
        error = deeper
    return " ".join(str(error).split()).rstrip(".") or type(error).__name__


def _hang_up(session: "neo4j.Session") -> None:
    # A rollback would wait for the running statement, and only the asynchronous driver has a
    # public way to drop the connection instead.
    getattr(session, "_handle_cancellation", lambda: None)()
