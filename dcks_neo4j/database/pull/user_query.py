"""Checks a user's query, and wraps it so that our statements can work on its rows."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ...errors import InputError, suggestion
from ...options import Projection
from .. import dialect
from ..runner import WRITE_REFUSED, Runner, StatementError
from ..statements import Cypher, quote, statement
from .query_text import with_nodes_for_ids

_TEXT_OR_COMMENT = re.compile(rf"({dialect.QUOTED})|//[^\n]*|/\*.*?\*/", re.DOTALL)
_ALWAYS, _NULL = Cypher("true"), Cypher("null")
_MISTAKES = ("Neo.ClientError.Statement.", "Neo.ClientError.Procedure.")


@dataclass(frozen=True)
class UserQuery:
    """A query that only reads, and that returns the columns a projection needs."""

    # "CYPHER 25" and the like, which may only stand at the very start of a statement.
    options: str
    _body: str
    _parameters: dict[str, Any]
    _weight: str | None
    _time: str | None
    # The condition on `time` that a row must meet.
    sieve: Cypher = _ALWAYS

    @classmethod
    def prepare(cls, runner: Runner, projection: Projection) -> "UserQuery":
        assert projection.query is not None
        options, body = split_options(projection.query)
        # Put the options first, where a runner looks for them. If there are none, send the query
        # unchanged, so that errors quote the user's own text.
        text = f"{options} {body}" if options else projection.query
        with _mistakes_as_input_errors():
            columns = runner.columns(text, projection.params)
        weight = _weight_column(projection, columns)
        _require_columns(columns, weight, projection.time)
        return cls(options, body, {**projection.params, "dcksNull": None}, weight, projection.time)

    @property
    def value_columns(self) -> int:
        """How many values a row has besides its ends."""
        return (self._weight is not None) + (self._time is not None)

    def run(
        self, runner: Runner, name: str, parameters: dict[str, Any] | None = None, **names: str
    ) -> Iterator[Sequence[Any]]:
        """Stream the rows of cypher/<name>.cypher, which takes this query's rows.

        {{values}}, or {{events}}, has source, target, weight and time. {{rows}} adds a and b, the
        ends that are nodes. {{time}} is the time as it is sent.
        """
        values = self._values()
        names |= {
            "values": values,
            "events": values,
            "rows": statement("pull/query", values=values),
        }
        names["time"] = statement("pull/time") if self._time else _NULL
        with _mistakes_as_input_errors():
            text = f"{self.options} {statement(name, **names)}"
            yield from runner.run(text, self._parameters | (parameters or {}))

    def _values(self) -> Cypher:
        body, lookup = with_nodes_for_ids(self._body)
        weight = _NULL
        if self._weight is not None:
            weight = statement("pull/weight", value=quote(self._weight), missing=_ALWAYS)
        names = {"weight": weight, "time": self._time or _NULL, "kept": self.sieve}
        return statement("pull/query_values", query=body, lookup=lookup, **names)


def split_options(query: str) -> tuple[str, str]:
    """Split a query into its CYPHER options and its body, without comments or a last semicolon."""
    bare = _TEXT_OR_COMMENT.sub(lambda found: found[1] or " ", query).strip().removesuffix(";")
    return dialect.split(bare)


def _weight_column(projection: Projection, columns: list[str]) -> str | None:
    merges = projection.aggregate not in (None, "count")
    is_wanted = merges or projection.default_weight is not None or "weight" in columns
    return projection.weight or ("weight" if is_wanted else None)


def _require_columns(columns: list[str], weight: str | None, time: str | None) -> None:
    for column in ("source", "target", weight, time):
        if column is not None and column not in columns:
            last = f"r.{time} AS {time}" if column == time else "count(*) AS weight"
            raise InputError(
                f"The query must return a column named {column!r}, but it returns "
                f"{', '.join(map(repr, columns)) or 'none'}."
                + (
                    suggestion(column, columns)
                    or f" End it like this: RETURN a AS source, b AS target, {last}."
                )
            )


@contextmanager
def _mistakes_as_input_errors() -> Iterator[None]:
    try:
        yield
    except StatementError as error:
        if error.code == WRITE_REFUSED:
            raise InputError(
                "The query could change the database, and a projection may only read. Nothing "
                "was changed. Remove the part that writes."
            ) from None
        if error.code.startswith(_MISTAKES) and not error.code.endswith(".EntityNotFound"):
            cure = " Give it with --param." if error.code.endswith(".ParameterMissing") else ""
            raise InputError(f"The query failed: {str(error).rstrip('.')}.{cure}") from None
        raise
