"""Lets this package serve the jar of its own release, and the jar of every earlier one.

Each call starts with a greeting. The plugin sends what is on the left:

    {"protocol", "version"}             {"protocol", "version"}
    {"procedure", "configuration"}      statements (see relay.py), then
                                        {"do": "finish", "rows" or "error"}

Python accepts a jar by repeating the jar's protocol number. A new column needs no new number, since
jars of protocol 3 ignore columns that they lack. Nor does a new key, since no jar reads the
configuration. Only a change to the messages does, and the old form must then be kept here.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..model.version import VERSION
from .rows import Row

# cypher/plugin/dcks/Child.java has the same number.
PROTOCOL = 3

# The jars of protocols 1 and 2 fail on a column that they lack. These lists never change.
_FIGURES = "k edgeCount weight density upperBound optimal verdict computeMillis notes"
_CONTEXT = "expectedEdges insideShare objective objectiveValue boundCovers"
_STATS = f"rank scores guarantee graph {_FIGURES}"
_FIRST = {
    "stream": "node rank degree cutNode verdict",
    "stats": _STATS,
    "profile": f"edgeShare dropsAfter {_FIGURES}",
    "write": f"nodeLabelsWritten joined left {_STATS}",
    "clear": "nodeLabelsRemoved",
}
_SECOND = _FIRST | {
    "stream": f"{_FIRST['stream']} name label graphDegree k edgeCount {_CONTEXT} shared notes",
    "stats": f"{_STATS} {_CONTEXT} members shared",
    "profile": f"{_FIRST['profile']} {_CONTEXT}",
    "write": f"{_FIRST['write']} {_CONTEXT} members shared groupNumber groupStatus groups",
}
_FIXED_COLUMNS = {1: _FIRST, 2: _SECOND}


@dataclass(frozen=True)
class Jar:
    """The plugin at the other end, as it describes itself."""

    protocol: int = PROTOCOL
    version: str = VERSION

    @classmethod
    def of(cls, greeting: Mapping[str, Any]) -> "Jar":
        # The jars of protocols 1 and 2 send no version. Both were released as 0.1.0.
        return cls(greeting["protocol"], greeting.get("version", "0.1.0"))

    def reply(self) -> dict[str, Any]:
        """Refuse a later release's jar, which may have columns that this package cannot fill."""
        is_later = self.protocol > PROTOCOL or _numbers(self.version) > _numbers(VERSION)
        return {"protocol": None if is_later else self.protocol, "version": VERSION}

    def fit(self, procedure: str, rows: list[Row]) -> list[Row]:
        """The rows in a form that this jar can take."""
        if self.protocol not in _FIXED_COLUMNS:
            return rows
        if self.protocol == 1:
            rows = list(map(_with_objective_in_notes, rows))
        rows = list(map(_with_times_in_notes, rows))
        columns = _FIXED_COLUMNS[self.protocol][procedure].split()
        return [{column: row[column] for column in columns if column in row} for row in rows]


def _with_objective_in_notes(row: Row) -> Row:
    """Without an `objective` column, a caller would take every bound for a bound on the weight."""
    if row.get("objective", "weight") == "weight":
        return row
    note = (
        f"upperBound, optimal and verdict are about the {row['objective']} objective, not the "
        f"weight. This group's value in it is {row['objectiveValue']:g}. For columns that say so, "
        "have an administrator run `dcks plugin install`."
    )
    return row | {"notes": [*row["notes"], note]}


def _with_times_in_notes(row: Row) -> Row:
    """Without these columns, a caller could not tell two bursts of the same members apart."""
    names = [name for name in ("start", "end", "since", "until") if row.get(name) is not None]
    if not names:
        return row
    note = (
        f"The times are: {', '.join(f'{name} {row[name]}' for name in names)}. For columns that "
        "hold them, have an administrator run `dcks plugin install`."
    )
    return row | {"notes": [*row["notes"], note]}


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:3]]
