"""Keeps BLAS to one thread: its sums then repeat, and the solver keeps to the cores it has."""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any


def blas_on_one_thread() -> AbstractContextManager[object]:
    """Use it on the caller's thread, and within that on each thread that calls BLAS.

    Some libraries have a limit for each thread. Others have one for the process, and threadpoolctl
    lets only the first thread that set it change it, which may be the caller's.
    """
    return _controller().limit(limits=1, user_api="blas")


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
