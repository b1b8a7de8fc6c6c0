"""Turns annotated functions into numba kernels.

A function's annotations are its one signature, so nothing is compiled twice. Kernels allocate
nothing: the caller passes their workspace. That lets numba drop reference counting, which
otherwise dominates small functions. A function must be defined after those it calls.
"""

import inspect
import logging
import threading
from collections.abc import Callable
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin

import numba
import numpy as np
from numpy.typing import NDArray

from . import kernel_cache
from .threads import in_background

log = logging.getLogger(__name__)

Ints = Annotated[NDArray[np.int32], np.int32]
Longs = Annotated[NDArray[np.int64], np.int64]
Floats = Annotated[NDArray[np.float64], np.float64]
Flags = Annotated[NDArray[np.bool_], np.bool_]

Function = TypeVar("Function", bound=Callable[..., Any])

_SCALARS = {int: numba.int64, float: numba.float64, bool: numba.boolean}
_helpers: list[Any] = []
_kernels: list[Any] = []
_loading = threading.Lock()
_loaded = threading.Event()


def record(**fields: type) -> np.dtype[np.void]:
    """The element type of an array of records, whose fields kernels read as attributes."""
    return np.dtype(list(fields.items()), align=True)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL."""
    _kernels.append(numba.njit(nogil=True, **_OPTIONS)(function))
    return cast(Function, _kernels[-1])


def helper(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    _helpers.append(numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))
    return cast(Function, _helpers[-1])


_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}


def load_kernels() -> None:
    """Make every kernel ready: from the cache if possible, otherwise by compiling it."""
    if not _loaded.is_set():
        in_background(_load)  # LLVM's callbacks would swallow a Ctrl-C


def _load() -> None:
    with _loading:
        if _loaded.is_set():
            return
        sources = {__file__, *(inspect.getfile(each.py_func) for each in _helpers + _kernels)}
        folder = kernel_cache.choose_folder(sources)
        cached = folder is not None and kernel_cache.is_complete(folder)
        if not cached:
            _announce(will_be_kept=folder is not None)
            for each in _helpers:
                _compile(each)
        for each in _kernels:
            if folder is not None:
                kernel_cache.attach(each, folder)
            _compile(each)
        if folder is not None and not cached:
            kernel_cache.mark_complete(folder)
        _loaded.set()


def _announce(will_be_kept: bool) -> None:
    later = (
        "This happens once."
        if will_be_kept
        else "No folder is writable to keep it in: set NUMBA_CACHE_DIR to one."
    )
    log.warning("Compiling the solver for this machine, which takes about half a minute. %s", later)


def _compile(dispatcher: Any) -> None:
    if not dispatcher.signatures:
        parameters = inspect.signature(dispatcher.py_func).parameters.values()
        dispatcher.compile(tuple(_numba_type(each.annotation) for each in parameters))
    dispatcher.disable_compile()


def _numba_type(annotation: Any) -> Any:
    if get_origin(annotation) is Annotated:
        return numba.from_dtype(np.dtype(get_args(annotation)[1]))[::1]
    if annotation in _SCALARS:
        return _SCALARS[annotation]
    if isinstance(annotation, type) and issubclass(annotation, tuple):
        fields = [_numba_type(each) for each in annotation.__annotations__.values()]
        return numba.types.BaseTuple.from_types(fields, annotation)
    raise TypeError(f"A kernel cannot take {annotation!r}.")
