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

_TEXT_OR_COMMENT = re.compile(rf"({dialect.QUOTED})|//[^\n]*|/\*.*?\*/", re.DOTALL)
_END_COLUMN = re.compile(r"\bAS\s+`?(?:source|target)\b", re.IGNORECASE)
_MISTAKES = ("Neo.ClientError.Statement.", "Neo.ClientError.Procedure.")


@dataclass(frozen=True)
class UserQuery:
    """A query that only reads, and that returns the columns a projection needs."""

    weighted: bool
    # "CYPHER 25" and the like, which may only stand at the very start of a statement.
    options: str
    _values: Cypher
    _parameters: dict[str, Any]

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
        identity = returned_ids(body)
        values = statement(
            "pull/query_values",
            query=Cypher(body),
            weight=Cypher("null")
            if weight is None
            else statement("pull/weight", value=quote(weight), missing=Cypher("true")),
            lookup=statement("pull/query_lookup", identity=identity) if identity else Cypher(),
        )
        return cls(weight is not None, options, values, {**projection.params, "dcksNull": None})

    def run(
        self, runner: Runner, name: str, parameters: dict[str, Any], **names: str
    ) -> Iterator[Sequence[Any]]:
        """Stream the rows of cypher/<name>.cypher, which takes this query's rows.

        {{values}} has source, target and weight. {{rows}} adds a and b, the ends that are nodes.
        """
        rows = statement("pull/query", values=self._values)
        text = f"{self.options} {statement(name, rows=rows, values=self._values, **names)}"
        with _mistakes_as_input_errors():
            yield from runner.run(text, self._parameters | parameters)


def split_options(query: str) -> tuple[str, str]:
    """Split a query into its CYPHER options and its body, without comments or a last semicolon."""
    bare = _TEXT_OR_COMMENT.sub(lambda found: found[1] or " ", query).strip().removesuffix(";")
    return dialect.split(bare)


def returned_ids(body: str) -> Cypher | None:
    """Return "id" or "elementId" if the query returns that as every source and target.

    Otherwise return None. Only the query's text can show this: a returned 7 might be a node's id or
    its account number, and taking one for the other would label the wrong node.
    """
    ends = len(_END_COLUMN.findall(body))
    for function in ("id", "elementId"):
        call = rf"(?:\b(?:RETURN|WITH|DISTINCT)\s|,)\s*{function}\s*\([^()]*\)\s*"
        if 2 <= ends == len(re.findall(call + _END_COLUMN.pattern, body, re.IGNORECASE)):
            return Cypher(function)
    return None


def _weight_column(projection: Projection, columns: list[str]) -> str | None:
    needs_weight = projection.default_weight is not None or projection.aggregate not in (
        None,
        "count",
    )
    weight = projection.weight or ("weight" if needs_weight or "weight" in columns else None)
    for column in ("source", "target", weight):
        if column is not None and column not in columns:
            raise InputError(
                f"The query must return a column named {column!r}, but it returns "
                f"{', '.join(map(repr, columns)) or 'none'}."
                + (
                    suggestion(column, columns)
                    or " End it like this: RETURN a AS source, b AS target, count(*) AS weight."
                )
            )
    return weight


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
