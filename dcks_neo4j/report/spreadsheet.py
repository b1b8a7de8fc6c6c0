"""CSV that is safe to open in a spreadsheet."""

import csv
import io
from typing import Any

from ..findings import Findings
from .data import members, name_of, profile_as_dict
from .saving import PathLike, save
from .text import printable

# Spreadsheets also act on the full-width forms.
_FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")
_MEMBER_COLUMNS = ["rank", "node", "name", "degree", "weight", "cut_node"]
_PROFILE_COLUMNS = [
    *["k", "edge_count", "weight", "density", "edge_share", "upper_bound", "density_bound"],
    *["optimal", "verdict", "drop", "peak"],
]


def write_csv(findings: Findings, path: PathLike) -> None:
    """Write one row for each member of each group."""
    rows = [
        [
            subgraph.rank,
            member.node,
            name_of(findings, member.index),
            member.degree,
            member.weight,
            member.cut_node,
        ]
        for subgraph in findings.subgraphs
        for member in members(subgraph)
    ]
    _write(path, _MEMBER_COLUMNS, rows)


def write_profile_csv(findings: Findings, path: PathLike) -> None:
    """Write one row for each size."""
    sizes = profile_as_dict(findings)["subgraphs"]
    _write(path, _PROFILE_COLUMNS, [[size[name] for name in _PROFILE_COLUMNS] for size in sizes])


def _write(path: PathLike, header: list[str], rows: list[list[Any]]) -> None:
    buffer = io.StringIO()
    csv.writer(buffer).writerow(header)
    csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_cell, row) for row in rows)
    text = buffer.getvalue()
    # Excel needs the byte-order mark to see UTF-8. Other readers are better off without it.
    save(path, text.encode("ascii" if text.isascii() else "utf-8-sig"))


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if isinstance(value, int):
        return value
    text = printable(str(value))
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
