"""Lines of JSON to and from the plugin."""

import json
import os
import sys
from array import array
from collections.abc import Callable, Mapping
from contextlib import suppress
from queue import SimpleQueue
from threading import Thread
from typing import Any, BinaryIO

from pydantic_core import from_json  # faster than json

_BATCH_BYTES = 1 << 20


class Channel:
    """Reads on a thread of its own, so that a hang-up is noticed in the middle of a search."""

    def __init__(self, incoming: BinaryIO, outgoing: BinaryIO, on_hang_up: Callable[[], None]):
        self._outgoing = outgoing
        self._lines: SimpleQueue[bytes] = SimpleQueue()
        Thread(target=self._listen, args=(incoming, on_hang_up), daemon=True).start()

    @classmethod
    def to_parent(cls) -> "Channel":
        """Take over standard input and output. The process ends when the parent does."""
        outgoing = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
        # Whatever a library prints must go to Neo4j's log, and not into a message.
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        incoming = os.fdopen(os.dup(sys.stdin.fileno()), "rb", buffering=_BATCH_BYTES)
        _widen(incoming)
        return cls(incoming, outgoing, on_hang_up=lambda: os._exit(0))

    def send(self, message: Mapping[str, Any]) -> None:
        # An array that came in a row may go back as a parameter.
        text = json.dumps(message, separators=(",", ":"), default=array.tolist)
        self._outgoing.write(text.encode() + b"\n")
        self._outgoing.flush()

    def receive(self) -> dict[str, Any]:
        message: dict[str, Any] = from_json(self._lines.get())
        return message

    def _listen(self, incoming: BinaryIO, on_hang_up: Callable[[], None]) -> None:
        for line in incoming:
            self._lines.put(line)
        on_hang_up()


def _widen(pipe: BinaryIO) -> None:
    """Let a whole batch fit the pipe, so that Neo4j goes on to the next while Python is busy."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _BATCH_BYTES)
