"""The files that a command or a job saves."""

import logging
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from .errors import DcksError, InputError
from .options import Namer, Options, Spelled

if TYPE_CHECKING:
    from .findings import Findings

log = logging.getLogger(__name__)


class Outputs(Options):
    """Where to save the findings."""

    csv: Annotated[Path | None, Spelled("--csv")] = Field(
        default=None, description="Save the members, or a profile's figures, as a spreadsheet."
    )
    html: Annotated[Path | None, Spelled("--html")] = Field(
        default=None, description="Save a report with a picture, as one page that works offline."
    )

    def _conflicts(self, name: Namer) -> Iterator[str]:
        if self.csv and self.html and self.csv.resolve() == self.html.resolve():
            yield f"{name('csv')} and {name('html')} name the same file. Give each its own."

    @property
    def paths(self) -> list[Path]:
        return [path for path in (self.csv, self.html) if path]

    def check(self, *inputs: Path | None) -> None:
        """Refuse now, rather than after the search, a path that cannot or must not be written."""
        for path in self.paths:
            if obstacle := _obstacle(path, [source for source in inputs if source]):
                raise InputError(f"Cannot save to {str(path)!r}: {obstacle}. Choose another path.")

    def save(self, findings: "Findings", *, profile: bool) -> None:
        try:
            if self.csv:
                from .report.spreadsheet import write_csv, write_profile_csv

                (write_profile_csv if profile else write_csv)(findings, self.csv)
            if self.html:
                from .report.page import write_html, write_profile_html

                log.info("Drawing the report")
                (write_profile_html if profile else write_html)(findings, self.html)
        except OSError as error:
            raise DcksError(f"The search finished, but saving it failed: {error}.") from error


def _obstacle(path: Path, inputs: list[Path]) -> str | None:
    if os.path.isdir(path):
        return "it is a folder"
    if not os.path.isdir(path.parent):
        return f"there is no folder {str(path.parent)!r}"
    exists = os.path.exists(path)
    if exists and any(os.path.exists(source) and path.samefile(source) for source in inputs):
        return "that would overwrite the input"
    if not os.access(path if exists else path.parent, os.W_OK):
        return "it is not writable"
    return None
