"""Skipping what stands above the table: a title, an export date."""

from ...tables.cells import is_number
from ...tables.headings import has_all, known_ends
from ...tables.reading import Reading
from ..content import Block
from .sample import Row, usual_width

_MOST_TITLES = 10


def skip_titles(head: Block, rows: list[Row], asked: list[str], reading: Reading) -> list[Row]:
    """Return `rows` without the titles above the table, and add a note for each one skipped.

    A line that may be an edge is never skipped. `asked` holds the column names that the user gave.
    """
    top = rows[: _MOST_TITLES + 1]
    header_at = next((at for at, row in enumerate(top) if _heads(row, rows[at + 1 :], asked)), None)
    if header_at is not None:
        below = rows[header_at + 1 :]
        clear = not any(_resembles_edge(row, below) for row in rows[:header_at])
        start = header_at if clear else 0
    else:
        start = next((at for at, row in enumerate(top) if not _is_title(row, rows[at + 1 :])), 0)
    for row in rows[:start]:
        reading.note(f"{head.quote(row.start)} stands above the table, and was skipped.")
    return rows[start:]


def _heads(row: Row, below: list[Row], asked: list[str]) -> bool:
    """Whether `row` is the header of the rows `below`."""
    # A title such as "Payments from May to June" has "from" and "to" as a header does, but it has
    # more words than the table has columns.
    is_sentence = "from" in row.cells[1:] and len(row.cells) > usual_width(below)
    return not is_sentence and bool(has_all(row.cells, asked) or known_ends(row.cells))


def _is_title(row: Row, below: list[Row]) -> bool:
    if not below or _resembles_edge(row, below):
        return False
    if row.filled < 2:
        return True
    following = below[0]
    may_lack_weight = (
        len(row.cells) == 2 and is_number(following.cell(2)) and not is_number(following.cell(0))
    )
    return len(row.cells) != usual_width(below) and not may_lack_weight


def _resembles_edge(row: Row, below: list[Row]) -> bool:
    nodes = {cell for other in below for cell in other.cells[:2] if cell}
    return not nodes.isdisjoint(row.cells[:2]) or (len(row.cells) > 1 and is_number(row.cell(0)))
