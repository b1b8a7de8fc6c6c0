"""Reads the text of a file that people edit by hand: an env-file or a job file."""

import io
import json
from pathlib import Path

from ..errors import InputError


def read_text(path: Path, kind: str) -> str:
    """Read a file in UTF-8, or in the UTF-16 that Notepad and PowerShell save.

    `kind` is what error messages call the file, such as "job file".
    """
    try:
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the {kind} {str(path)!r}: {error.strerror}.") from None
    # JSON's detection works here, as these files also start with ASCII or a byte-order mark.
    encoding = json.detect_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        raise _unreadable(path, kind, content[: error.start].decode(encoding, "ignore")) from None
    # A NUL suggests mixed encodings: PowerShell's >> appends UTF-16 to a file in any encoding.
    if "\0" in text:
        raise _unreadable(path, kind, text.partition("\0")[0])
    return io.StringIO(text.lstrip("\ufeff"), newline=None).read()


def _unreadable(path: Path, kind: str, readable: str) -> InputError:
    line = readable.count("\n") + 1
    return InputError(
        f"Line {line} of the {kind} {str(path)!r} is in an unknown encoding. Save it as UTF-8."
    )
