"""Every use of numba beyond its public interface. Any of it may fail in a new version of numba."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, ClassVar

import llvmlite.binding as llvm
import numba
from llvmlite import ir
from numba.core import cgutils
from numba.core.caching import UserProvidedCacheLocator
from numba.extending import intrinsic

# No reference counting, and no wrappers that nothing calls.
_KERNEL_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True}
_HELPER_OPTIONS = {**_KERNEL_OPTIONS, "no_cpython_wrapper": True}


class Locator(UserProvidedCacheLocator):
    """Points numba at the chosen folder, writable or not."""

    folder: ClassVar[Path]

    def __init__(self, py_func: Any, py_file: str) -> None:
        super().__init__(py_func, py_file)
        self._folder = self.folder

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name

    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> "Locator":
        return cls(py_func, py_file)


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """LLVM's prefetch instruction, for which numba has no function."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), cgutils.voidptr_t)
        hints = [cgutils.int32_t(each) for each in (0, 3, 1)]  # read, keep close, data
        kind = ir.FunctionType(ir.VoidType(), [address.type, *(each.type for each in hints)])
        function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(function, [address, *hints])
        return context.get_dummy_value()

    return numba.void(array, numba.int64), generate


def target() -> str:
    """What machine code depends on, besides its source."""
    processor = numba.config.CPU_NAME or llvm.get_host_cpu_features().flatten()
    return repr((numba.__version__, processor, numba.config.BOUNDSCHECK))


def lean(
    function: Callable[..., Any], is_kernel: bool, folder: Path | None, options: Mapping[str, Any]
) -> Any:
    """numba's wrapper for a function, with no reference counting and nothing compiled yet.

    A kernel's machine code is cached in `folder`.
    """
    extra = _KERNEL_OPTIONS if is_kernel else _HELPER_OPTIONS
    dispatcher = numba.njit(**options, **extra)(function)
    if is_kernel and folder is not None:
        _cache_in(dispatcher, folder)
    return dispatcher


def compile_only(dispatcher: Any, signature: tuple[Any, ...]) -> None:
    """Compile this signature, and refuse to compile any other later."""
    dispatcher.compile(signature)
    dispatcher.disable_compile()


def _cache_in(dispatcher: Any, folder: Path) -> None:
    """Cache this function in `folder`, without changing where other users of numba cache theirs."""
    Locator.folder = folder
    before = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{Locator.__name__}"
    try:
        dispatcher.enable_caching()
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = before
