"""A profile in the terminal: a table, and a bar for each size."""

from rich.console import Console
from rich.text import Text

from ...model.subgraph import graph_of
from .. import wording
from ..facts import Size
from ..text import number, percent
from ..time_wording import describe_dates
from .groups import show_scores
from .printing import say, show_table


def show_sizes(rows: list[Size], console: Console, *, explain: bool) -> None:
    peaks = {at for at, size in enumerate(rows) if size.peak}
    console.print()
    show_table(console, wording.profile_cells(rows), bold=peaks)
    console.print()
    for sentence in wording.explain_context([size.subgraph for size in rows]):
        say(console, sentence, "dim")
    say(console, wording.describe_profile_bounds(rows), "dim")
    for size in rows if explain else ():
        show_scores(size.subgraph, console, explain=True, lead=f" at k = {size.k}")
    if graph_of(rows[0].subgraph).timeline:
        console.print()
        for size in rows:
            say(console, f"k = {size.k}. {describe_dates(size.subgraph)}")
    console.print()
    _show_chart(rows, console)
    console.print()
    say(console, wording.describe_drops(rows), "bold")


def _show_chart(rows: list[Size], console: Console) -> None:
    found, possible = "#." if console.options.ascii_only else "\u2588\u2591"
    key = f"({found} found, {possible} up to the bound)"
    say(console, f"{wording.density_name(rows)} against k {key}", "bold")
    margin = len(number(rows[-1].k))
    width = max(10, min(console.width - margin - 28, 60))
    scale = width / (max(size.density_bound for size in rows) or 1)
    for size in rows:
        bar = (found * round(size.level * scale)).ljust(round(size.density_bound * scale), possible)
        line = Text(f"{number(size.k):>{margin}} ").append(bar, "cyan")
        if size.drop:
            mark = f"{'peak, ' * size.peak}then drops {percent(size.drop)}"
            line.append(" " * (width - len(bar) + 1) + mark, "bold red" if size.peak else "dim")
        console.print(line, soft_wrap=True)
