"""The share of the usual server memory that work may ask for. It is less after a refusal."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# One for each attempt in turn.
SHARES = (1.0, 1 / 4, 1 / 16, 1 / 64)

_share = ContextVar("share", default=SHARES[0])


def share() -> float:
    return _share.get()


@contextmanager
def after(refusals: int) -> Iterator[None]:
    """Work in this block, on this thread, gets the share that follows so many refusals."""
    token = _share.set(SHARES[min(refusals, len(SHARES) - 1)])
    try:
        yield
    finally:
        _share.reset(token)
