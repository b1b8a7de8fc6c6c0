"""Opens a file or standard input, and gives its decompressed bytes as often as needed."""

import bz2
import gzip
import io
import lzma
import re
import sys
import tempfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import chain, repeat
from typing import IO, Any

import numpy as np

from ...errors import InputError
from ..tables.reading import Reading
from . import limits

CHUNK_BYTES = 1 << 24
# The first chunks are small, because they are read several times to guess the format and layout.
FIRST_CHUNK_BYTES = 1 << 21
_COUNTED_AT_ONCE = 1 << 17

_DECOMPRESSORS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}


class Storage:
    def __init__(self, file: IO[bytes], reading: Reading) -> None:
        self.file, self._reading = file, reading
        self._size = file.seek(0, io.SEEK_END)
        start = _Cursor(file).read(16)
        self._decompress = next(
            (opener for mark, opener in _DECOMPRESSORS.items() if re.match(mark, start)), None
        )
        self.is_compressed = self._decompress is not None
        self.start = next(self._read(), (b"", 0))[0][:16]

    def chunks(self) -> Iterator[bytes]:
        size = lines = 0
        for chunk, stored in self._read():
            size, lines = size + len(chunk), lines + count_lines(chunk)
            limits.check_text(self._reading, stored=stored, size=size, lines=lines)
            yield chunk

    def refuse_if_too_large(self) -> None:
        """Refuse an oversized file before it is parsed.

        The file's size is estimated from its first chunk. If that is over a limit, the whole file
        is counted, which is far quicker than parsing it.
        """
        for chunk, stored in self._read():
            scale = self._size / stored
            size, lines = int(scale * len(chunk)), int(scale * count_lines(chunk))
            if limits.excess(self._reading, stored=self._size, size=size, lines=lines):
                for _ in self.chunks():
                    pass
            return

    def _read(self) -> Iterator[tuple[bytes, int]]:
        """Yield each decompressed chunk, with the number of bytes of the file read so far."""
        cursor = _Cursor(self.file)
        try:
            stream = self._decompress(cursor) if self._decompress else cursor
            sizes = chain([FIRST_CHUNK_BYTES] * 2, repeat(CHUNK_BYTES))
            while chunk := stream.read(next(sizes)):
                yield chunk, cursor.position
        except (EOFError, OSError, ValueError, lzma.LZMAError, zlib.error) as error:
            if not self._decompress:
                raise InputError(f"Cannot read the file: {error}.") from None
            raise InputError(
                f"The compressed file is damaged or cut short ({error}). Fetch it again."
            ) from None


class _Cursor:
    """Reads a file from its start. It keeps its own position, so readers can share a file."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self.position = file, 0

    def read(self, size: int) -> bytes:
        self._file.seek(self.position)
        data = self._file.read(size)
        self.position += len(data)
        return data


@contextmanager
def opened(path: str, reading: Reading) -> Iterator[Storage]:
    with ExitStack() as stack:
        try:
            file: IO[bytes] = (
                sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
            )
            if path == "-" or not file.seekable():
                storage = stack.enter_context(
                    spooled(iter(partial(file.read, CHUNK_BYTES), b""), reading)
                )
            else:
                storage = Storage(file, reading)
        except OSError as error:
            raise InputError(f"Cannot read the file: {error.strerror}.") from None
        yield storage


def count_lines(data: bytes) -> int:
    """Count the line feeds. This is several times quicker than `bytes.count`."""
    text = np.frombuffer(data, np.uint8)
    parts = (text[at : at + _COUNTED_AT_ONCE] for at in range(0, len(text), _COUNTED_AT_ONCE))
    return sum(int(np.count_nonzero(part == ord("\n"))) for part in parts)


@contextmanager
def spooled(chunks: Iterable[bytes], reading: Reading) -> Iterator[Storage]:
    """Copy a pipe or a conversion, within the size limits, so that it can be read more than once.

    An error message, for example, reads the input again to quote the faulty line.
    """
    size = lines = 0
    with tempfile.SpooledTemporaryFile(4 * CHUNK_BYTES) as copy:
        for chunk in chunks:
            size, lines = size + len(chunk), lines + count_lines(chunk)
            limits.check_text(reading, stored=size, size=size, lines=lines)
            try:
                copy.write(chunk)
            except OSError as error:
                raise InputError(
                    f"Cannot keep the text in a temporary file: {error.strerror}. Set TMPDIR to a "
                    "folder that has room."
                ) from None
        yield Storage(copy, reading)
