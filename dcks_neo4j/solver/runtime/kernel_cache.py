"""Where compiled kernels are kept between runs.

numba's own choice needs a writable folder even to read, and misses a change in a function that a
kernel calls from another file. So the folder is chosen here, and its name is a hash of all the
kernels' source files.
"""

import hashlib
import os
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

_COMPLETE = "complete"


def choose_folder(sources: Iterable[str], target: str) -> Path | None:
    """The first place that holds these kernels already, or can take them."""
    name = f"kernels-{_fingerprint(sources, target)}"
    for place in _places():
        with suppress(OSError):
            folder = place / name
            if not is_complete(folder):
                folder.mkdir(parents=True, exist_ok=True)
                tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def is_complete(folder: Path) -> bool:
    return (folder / _COMPLETE).exists()


def mark_complete(folder: Path) -> None:
    (folder / _COMPLETE).touch()


def _fingerprint(sources: Iterable[str], target: str) -> str:
    digest = hashlib.sha256(repr((target, sys.version_info[:2])).encode())
    for source in sorted(sources):
        digest.update(Path(source).read_bytes())
    return digest.hexdigest()[:16]


def _places() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    yield Path(__file__).parent / "__pycache__"
    yield user_cache_path("dcks-neo4j")
    if hasattr(os, "getuid"):
        # The cache holds code, so in a shared place only a folder of our own will do.
        with suppress(OSError):
            private = Path(tempfile.gettempdir(), f"dcks-neo4j-{os.getuid()}")
            private.mkdir(mode=0o700, exist_ok=True)
            status = private.lstat()
            if status.st_uid == os.getuid() and not status.st_mode & 0o077:
                yield private
