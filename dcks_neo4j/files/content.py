"""From a path to its text: uncompressed, in UTF-8, with line feeds.

Text stays in bytes, and is checked to be UTF-8 only where it is used. So a stray code page in a
comment or in an unused column stops nobody.
"""

import bz2
import codecs
import gzip
import lzma
import re
import sys
import zlib
from collections.abc import Callable
from pathlib import Path

from ..errors import InputError

# How much of a file's start decides its format and layout.
SAMPLE_BYTES = 1 << 16

_DECOMPRESSORS: dict[bytes, Callable[[bytes], bytes]] = {
    rb"\x1f\x8b": gzip.decompress,
    rb"BZh\d1AY&SY": bz2.decompress,
    rb"\xfd7zXZ\x00": lzma.decompress,
}
# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_BINARY_FORMATS = {
    b"PK\x03\x04": "a zip archive or a workbook. Unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook. Save the sheet as CSV",
    b"PAR1\x15": "in Parquet format. Export it as CSV",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard. Unpack it first",
}
_XML_ENCODING = re.compile(rb"""\A\s*<\?xml[^>]*encoding=["']([\w.-]+)""")


def load(path: str, encoding: str | None) -> bytes:
    data = _decompress(_read_bytes(path))
    for signature, advice in _BINARY_FORMATS.items():
        if data.startswith(signature):
            raise InputError(f"The file is {advice}.")
    data = _to_utf8(data, _marked_encoding(data) or encoding or _apparent_encoding(data))
    # Old Windows programs end a file with Ctrl-Z.
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if (nul := data.find(b"\0")) >= 0:
        raise InputError(
            f"Line {line_at(data, nul):,} has a NUL byte, so this is not plain text. If it is an "
            "archive, unpack it; if it is UTF-16, pass --encoding utf-16-le or utf-16-be."
        )
    return data


def line_at(data: bytes, offset: int) -> int:
    return data.count(b"\n", 0, offset) + 1


def quote_line(data: bytes, offset: int) -> str:
    """Return "Line 7 ('its text')" for the line that holds `offset`."""
    start = data.rfind(b"\n", 0, offset) + 1
    text = data[start : start + 400].partition(b"\n")[0].decode(errors="replace")
    return f"Line {line_at(data, offset):,} ({shortened(text)})"


def shortened(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")


def require_utf8(data: bytes, start: int = 0, end: int | None = None) -> None:
    """Code pages cannot be told apart by their bytes, so ask rather than guess."""
    try:
        data[start:end].decode()
    except UnicodeDecodeError as error:
        raise InputError(
            f"{quote_line(data, start + error.start)} is not UTF-8, and the file does not say "
            "which encoding it has. Pass --encoding: cp1252 for Western European Windows, cp1250 "
            "for Central European, cp1251 for Cyrillic, and so on. Or save the file as UTF-8."
        ) from None


def _read_bytes(path: str) -> bytes:
    try:
        return sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read the file: {error.strerror}.") from None


def _decompress(data: bytes) -> bytes:
    for signature, decompress in _DECOMPRESSORS.items():
        if re.match(signature, data):
            try:
                return decompress(data)
            except (EOFError, OSError, ValueError, lzma.LZMAError, zlib.error) as error:
                raise InputError(
                    f"The compressed file is damaged or cut short ({error}). Fetch it again."
                ) from None
    return data


def _marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def _apparent_encoding(data: bytes) -> str:
    head = data[:4096]
    if declared := _XML_ENCODING.match(head):
        name = declared[1].decode().lower()
        # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
        return "utf-8" if name.startswith("utf") else name
    # In UTF-16 every digit, delimiter and line end has a NUL, always on the same side.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 20, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _to_utf8(data: bytes, encoding: str) -> bytes:
    if encoding == "utf-8":
        return data
    try:
        return data.decode(encoding).encode()
    except LookupError:
        raise InputError(f"Unknown encoding {encoding!r}. Pass --encoding.") from None
    except UnicodeDecodeError as error:
        line = len((data[: error.start].decode(encoding, "replace") + ".").splitlines())
        raise InputError(
            f"Line {line:,} is not valid {encoding} ({error.reason}). Pass the right "
            "--encoding, or save the file as UTF-8."
        ) from None
