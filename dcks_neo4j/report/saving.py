"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from pathlib import Path

from ..errors import InputError

PathLike = str | os.PathLike[str]


def check_writable(path: PathLike) -> None:
    """Refuse a path that cannot be written, before any work is spent on its contents."""
    target = Path(os.path.realpath(path))
    if _is_stream(path):
        return
    if os.path.isdir(target):
        raise InputError(f"Cannot write {path}: it is a folder. Name a file.")
    if not os.path.isdir(target.parent):
        raise InputError(f"Cannot write {path}: its folder does not exist. Create it first.")
    if not all(
        os.access(each, os.W_OK) for each in (target.parent, target) if os.path.exists(each)
    ):
        raise InputError(f"Cannot write {path}: permission denied. Choose another place.")


def save(path: PathLike, content: bytes) -> None:
    """Replace the file in one step, so that a failure leaves the old one as it was."""
    check_writable(path)
    try:
        if _is_stream(path):
            Path(path).write_bytes(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def _is_stream(path: PathLike) -> bool:
    """Whether this is a pipe or a device, which must be written to and never replaced."""
    return os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".dcks-{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
