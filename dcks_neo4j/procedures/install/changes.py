"""Changes several files so that either all of them change or none does."""

import os
import stat
import sys
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from ...errors import DcksError, InputError


def require_writable(path: Path) -> None:
    """A file is replaced by renaming another over it, so its folder is what must be writable."""
    folder = next(parent for parent in path.parents if os.path.lexists(parent))
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder. Move it away, or correct neo4j.conf.")
    if not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"{folder} is not writable. Run this as its owner, or with sudo.")


def apply(contents: Mapping[Path, bytes | None]) -> None:
    """Give each file its new content, or remove it where that is None."""
    try:
        with ExitStack() as undo, ExitStack() as drafts:
            for path in contents:
                _make_folder(path.parent, undo)
            # Both states are written out first, so that a full disk cannot stop either halfway.
            steps = [
                (path, _draft(path, _content(path), drafts), _draft(path, content, drafts))
                for path, content in contents.items()
            ]
            with ExitStack() as swaps:
                for path, old, new in steps:
                    _swap(path, new)
                    swaps.callback(_swap, path, old)
                swaps.pop_all()
            undo.pop_all()
    except OSError as error:
        raise DcksError(f"The server's files were left as they were. {error}") from None


def _make_folder(folder: Path, undo: ExitStack) -> None:
    if not folder.is_dir():
        _make_folder(folder.parent, undo)
        folder.mkdir()
        undo.callback(folder.rmdir)
        folder.chmod(0o755)  # whatever the umask, the server's user must get in


def _content(path: Path) -> bytes | None:
    return path.read_bytes() if path.exists() else None


def _draft(path: Path, content: bytes | None, drafts: ExitStack) -> Path | None:
    """A hidden file beside `path`, with the same owner and mode, or else readable by all."""
    if content is None:
        return None
    descriptor, name = tempfile.mkstemp(prefix=".dcks-", dir=path.parent)
    drafts.callback(Path(name).unlink, missing_ok=True)
    with os.fdopen(descriptor, "wb") as file:
        file.write(content)
        file.flush()
        os.fsync(descriptor)
        if sys.platform != "win32":
            _copy_access(path, descriptor)
    return Path(name)


def _copy_access(path: Path, descriptor: int) -> None:
    os.fchmod(descriptor, 0o644)
    with suppress(FileNotFoundError):
        status = path.stat()
        os.fchmod(descriptor, stat.S_IMODE(status.st_mode))
        try:
            os.fchown(descriptor, status.st_uid, status.st_gid)
        except PermissionError:
            # With another owner, the server can still read the file only if everybody can.
            if not status.st_mode & stat.S_IROTH:
                raise PermissionError(f"Run this as the owner of {path}, or with sudo.") from None


def _swap(path: Path, draft: Path | None) -> None:
    if draft is None:
        path.unlink()
    else:
        draft.replace(path)
