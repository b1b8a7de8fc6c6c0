"""The files that a command or a job saves."""

import logging
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from ..errors import InputError
from ..options import Namer, Options, Spelled
from .saving import check_writable

if TYPE_CHECKING:
    from ..model.findings import Findings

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
            check_writable(path)
            if any(source and _are_one_file(path, source) for source in inputs):
                raise InputError(f"Saving to {path} would overwrite the input. Name another file.")
            if any(source and source.resolve() in path.resolve().parents for source in inputs):
                raise InputError(
                    f"{path} is in the folder whose files are the input. Save it elsewhere."
                )

    def save(self, findings: "Findings", *, profile: bool) -> None:
        if self.csv:
            from .spreadsheet import write_csv, write_profile_csv

            (write_profile_csv if profile else write_csv)(findings, self.csv)
        if self.html:
            from .page import write_html, write_profile_html

            log.info("Drawing the report")
            (write_profile_html if profile else write_html)(findings, self.html)


def _are_one_file(one: Path, other: Path) -> bool:
    return os.path.isfile(one) and os.path.isfile(other) and one.samefile(other)
