"""Words the error that asks which columns hold the nodes."""

from . import headings
from .cells import Column
from .ends import MOST_COLUMNS
from .likeness import Pair


def question(subject: str, reason: str, columns: list[Column], suggestion: Pair | None) -> str:
    """Show each column with a few of its values, and suggest a pair if one could hold nodes."""
    shown = "".join(f"\n  {_described(column)}" for column in columns[:MOST_COLUMNS])
    more = f"\n  and {len(columns) - MOST_COLUMNS:,} more" * (len(columns) > MOST_COLUMNS)
    advice = ". If each row is one node, join those that share a value with --source and --via"
    if suggestion:
        source, target = (_as_choice(column, columns) for column in suggestion)
        advice = f", as in --source {source} --target {target}"
    return (
        f"{subject} does not show which two columns hold the nodes: {reason}.{shown}{more}\n"
        f"Name them with --source and --target{advice}."
    )


def _described(column: Column) -> str:
    some = list(dict.fromkeys(filter(None, column.cells)))[:3]
    values = ", ".join(repr(each if len(each) <= 20 else f"{each[:17]}...") for each in some)
    heading = f" {column.heading!r}" * bool(column.heading)
    return f"{column.position + 1}{heading}: {values}" + f" ({column.fault})" * bool(column.fault)


def _as_choice(column: Column, columns: list[Column]) -> str:
    is_named = len(headings.match(column.heading, [each.heading for each in columns])) == 1
    is_word = column.heading and headings.position_of(column.heading) is None
    return repr(column.heading) if is_named and is_word else str(column.position + 1)
