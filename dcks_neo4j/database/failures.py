"""Interprets errors of the driver and the server: whether to retry, and what to tell the user."""

from typing import Any

from .runner import StatementError

_POOL_IS_FULL = "Neo.TransientError.General.MemoryPoolOutOfMemoryError"
_CURES = {
    "DatabaseNotFound": " Check --database or NEO4J_DATABASE, or leave it out.",
    "Forbidden": (
        " Ask the administrator for the privilege. If it is about a new label or property name, "
        "they can run cypher/write/create_names.cypher once instead."
    ),
    _POOL_IS_FULL: (
        " It stayed so even for small parts: other transactions hold the memory, or a query needs "
        "more than there is. Run it at a quieter time, or raise the setting named above."
    ),
    "OutOfMemoryError": (
        " It stayed so even for small parts. Give the server more memory, or simplify the query."
    ),
}
_TOO_LARGE_A_WRITE = (
    " Nothing was changed. A write is one transaction, for which the server needs about 4 KB of "
    "heap for each member that joins or leaves, or 8 KB with --write-groups. Give it more memory, "
    "try at a quieter time, or go in steps: write with a --top that is nearer to the number of "
    "groups that the label holds now."
)


def lacks_memory(error: Exception) -> bool:
    return _code(error).endswith("OutOfMemoryError")


def may_pass(error: Exception, writable: bool) -> bool:
    """Whether the same work could succeed a little later."""
    from neo4j.exceptions import IncompleteCommit

    if lacks_memory(error):
        # Transactions share the pool, so it empties as the others end.
        return _code(error) == _POOL_IS_FULL
    # Retry if something was deleted while a statement ran, or if a read-only commit was lost.
    if _code(error).endswith(".EntityNotFound"):
        return True
    if isinstance(error, IncompleteCommit) and not writable:
        return True
    original: Any = error.__cause__ if isinstance(error, StatementError) else error
    return original is not None and original.is_retryable()


def explain(error: Exception, place: str, has_answered: bool, writable: bool) -> str:
    """Return a message with the error's cause and what to do. `place` names the server."""
    from neo4j.exceptions import DriverError, IncompleteCommit

    if isinstance(error, IncompleteCommit):
        return (
            f"The connection to {place} was lost at commit, so the change was stored "
            "either whole or not at all. It is safe to run the same command again."
        )
    if isinstance(error, DriverError) and has_answered:
        return f"Lost the connection to {place}: {_cause(error)}. Check the server."
    if isinstance(error, DriverError):
        return (
            f"Cannot reach {place}: {_cause(error)}. Check that the server is running, "
            "and the URI's host, port and scheme."
        )
    code = _code(error)
    if code.endswith(".Unauthorized"):
        return (
            f"{place} did not accept the user name and password. "
            "Check NEO4J_USERNAME and NEO4J_PASSWORD."
        )
    message = (getattr(error, "message", None) or str(error)).rstrip(". ")
    cure = next((cure for ending, cure in _CURES.items() if code.endswith(ending)), "")
    if writable and lacks_memory(error):
        cure = _TOO_LARGE_A_WRITE
    return f"{place} refused the work: {message} ({code}).{cure}"


def explain_kind(database: str, kind: str, constituents: list[str] | None) -> str | None:
    """Say why a database has no graph to search, or return None if it has one.

    `kind` is its type in SHOW DATABASES.
    """
    if kind == "system":
        return f"The database {database!r} holds no graph. Name another with --database."
    if kind != "composite":
        return None
    choices = f": {', '.join(sorted(constituents))}" if constituents else ""
    return (
        f"The database {database!r} is a composite database, which has no graph of its own. "
        f"Give --database the database behind one of its constituents{choices}."
    )


def _code(error: Exception) -> str:
    return getattr(error, "code", None) or ""


def _cause(error: BaseException) -> str:
    """The innermost reason, on one line."""
    while deeper := error.__cause__ or next(iter(getattr(error, "exceptions", ())), None):
        error = deeper
    return " ".join(str(error).split()).rstrip(".") or type(error).__name__
