"""The interface through which pulls and writes run statements on a database."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Protocol, TypeVar

from ..errors import DatabaseError

T = TypeVar("T")

# Neo4j's status code for a write where only reading is allowed.
WRITE_REFUSED = "Neo.ClientError.Statement.AccessMode"


class Runner(Protocol):
    """Runs statements in one transaction, over Bolt or inside a procedure call.

    Parameters and rows hold only null, booleans, numbers, strings, lists and maps. A statement's
    rows are read to the end, or abandoned, before the next statement starts. A statement that
    the server rejects raises `StatementError`, and the transaction is of no further use.
    """

    def run(
        self, statement: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False
    ) -> Iterator[Sequence[Any]]:
        """Start the statement now and stream its rows, each in the order of its columns.

        Without `write` the statement must not be able to change the database.
        """
        ...

    def columns(self, statement: str, parameters: Mapping[str, Any] | None = None) -> list[str]:
        """Plan the statement without running it, and name the columns it would return.

        One that could change the database raises `StatementError` with `WRITE_REFUSED`.
        """
        ...


class Transactions(Protocol):
    """Gives work a transaction to run in. The work may be started again from its beginning."""

    def read(self, work: Callable[[Runner], T]) -> T: ...

    def write(self, work: Callable[[Runner], T]) -> T: ...


class ClosedDriverError(DatabaseError):
    """The caller has closed the driver that the work was to use."""


class StatementError(Exception):
    """The server rejected a statement. `code` is Neo4j's status code."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code
