"""Makes work ask the server for less memory each time that the server runs out of it."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# The fraction of the usual memory to ask for, after 0, 1, 2 and 3 out-of-memory errors.
SHARES = (1.0, 1 / 4, 1 / 16, 1 / 64)

_share = ContextVar("share", default=SHARES[0])


def share() -> float:
    return _share.get()


@contextmanager
def after(refusals: int) -> Iterator[None]:
    """Inside the block, make `share` return the fraction for this many out-of-memory errors.

    Only the current thread is affected.
    """
    token = _share.set(SHARES[min(refusals, len(SHARES) - 1)])
    try:
        yield
    finally:
        _share.reset(token)
