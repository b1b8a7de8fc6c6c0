"""The errors a caller can act on. Each message names the cause and the cure."""

from collections.abc import Iterable
from difflib import get_close_matches


class DcksError(Exception):
    """Base of every error this package raises on purpose."""

    exit_code = 1


class InputError(DcksError, ValueError):
    """An option, a file or the graph's data is wrong. Retrying unchanged cannot help."""

    exit_code = 2


class NoSubgraphError(DcksError, ValueError):
    """No connected subgraph of the requested size exists, or none was found."""

    exit_code = 3


class DatabaseError(DcksError):
    """The database was unreachable or refused the work."""

    exit_code = 4


def suggestion(name: str, known: Iterable[str]) -> str:
    """Return " Did you mean 'x'?" for the known name nearest to `name`, or nothing."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(name.casefold(), by_folded, n=1)
    return f" Did you mean {by_folded[matches[0]]!r}?" if matches else ""
