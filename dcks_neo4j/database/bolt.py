"""Transactions over Bolt, with retries where they can help and one clear error where not."""

import logging
import random
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self
from weakref import WeakKeyDictionary

from ..errors import DatabaseError, InputError
from . import allowance, dialect, failures
from .connection import Connection
from .runner import WRITE_REFUSED, ClosedDriverError, Runner, StatementError, T
from .statements import statement as own_statement

if TYPE_CHECKING:
    import neo4j

__all__ = ["BoltTransactions", "Connection", "Database"]

log = logging.getLogger(__name__)

CONNECT_SECONDS = 5
# How long to keep trying. A server that has answered before is probably restarting; one that
# never has is probably at another address.
PATIENCE_SECONDS = 20.0
FIRST_CONTACT_SECONDS = 0.5


@dataclass
class _Acquaintance:
    """What is known of the server behind a driver."""

    has_answered: bool = False
    agent: str | None = None


# Kept for each driver, because every call of the library makes a new `BoltTransactions`.
_acquaintances: "WeakKeyDictionary[neo4j.Driver, _Acquaintance]" = WeakKeyDictionary()


class BoltRunner:
    """A `Runner` for one transaction of the driver."""

    def __init__(
        self,
        transaction: "neo4j.Transaction",
        writable: bool,
        version: dialect.Version | None = None,
    ) -> None:
        self._transaction = transaction
        self._writable = writable
        self._version = version

    def run(
        self, statement: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False
    ) -> Iterator[Sequence[Any]]:
        statement = dialect.pinned(dialect.for_version(statement, self._version))
        if self._writable and not write:
            self.columns(statement, parameters)
        with _statement_errors():
            result = self._transaction.run(self._allowed(statement), dict(parameters or {}))
        return _rows(result)

    def columns(self, statement: str, parameters: Mapping[str, Any] | None = None) -> list[str]:
        text = f"EXPLAIN {self._allowed(statement)}"
        with _statement_errors():
            result = self._transaction.run(text, dict(parameters or {}))
            if result.consume().query_type != "r":
                raise StatementError(WRITE_REFUSED, "The statement could change the database.")
            return list(map(dialect.column_name, result.keys()))

    def _allowed(self, statement: str) -> str:
        return dialect.sequential(statement) if self._writable else str(statement)


class BoltTransactions:
    """`Transactions` on a driver that someone else opens and closes. Threads may share it."""

    def __init__(self, driver: "neo4j.Driver", database: str | None, place: str = "Neo4j") -> None:
        self.driver = driver
        self._database = database
        self._place = place
        self._server = _acquaintances.setdefault(driver, _Acquaintance())
        self._server.has_answered |= _has_connected(driver)

    def read(self, work: Callable[[Runner], T]) -> T:
        """Call `work` in a read-only transaction. Retry it after a temporary failure."""
        return self._persist(work, writable=False)

    def write(self, work: Callable[[Runner], T]) -> T:
        """Call `work` in a transaction and commit it. Retry it after a temporary failure."""
        return self._persist(work, writable=True)

    def _persist(self, work: Callable[[Runner], T], writable: bool) -> T:
        from neo4j.exceptions import DriverError, Neo4jError

        first_failure, pause, refusals = None, 0.05, 0
        while True:
            try:
                with allowance.after(refusals):
                    return self._attempt(work, writable)
            except InputError:
                # In a system or composite database every label looks misspelt, so check for that
                # cause first.
                self._require_a_graph()
                raise
            except (StatementError, Neo4jError, DriverError) as error:
                # Only this private attribute shows it.
                if getattr(self.driver, "_closed", False):
                    raise ClosedDriverError("The driver is closed. Pass an open one.") from error
                first_failure = first_failure or time.monotonic()
                patience = PATIENCE_SECONDS if self._server.has_answered else FIRST_CONTACT_SECONDS
                is_patient = time.monotonic() - first_failure <= patience
                refusals += failures.lacks_memory(error)
                # A write holds all its changes until it commits, so smaller parts do not help it.
                can_shrink = not writable and refusals < len(allowance.SHARES)
                if failures.lacks_memory(error) and can_shrink:
                    log.info("Trying again in smaller parts, as the server is short of memory")
                elif is_patient and failures.may_pass(error, writable):
                    log.info("Trying again after a database failure")
                else:
                    raise DatabaseError(self._explain(error, writable)) from error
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
                self._server.has_answered = True
                outcome = work(BoltRunner(transaction, writable, self._version(transaction)))
                transaction.commit()
            except (KeyboardInterrupt, SystemExit):
                _hang_up(session)
                raise
            return outcome

    def _version(self, transaction: "neo4j.Transaction") -> dialect.Version | None:
        if self._server.agent is None:
            greeting = dialect.pinned(own_statement("server/greeting"))
            self._server.agent = transaction.run(greeting).consume().server.agent
        return dialect.supported_version(self._server.agent, self._place)

    def _explain(self, error: Exception, writable: bool) -> str:
        from neo4j.exceptions import ConfigurationError, DriverError, Neo4jError

        if isinstance(error, ConfigurationError):
            # An old server fails here because it cannot switch notifications off. Report its
            # version, if that is the cause.
            with suppress(DriverError, Neo4jError):
                dialect.supported_version(self.driver.get_server_info().agent, self._place)
        elif self._server.has_answered and not isinstance(error, DriverError):
            self._require_a_graph()
        return failures.explain(error, self._place, self._server.has_answered, writable)

    def _require_a_graph(self) -> None:
        """Raise `DatabaseError` if this is a system or composite database, which has no graph.

        If the server does not answer the question, do nothing.
        """
        from neo4j.exceptions import DriverError, Neo4jError

        with (
            suppress(DriverError, Neo4jError),
            self.driver.session(database="system", default_access_mode="READ") as session,
        ):
            found = session.run(own_statement("server/database_kind"), name=self._database)
            for name, kind, constituents in found.values():
                if reason := failures.explain_kind(name, kind, constituents):
                    raise DatabaseError(reason) from None


class Database(BoltTransactions):
    """`Transactions` with a driver of its own. It connects on first use."""

    def __init__(self, connection: Connection) -> None:
        import neo4j
        from neo4j.exceptions import ConfigurationError

        self.connection, password = connection, connection.password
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


def _has_connected(driver: "neo4j.Driver") -> bool:
    """Whether the driver already has a connection. Only its private pool shows that."""
    connections = getattr(getattr(driver, "_pool", None), "connections", {})
    return any(list(connections.values()))


def _hang_up(session: "neo4j.Session") -> None:
    # A rollback would wait for the running statement, and only the asynchronous driver has a
    # public way to drop the connection instead.
    getattr(session, "_handle_cancellation", lambda: None)()
