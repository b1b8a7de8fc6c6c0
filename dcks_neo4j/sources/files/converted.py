"""Presents a workbook or a folder of parts as one text file, so that the same rules read it."""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from ...errors import InputError
from ...model.graph import Graph
from ..tables.reading import Reading
from .content import Content
from .storage import spooled

# Reads delimited text, given the suffix of its file's name.
ReadText = Callable[[Content, str, Reading], Graph]


@dataclass(kw_only=True)
class _Relay(Reading):
    """A reading that hands its notes on."""

    take_note: Callable[[str, str | None], None]

    def note(self, sentence: str, about: str | None = None) -> None:
        self.take_note(sentence, about)


@dataclass(frozen=True)
class Converted:
    # UTF-8 with line feeds.
    chunks: Iterable[bytes]
    # Says where a line of the text came from, as in "Row 7".
    origin: Callable[[int], str]
    # The `FileOptions` that the conversion settles.
    settled: dict[str, Any]

    def read(self, read_text: ReadText, reading: Reading) -> Graph:
        with self.opened(reading) as (content, relay):
            return read_text(content, "", relay)

    @contextmanager
    def opened(self, reading: Reading) -> Iterator[tuple[Content, Reading]]:
        """The text, and a reading of it. Its notes and any error say where a line came from."""
        relay = _Relay(
            reading.options.model_copy(update=self.settled),
            reading.projection,
            take_note=lambda sentence, about: reading.note(self.with_origins(sentence), about),
        )
        with spooled(self.chunks, reading) as storage:
            try:
                yield Content(storage, "utf-8"), relay
            except InputError as error:
                raise InputError(self.with_origins(str(error))) from None

    def with_origins(self, message: str) -> str:
        def origin(line: re.Match[str]) -> str:
            return self.origin(int(line[1].replace(",", "")))

        return re.sub(r"\bLine (\d+(?:,\d{3})*)", origin, message)
