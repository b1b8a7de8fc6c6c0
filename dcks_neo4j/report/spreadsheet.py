"""CSV that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import Any

from ..model.findings import Findings
from .data import TIME_COLUMNS, as_text_if_date, columns_of, member_cells, profile_as_dict
from .saving import PathLike, save
from .text import printable

# A cell that starts with one of these runs as a formula, even in the full-width forms.
_FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")
_PROFILE_COLUMNS = [
    *["k", "edge_count", "weight", "density", "edge_share", "upper_bound", "density_bound"],
    *["optimal", "verdict", "drop", "peak"],
    *["expected_edges", "inside_share", "objective", "objective_value", "bound_covers"],
]


def write_csv(findings: Findings, path: PathLike) -> None:
    """Write one row for each member of each group."""
    lines = []
    for members, common in member_cells(findings):
        [ending] = _lines([list(map(as_text_if_date, common))])
        lines += [f"{line},{ending}" for line in _lines(members)]
    _write(path, columns_of(findings), lines)


def write_profile_csv(findings: Findings, path: PathLike) -> None:
    """Write one row for each size."""
    profile = profile_as_dict(findings)
    columns = [*_PROFILE_COLUMNS, *TIME_COLUMNS * (findings.graph.timeline is not None)]
    rows = (size | profile.get("period", {}) for size in profile["subgraphs"])
    _write(path, columns, _lines([row[name] for name in columns] for row in rows))


def _lines(rows: Iterable[Sequence[Any]]) -> list[str]:
    buffer = io.StringIO()
    csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_cell, row) for row in rows)
    # No cell holds a line break, since `printable` spells them out.
    return buffer.getvalue().splitlines()


def _write(path: PathLike, header: Sequence[str], lines: list[str]) -> None:
    text = "\r\n".join([",".join(header), *lines, ""])
    # Excel needs the byte-order mark to see UTF-8. Other readers are better off without it.
    save(path, text.encode("ascii" if text.isascii() else "utf-8-sig"))


def _cell(value: Any) -> Any:
    if value is None:
        return ""
    if isinstance(value, int):
        return str(value).lower() if isinstance(value, bool) else value
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    text = printable(str(value))
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
