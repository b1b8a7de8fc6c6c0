"""Runs a statement on a long list in portions, all in one transaction, to spare the server."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from .runner import Runner

PORTION = 5000


def _portions(items: Iterable[Any]) -> Iterator[list[Any]]:
    remaining = iter(items)
    while portion := list(islice(remaining, PORTION)):
        yield portion


def read_each(
    runner: Runner, text: str, rows: Iterable[Any], /, **parameters: Any
) -> list[Sequence[Any]]:
    """Return all that a statement gives for `rows`, which it takes as $rows."""
    results = (runner.run(text, parameters | {"rows": some}) for some in _portions(rows))
    return [row for result in results for row in result]


def change_each(
    runner: Runner, text: str, rows: Iterable[Any], /, **parameters: Any
) -> list[Sequence[Any]]:
    """Do what `read_each` does, for a statement that changes the database."""
    results = (
        runner.run(text, parameters | {"rows": some}, write=True) for some in _portions(rows)
    )
    return [row for result in results for row in result]
