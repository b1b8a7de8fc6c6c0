"""Runs statements in the transaction of whoever called the procedure.

During a call, Python asks and the plugin answers:

    {"do": "run", "statement", "parameters", "write"}   {"rows", "more"}
    {"do": "more"}                                      {"rows", "more"}
    {"do": "columns", "statement", "parameters"}        {"columns"}

An answer with "code" and "message" is an error from Neo4j. In one with "packed", a long list of
integers is {"$longs": base64 of their bytes}.
"""

from array import array
from base64 import b64decode
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from ..database import dialect
from ..database.runner import Runner, StatementError
from .channel import Channel

T = TypeVar("T")


class Relay:
    """Runs statements through the plugin. Reads and writes all share the caller's transaction."""

    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._answer_is_due = False

    def read(self, work: Callable[[Runner], T]) -> T:
        return work(self)

    write = read

    def run(
        self, statement: str, parameters: Mapping[str, Any] | None = None, *, write: bool = False
    ) -> Iterator[Sequence[Any]]:
        # The parallel runtime fails in a transaction that has written, as the caller's may have.
        statement = dialect.sequential(dialect.pinned(statement))
        self._ask(do="run", statement=statement, parameters=dict(parameters or {}), write=write)
        return self._rows(self._answer())

    def columns(self, statement: str, parameters: Mapping[str, Any] | None = None) -> list[str]:
        statement = dialect.sequential(statement)
        self._ask(do="columns", statement=statement, parameters=dict(parameters or {}))
        return list(self._answer()["columns"])

    def settle(self) -> None:
        """Read and drop a batch that was requested in advance and is no longer wanted."""
        if self._answer_is_due:
            self._answer()

    def _rows(self, batch: dict[str, Any]) -> Iterator[Sequence[Any]]:
        while batch["more"]:
            # Neo4j computes the next batch while the caller works through this one.
            self._ask(do="more")
            yield from batch["rows"]
            batch = self._answer()
        yield from batch["rows"]

    def _ask(self, **request: Any) -> None:
        self.settle()
        self._channel.send(request)
        self._answer_is_due = True

    def _answer(self) -> dict[str, Any]:
        self._answer_is_due = False
        answer = self._channel.receive()
        if "code" in answer:
            raise StatementError(answer["code"], answer["message"])
        if answer.get("packed"):
            answer["rows"] = [list(map(_unpack, row)) for row in answer["rows"]]
        return answer


def _unpack(cell: Any) -> Any:
    packed = isinstance(cell, dict) and "$longs" in cell
    return array("q", b64decode(cell["$longs"])) if packed else cell
