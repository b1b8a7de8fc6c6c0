"""The errors a caller can act on. Each message names the cause and the cure."""

from collections.abc import Iterable
from difflib import get_close_matches


class DcksError(Exception):
    """The base class of the errors that this package raises on purpose.

    Catch it to handle `InputError`, `NoSubgraphError` and `DatabaseError` together. The message
    names the cause and what to do about it.

    Attributes
    ----------
    exit_code : int
        The status with which the `dcks` command exits on this error: 1, unless a subclass has its
        own.
    """

    exit_code = 1


class InputError(DcksError, ValueError):
    """An option, a file or the graph's data is wrong.

    Examples are an unknown label, a negative weight, and a graph over the size limit. Trying again
    with the same input cannot help. This is also a `ValueError`.

    Attributes
    ----------
    exit_code : int
        2, the status with which the `dcks` command exits on this error.
    """

    exit_code = 2


class NoSubgraphError(DcksError, ValueError):
    """No connected group of the requested size exists, or none was found.

    For example, k is larger than every connected component, or no group was found that holds all
    the nodes of `include`. This is also a `ValueError`.

    Attributes
    ----------
    exit_code : int
        3, the status with which the `dcks` command exits on this error.
    """

    exit_code = 3


class DatabaseError(DcksError):
    """The database was unreachable, or refused the work.

    For example, the server is down, the password is wrong, or a group's members changed in the
    database before they could be labelled. Unlike an `InputError`, this may pass on a later try.

    Attributes
    ----------
    exit_code : int
        4, the status with which the `dcks` command exits on this error.
    """

    exit_code = 4


def suggestion(name: str, known: Iterable[str]) -> str:
    """Return " Did you mean 'x'?" for the known name nearest to `name`, or nothing."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = get_close_matches(name.casefold(), by_folded, n=1)
    return f" Did you mean {by_folded[matches[0]]!r}?" if matches else ""
