"""Prints sentences, tables and lists.

Text from users is always wrapped in `Text`, so that rich never reads it as markup.
"""

from collections.abc import Collection, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ..text import printable


def say(console: Console, sentence: str, style: str = "") -> None:
    # Left for the terminal to wrap, so that a pipe gets each sentence on one line.
    console.print(text(console, sentence, style), soft_wrap=True)


def text(console: Console, content: str, style: str = "") -> Text:
    encodable = printable(content).encode(console.encoding, "backslashreplace")
    return Text(encodable.decode(console.encoding), style)


def show_table(
    console: Console, rows: Sequence[dict[str, str]], *, bold: Collection[int] = ()
) -> None:
    """Print rows that map headings to cells. Words are aligned left, and numbers right."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in rows[0]:
        wordy = heading in ("Member", "Label", "Answer")
        table.add_column(heading, justify="left" if wordy else "right", overflow="fold")
    for at, row in enumerate(rows):
        table.add_row(*(text(console, cell) for cell in row.values()), style="bold" * (at in bold))
    if "Member" not in rows[0]:
        # Give the table its full width: a name may wrap, but a wrapped number would be misread.
        table.width = console.measure(table, options=console.options.update_width(1000)).maximum
    console.print(table, crop=False)


def show_flowing(console: Console, lead: str, items: Sequence[str]) -> None:
    """Print items with commas between them, and wrap lines only between items."""
    line = lead
    for at, item in enumerate(items, start=1):
        item = text(console, item + "," * (at < len(items))).plain
        if line.strip() and Text(f"{line} {item}").cell_len > console.width:
            say(console, line)
            line = " "
        line += f" {item}"
    say(console, line)


def first_of(names: Sequence[str], most: int) -> list[str]:
    more = [f"and {len(names) - most:,} more (--json has them all)"] * (len(names) > most)
    return [*names[:most], *more]


def listed(names: Sequence[str], most: int) -> str:
    return ", ".join(first_of(names, most))
