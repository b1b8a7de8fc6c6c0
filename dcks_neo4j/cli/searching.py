"""What `find`, `write` and `profile` share: a file or the database in, a report out."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ..options import ALSO_FOR_FILES, FileOptions, Projection, Search, Write
from .console import log, progress, say
from .flags import refuse
from .groups import Display, Login

if TYPE_CHECKING:
    from ..model.findings import Findings
    from ..model.graph import Graph
    from ..pipeline import Stopwatch


@dataclass(frozen=True)
class Source:
    """Where the graph comes from: the file if there is one, and otherwise the database."""

    file: Path | None
    projection: Projection
    file_options: FileOptions
    login: Login
    spark: str | None = None

    def __post_init__(self) -> None:
        if self.file is None:
            refuse(self.file_options, "without a FILE to read.")
        else:
            reason = "with a FILE, since no database is read."
            refuse(self.projection, reason, allowed=ALSO_FOR_FILES)
            refuse(self.login, reason)

    def read(self, file: Path, *, warn: bool) -> tuple["Graph", "Stopwatch"]:
        """Read the file, and return the graph with the stopwatch that timed the read.

        With `warn`, the notes also go to stderr. That is for JSON output, where a person would
        seldom see them.
        """
        from ..pipeline import Stopwatch
        from ..sources.files.reader import read_file

        watch = Stopwatch()
        with watch.stage("read"):
            graph = read_file(file, self.file_options, self.projection)
        _warn(graph.notes if warn else ())
        return graph, watch


def _warn(notes: Sequence[str]) -> None:
    for note in notes:
        log.warning("%s", note)


def find(source: Source, search: Search, write: Write | None, display: Display) -> None:
    display.check(source.file, source.login.env_file)
    with progress(quiet=display.quiet):
        from .. import pipeline

        if source.file and source.spark:
            findings = pipeline.find_in_folder(
                source.spark, source.file, source.file_options, source.projection, search
            )
            _warn(findings.graph.notes if display.as_json else ())
        elif source.file:
            graph, watch = source.read(source.file, warn=display.as_json)
            findings = pipeline.find_in_graph(graph, search, watch)
        else:
            with source.login.open() as database:
                spark = (
                    pipeline.SparkAccess(source.spark, database.connection)
                    if source.spark
                    else None
                )
                findings = pipeline.find(database, source.projection, search, write, spark=spark)
    _present(findings, display, profile=False)


def profile(source: Source, sizes: list[int], search: Search, display: Display) -> None:
    display.check(source.file, source.login.env_file)
    with progress(quiet=display.quiet):
        from .. import pipeline

        if source.file:
            graph, watch = source.read(source.file, warn=display.as_json)
            findings = pipeline.profile_in_graph(graph, sizes, search, watch)
        else:
            with source.login.open() as database:
                findings = pipeline.profile(database, source.projection, sizes, search)
    _present(findings, display, profile=True)


def _present(findings: "Findings", display: Display, *, profile: bool) -> None:
    # Save the files first, since printing fails if stdout is a closed pipe. Print even if saving
    # fails, so that a full disk does not hide the answer.
    saved: Sequence[Path] = ()
    try:
        if display.paths:
            with progress(quiet=display.quiet):
                display.save(findings, profile=profile)
            saved = display.paths
    finally:
        _print(findings, display, saved, profile=profile)
    if display.paths and not display.quiet:
        say(f"Saved {' and '.join(map(str, display.paths))}.")


def _print(findings: "Findings", display: Display, saved: Sequence[Path], *, profile: bool) -> None:
    if display.as_json:
        from ..report.data import as_dict, profile_as_dict

        if findings.implausible and not display.quiet:
            say(findings.notes[0])
        print(json.dumps((profile_as_dict if profile else as_dict)(findings)), flush=True)
    else:
        from rich.console import Console

        from ..report.terminal import show, show_profile

        printer = show_profile if profile else partial(show, saved=saved)
        printer(findings, Console(), explain=display.explain)
