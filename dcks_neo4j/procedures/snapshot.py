"""Notices when this package is replaced on disk while a process is using it.

A process reads Cypher statements, some modules and the compiled solver only when it first needs
them. After an upgrade, its old code would meet new files: a statement with a placeholder that it
does not know, or a module that has moved. The version number cannot tell, since it may not change.
"""

import os
import sysconfig
from collections.abc import Iterator
from pathlib import Path

from ..database.statements import CYPHER_FOLDER

_PACKAGE = Path(__file__).parent.parent


class Snapshot:
    """The state of the package's files, and of the libraries installed, when this was made."""

    def __init__(self) -> None:
        self._taken = _state()

    def is_outdated(self) -> bool:
        return self._taken is None or _state() != self._taken


def _state() -> set[object] | None:
    """None if files vanish while they are listed, as they do in the middle of an upgrade."""
    try:
        return {*_files(_PACKAGE), *_files(CYPHER_FOLDER), *_libraries()}
    except FileNotFoundError:
        return None


def _files(folder: str | Path) -> Iterator[tuple[str, int, int, int]]:
    with os.scandir(folder) as entries:
        for entry in entries:
            if entry.name.endswith((".py", ".cypher")):
                # An installer may keep a file's modification time, but cannot keep its ctime.
                status = entry.stat(follow_symlinks=False)
                yield entry.path, status.st_size, status.st_mtime_ns, status.st_ctime_ns
            elif entry.name != "__pycache__" and entry.is_dir():
                yield from _files(entry.path)


def _libraries() -> list[str]:
    """Names such as numba-0.62.1.dist-info, which change when a library is upgraded."""
    return [path.name for path in Path(sysconfig.get_path("purelib")).glob("*.dist-info")]
