"""Compiling some of the kernels in another process, since numba compiles on one processor."""

import atexit
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from .threads import usable_processors

_PROGRAM = """
import sys, pathlib, dcks_neo4j.solver.driver.solving
from dcks_neo4j.solver.runtime.compiled import compile_second_share
compile_second_share(pathlib.Path(sys.argv[1]))
"""


def start_compiling(folder: Path) -> Callable[[], bool]:
    """Start a process that compiles about half of the kernels into `folder`, if that is possible.

    Returns a function that waits for it, and says whether it succeeded.
    """
    # In a frozen or an embedding program, `sys.executable` is that program.
    if usable_processors() < 2 or not Path(sys.executable or "").name.lower().startswith("python"):
        return lambda: False
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, str(folder)],
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
    except OSError:
        return lambda: False
    atexit.register(process.kill)
    return lambda: process.wait() == 0
