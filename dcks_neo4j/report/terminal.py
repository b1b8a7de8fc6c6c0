"""The summary in the terminal. Users' text enters only as `Text`, which rich never interprets."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..findings import Findings, WriteSummary
from ..result import Subgraph
from . import wording
from .data import Member, Size, edge_share, members, name_of, sizes
from .text import counted, number, numbers, percent, printable

# Beyond this many, members are listed by name alone, and then not at all.
_MOST_ROWS = 50
_MOST_NAMES = 1000
_MOST_CHANGES = 30


def show(findings: Findings, console: Console) -> None:
    _say(console, f"Graph: {wording.describe_graph(findings.graph)}")
    for subgraph in findings.subgraphs:
        console.print()
        _show_figures(findings, subgraph, console)
        _show_members(findings, members(subgraph), console)
    if findings.written:
        console.print()
        _show_written(findings.written, console)
    _show_ending(findings, console)


def show_profile(findings: Findings, console: Console) -> None:
    _say(console, f"Graph: {wording.describe_graph(findings.graph)}")
    rows = sizes(findings)
    console.print()
    console.print(_profile_table(rows))
    console.print()
    _show_chart(rows, console)
    console.print()
    _say(console, wording.describe_drops([size.k for size in rows if size.peak]), "bold")
    _show_ending(findings, console)


def _say(console: Console, sentence: str, style: str = "") -> None:
    # Left for the terminal to wrap, so that a pipe gets each sentence on one line.
    console.print(_text(console, sentence, style), soft_wrap=True)


def _text(console: Console, content: str, style: str = "") -> Text:
    encodable = printable(content).encode(console.encoding, "backslashreplace")
    return Text(encodable.decode(console.encoding), style)


def _table(*headings: str) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        table.add_column(heading, justify="right", overflow="fold")
    return table


def _show_figures(findings: Findings, subgraph: Subgraph, console: Console) -> None:
    title = f"Group {subgraph.rank}" if len(findings.subgraphs) > 1 else "Densest group"
    heading = Text(f"{title}, {counted(len(subgraph.nodes), 'node')}: ", "bold")
    heading.append(subgraph.verdict, "green" if subgraph.optimal else "yellow")
    console.print(heading, soft_wrap=True)
    figures = [f"{counted(subgraph.edge_count, 'edge')} ({percent(edge_share(subgraph))} of pairs)"]
    if findings.graph.weight is not None:
        figures.append(f"weight {number(subgraph.weight)}")
    figures.append(f"upper bound {number(subgraph.upper_bound)}")
    figures.append(f"density {number(subgraph.density)}")
    _say(console, ", ".join(figures))
    if subgraph.scores:
        scores = (f"{name} {number(score)}" for name, score in subgraph.scores.items())
        _say(console, f"Scores: {', '.join(scores)}", "dim")
    _say(console, wording.describe_guarantee(subgraph), "dim")


def _show_members(findings: Findings, ranked: list[Member], console: Console) -> None:
    weighted = findings.graph.weight is not None
    table = _table("Member", "Degree", *["Weight"] * weighted)
    table.columns[0].justify = "left"
    names = [name_of(findings, member.index) for member in ranked]
    weights = numbers([member.weight for member in ranked[:_MOST_ROWS]])
    for member, name, weight in zip(ranked, names, weights, strict=False):
        table.add_row(_text(console, name), number(member.degree), *[weight] * weighted)
    console.print()
    console.print(table)
    if len(names) > _MOST_ROWS:
        _say(console, f"Then, by degree: {_listed(names[_MOST_ROWS:], _MOST_NAMES)}")
    cut_nodes = [name for member, name in zip(ranked, names, strict=True) if member.cut_node]
    if cut_nodes:
        _say(console, f"Removing any of these splits the group: {_listed(cut_nodes, _MOST_ROWS)}")


def _show_written(written: WriteSummary, console: Console) -> None:
    headline, changes = wording.describe_write(written)
    _say(console, headline, "bold")
    for verb, names in changes.items():
        listed = f" ({len(names):,}): {_listed(names, _MOST_CHANGES)}" if names else ": nobody"
        _say(console, verb + listed)


def _listed(names: list[str], most: int) -> str:
    more = f" and {len(names) - most:,} more (--json has them all)" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def _show_ending(findings: Findings, console: Console) -> None:
    console.print()
    for note in findings.notes:
        _say(console, f"Note: {note}", "yellow")
    if findings.seconds:
        _say(console, f"Time: {wording.describe_seconds(findings.seconds)}", "dim")


def _profile_table(rows: list[Size]) -> Table:
    table = _table(*wording.SIZE_HEADINGS)
    table.columns[-1].justify = "left"
    for size in rows:
        table.add_row(*wording.describe_size(size), style="bold" if size.peak else "")
    return table


def _show_chart(rows: list[Size], console: Console) -> None:
    found, possible = "#." if console.options.ascii_only else "\u2588\u2591"
    _say(console, f"Density against k ({found} found, {possible} up to the bound)", "bold")
    margin = len(number(rows[-1].k))
    width = max(10, min(console.width - margin - 28, 60))
    scale = width / (max(size.density_bound for size in rows) or 1)
    for size in rows:
        bar = (found * round(size.subgraph.density * scale)).ljust(
            round(size.density_bound * scale), possible
        )
        line = Text(f"{number(size.k):>{margin}} ").append(bar, "cyan")
        if size.drop:
            mark = f"{'peak, ' * size.peak}then drops {percent(size.drop)}"
            line.append(" " * (width - len(bar) + 1) + mark, "bold red" if size.peak else "dim")
        console.print(line, soft_wrap=True)
