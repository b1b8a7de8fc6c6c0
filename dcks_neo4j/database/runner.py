"""The one thing projection and write-back need from a database connection."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Protocol


class Runner(Protocol):
    """Runs statements in one transaction, over Bolt or inside a procedure call.

    Parameters and rows hold only null, booleans, numbers, strings, lists and maps. A statement's
    rows are read to the end, or abandoned, before the next statement starts.
    """

    def run(
        self, statement: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False
    ) -> Iterator[Sequence[Any]]:
        """Start the statement now and stream its rows, each in the order of its columns.

        Without `write` the statement must not be able to change the database. A statement that
        the server rejects raises `StatementError`.
        """
        ...


class StatementError(Exception):
    """The server rejected a statement. `code` is Neo4j's status code."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code
