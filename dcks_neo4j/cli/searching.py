"""What `find`, `write` and `profile` share: a file or the database in, a report out."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ..options import Projection, Search, Write
from .console import progress, say
from .flags import refuse
from .groups import Display, Layout, Login

if TYPE_CHECKING:
    from ..findings import Findings
    from ..graph import Graph
    from ..pipeline import Stopwatch

_ALSO_FOR_FILES = ("weight", "aggregate", "default_weight", "key")


@dataclass(frozen=True)
class Source:
    """Where the graph comes from: the file if there is one, and otherwise the database."""

    file: Path | None
    projection: Projection
    layout: Layout
    login: Login

    def __post_init__(self) -> None:
        if self.file is None:
            refuse(self.layout, "without a FILE to read.")
        else:
            reason = "with a FILE, since no database is read."
            refuse(self.projection, reason, allowed=_ALSO_FOR_FILES)
            refuse(self.login, reason)

    def read(self, file: Path) -> tuple["Graph", "Stopwatch"]:
        from ..files import read_graph
        from ..pipeline import Stopwatch

        watch = Stopwatch()
        shared = {name: getattr(self.projection, name) for name in _ALSO_FOR_FILES}
        with watch.stage("read"):
            return read_graph(file, **dict(self.layout), **shared), watch


def find(source: Source, search: Search, write: Write | None, display: Display) -> None:
    display.check(source.file, source.login.env_file)
    with progress(quiet=display.quiet):
        from .. import pipeline

        if source.file:
            graph, watch = source.read(source.file)
            findings = pipeline.find_in_graph(graph, search, watch)
        else:
            with source.login.open() as database:
                findings = pipeline.find(database, source.projection, search, write)
    _present(findings, display, profile=False)


def profile(source: Source, sizes: list[int], search: Search, display: Display) -> None:
    display.check(source.file, source.login.env_file)
    with progress(quiet=display.quiet):
        from .. import pipeline

        if source.file:
            graph, watch = source.read(source.file)
            findings = pipeline.profile_in_graph(graph, sizes, search, watch)
        else:
            with source.login.open() as database:
                findings = pipeline.profile(database, source.projection, sizes, search)
    _present(findings, display, profile=True)


def _present(findings: "Findings", display: Display, *, profile: bool) -> None:
    # Files first, in case stdout is a pipe that closes; but a full disk must not hide the answer.
    try:
        if display.paths:
            with progress(quiet=display.quiet):
                display.save(findings, profile=profile)
    finally:
        _print(findings, display, profile=profile)
    if display.paths and not display.quiet:
        say(f"Saved {' and '.join(map(str, display.paths))}.")


def _print(findings: "Findings", display: Display, *, profile: bool) -> None:
    if display.as_json:
        from ..report.data import as_dict, profile_as_dict

        print(json.dumps((profile_as_dict if profile else as_dict)(findings)), flush=True)
    else:
        from rich.console import Console

        from ..report.terminal import show, show_profile

        (show_profile if profile else show)(findings, Console())
