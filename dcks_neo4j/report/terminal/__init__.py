"""The summary in the terminal."""

from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from ...model.findings import Findings
from ...model.write_summary import WriteSummary
from .. import wording
from ..facts import sizes
from ..text import counted
from ..time_wording import describe_period
from .groups import MOST_GROUPS, show_groups
from .printing import listed, say
from .profile import show_sizes

_MOST_CHANGES = 30


def show(
    findings: Findings,
    console: Console,
    *,
    explain: bool = False,
    brief: bool = False,
    saved: Sequence[Path] = (),
) -> None:
    """Print the findings of a search.

    `explain` adds each algorithm's score and the paper's guarantee and, with a free size, the
    bound. `brief` lists the members without a table. `saved` names the files that hold the
    findings, for an answer of more groups than are printed.
    """
    _show_graph(findings, console)
    show_groups(findings, console, explain=explain, brief=brief)
    if findings.written:
        console.print()
        _show_written(findings.written, console)
    _show_extent(findings, console, saved)
    _show_ending(findings, console)


def show_profile(findings: Findings, console: Console, *, explain: bool = False) -> None:
    _show_graph(findings, console)
    show_sizes(sizes(findings), console, explain=explain)
    _show_ending(findings, console)


def _show_graph(findings: Findings, console: Console) -> None:
    if findings.implausible:
        say(console, f"{findings.implausible}.", "bold yellow")
    say(console, f"Graph: {wording.describe_graph(findings.graph)}")
    if findings.graph.columns:
        say(console, f"Columns: {wording.describe_columns(findings.graph)}")
    if period := describe_period(findings.graph):
        say(console, f"Period: {period}")


def _show_written(written: WriteSummary, console: Console) -> None:
    headline, moves = wording.describe_write(written)
    say(console, headline, "bold")
    for verb, names in moves.items():
        who = f" ({len(names):,}): {listed(names, _MOST_CHANGES)}" if names else ": nobody"
        say(console, verb + who)
    changes, tally = wording.changes_to_show(written, _MOST_CHANGES)
    for change in changes:
        headline, moves = wording.describe_change(change)
        parts = (f"{verb}: {listed(names, _MOST_CHANGES)}" for verb, names in moves.items())
        say(console, "; ".join([headline, *parts]))
    if tally:
        say(console, tally)


def _show_extent(findings: Findings, console: Console, saved: Sequence[Path]) -> None:
    """Say where the groups are that were not printed, and how much of the graph they all cover."""
    sentences, total = wording.describe_coverage(findings), len(findings.subgraphs)
    if total > MOST_GROUPS:
        where = "To get them all, add --html FILE, --csv FILE or --json."
        if saved:
            where = f"All {total:,} are in {' and '.join(map(str, saved))}."
        sentences.insert(0, f"Not shown: {counted(total - MOST_GROUPS, 'more group')}. {where}")
    if sentences:
        console.print()
    for sentence in sentences:
        say(console, sentence, "bold")


def _show_ending(findings: Findings, console: Console) -> None:
    """Print the notes and the timings. They come last, to stay on screen after a long answer."""
    console.print()
    for note in findings.notes:
        say(console, f"Note: {note}", "yellow")
    if findings.seconds:
        say(console, f"Time: {wording.describe_seconds(findings.seconds)}", "dim")
