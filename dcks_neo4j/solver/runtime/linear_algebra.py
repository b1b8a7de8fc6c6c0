"""Holds BLAS, the library behind numpy's linear algebra, to one thread.

Its sums then come out the same on every run, and the solver uses no more processors than it has
threads.
"""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any


def blas_on_one_thread() -> AbstractContextManager[object]:
    """Limit BLAS for a `with` statement, on the caller's thread and again on each that uses BLAS.

    Both are needed. Some libraries have a limit for each thread. Others have one for the process,
    and threadpoolctl lets only the first thread that set it change it, which may be the caller's.
    """
    return _controller().limit(limits=1, user_api="blas")


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
