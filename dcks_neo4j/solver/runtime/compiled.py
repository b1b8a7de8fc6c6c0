"""Turns annotated functions into numba kernels.

A function's annotations are its one signature, so nothing is compiled twice. Kernels allocate
nothing: the caller passes their workspace. That lets numba drop reference counting, which
otherwise dominates small functions. A function must be defined after those it calls, and call
them by their bare names.

This file uses only numba's public interface. `numba_internals` makes kernels faster and caches
them; if a new numba breaks it, they are compiled without it.
"""

import functools
import gc
import inspect
import logging
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import FunctionType
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin

import numba
import numpy as np
from numpy.typing import NDArray

from . import kernel_cache, second_process
from .threads import in_background

log = logging.getLogger(__name__)

Ints = Annotated[NDArray[np.int32], np.int32]
Longs = Annotated[NDArray[np.int64], np.int64]
Floats = Annotated[NDArray[np.float64], np.float64]
Flags = Annotated[NDArray[np.bool_], np.bool_]

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {"nogil": True, "error_model": "numpy"}
# The packages and modules whose kernels a second process compiles: about half of the work.
_SECOND_SHARE = frozenset(("exact", "bounds", "portfolio", "peeling"))


class _Compiled:
    """Takes the place of a decorated function, and calls its compiled form once that is loaded."""

    def __init__(self, function: Any, is_kernel: bool, inline: bool = False) -> None:
        functools.update_wrapper(self, function)
        self.function, self.is_kernel, self.inline = function, is_kernel, inline
        self.dispatcher: Any = None
        _functions.append(self)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        if not self.is_kernel:
            raise TypeError(f"Only compiled code can call the helper {self.function.__name__}.")
        if self.dispatcher is None:
            load_kernels()
        return self.dispatcher(*arguments, **named)

    def signature(self) -> tuple[Any, ...]:
        parameters = inspect.signature(self.function).parameters.values()
        return tuple(numba.typeof(_example(each.annotation)) for each in parameters)

    def linked(self, compiled_prefetch: Any) -> FunctionType:
        """A copy of the function that calls the compiled forms of others, as numba requires."""
        function = self.function
        names = {
            name: value.dispatcher if isinstance(value, _Compiled) else value
            for name, value in function.__globals__.items()
        }
        names[prefetch.__name__] = compiled_prefetch
        return FunctionType(function.__code__, names, argdefs=function.__defaults__)


_functions: list[_Compiled] = []
_loading = threading.Lock()


def record(**fields: type) -> np.dtype[np.void]:
    """The element type of an array of records, whose fields kernels read as attributes."""
    return np.dtype(list(fields.items()), align=True)


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL."""
    return cast(Function, _Compiled(function, is_kernel=True))


def helper(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return cast(Function, _Compiled(function, is_kernel=False))


def inlined(function: Function) -> Function:
    """A helper that is copied into its callers. A call passes every field of every array."""
    return cast(Function, _Compiled(function, is_kernel=False, inline=True))


def prefetch(array: Any, index: int) -> None:
    """In a kernel, tell the processor that this element will soon be read. Any index is safe.

    A pass over a large graph otherwise spends most of its time waiting for memory.
    """


def load_kernels() -> None:
    """Make every kernel ready: from the cache if possible, otherwise by compiling it."""
    if any(each.dispatcher is None for each in _functions):
        in_background(_load)  # LLVM's callbacks would swallow a Ctrl-C


def _load() -> None:
    with _loading, _seldom_collecting():
        functions = list(_functions)
        if all(each.dispatcher is not None for each in functions):
            return
        try:
            _load_with_internals(functions)
        except Exception as error:  # a mistake in a kernel is raised again below
            log.warning(
                "The solver cannot use its fast way to compile with numba %s (%s). It will "
                "compile on every start and run more slowly; answers are the same. Update "
                "dcks-neo4j, or install an earlier numba.",
                numba.__version__,
                " ".join(f"{type(error).__name__}: {error}".split())[:300],
            )
            idle = numba.njit(prefetch)
            for each in functions:
                each.dispatcher = numba.njit(each.signature(), **_OPTIONS)(each.linked(idle))


def _load_with_internals(functions: Sequence[_Compiled]) -> None:
    """Load the kernels from the cache, or compile and cache them, in two processes if possible."""
    from . import numba_internals

    sources = {__file__, numba_internals.__file__}
    sources |= {inspect.getfile(each.function) for each in functions}
    folder = kernel_cache.choose_folder(sources, numba_internals.target())
    cached = folder is not None and kernel_cache.is_complete(folder)
    if not cached:
        _announce(will_be_kept=folder is not None)
    rest_is_cached = cached
    if folder is not None and not cached and any(map(_in_second_share, functions)):
        finish = second_process.start_compiling(folder)
        own = [each for each in functions if each.is_kernel and not _in_second_share(each)]
        _compile(_with_helpers(own), folder, cached=False)
        rest_is_cached = finish()
    _compile(functions, folder, rest_is_cached)
    if folder is not None and not cached:
        kernel_cache.mark_complete(folder)


def compile_second_share(folder: Path) -> None:
    """Compile the second process's part of the kernels into `folder`."""
    with _seldom_collecting():
        _compile(_with_helpers(list(filter(_in_second_share, _functions))), folder, cached=False)


def _in_second_share(each: _Compiled) -> bool:
    return each.is_kernel and not _SECOND_SHARE.isdisjoint(each.function.__module__.split("."))


def _with_helpers(kernels: Sequence[_Compiled]) -> list[_Compiled]:
    """These kernels and every helper that they call, in the order of their definition."""
    needed = set(kernels)
    for each in reversed(_functions):
        if each in needed:
            called = map(each.function.__globals__.get, each.function.__code__.co_names)
            needed.update(other for other in called if isinstance(other, _Compiled))
    return [each for each in _functions if each in needed]


def _compile(functions: Sequence[_Compiled], folder: Path | None, cached: bool) -> None:
    from . import numba_internals

    for each in (each for each in functions if each.dispatcher is None):
        linked = each.linked(numba_internals.prefetch)
        options = {**_OPTIONS, "forceinline": each.inline}
        dispatcher = numba_internals.lean(linked, each.is_kernel, folder, options)
        if each.is_kernel or not cached:  # a cached kernel holds its helpers
            numba_internals.compile_only(dispatcher, each.signature())
        each.dispatcher = dispatcher


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Run the garbage collector less often: it would keep scanning numba's millions of objects."""
    usual = gc.get_threshold()
    gc.set_threshold(200_000, *usual[1:])
    try:
        yield
    finally:
        gc.set_threshold(*usual)


def _announce(will_be_kept: bool) -> None:
    later = (
        "This happens once."
        if will_be_kept
        else "No folder is writable to keep it in: set NUMBA_CACHE_DIR to one."
    )
    log.warning("Compiling the solver for this machine, which takes about half a minute. %s", later)


def _example(annotation: Any) -> Any:
    """A value of the annotated type."""
    if get_origin(annotation) is Annotated:
        return np.empty(0, get_args(annotation)[1])
    if annotation in (int, float, bool):
        return annotation()
    if isinstance(annotation, type) and issubclass(annotation, tuple):
        return annotation(*map(_example, annotation.__annotations__.values()))
    raise TypeError(f"A kernel cannot take {annotation!r}.")
