"""CSV that is safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Sequence
from typing import Any

from ..model.findings import Findings
from .data import MEMBER_COLUMNS, Record, member_rows, profile_as_dict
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
    _write(path, MEMBER_COLUMNS, member_rows(findings))


def write_profile_csv(findings: Findings, path: PathLike) -> None:
    """Write one row for each size."""
    _write(path, _PROFILE_COLUMNS, profile_as_dict(findings)["subgraphs"])


def _write(path: PathLike, header: Sequence[str], rows: list[Record]) -> None:
    buffer = io.StringIO()
    csv.writer(buffer).writerow(header)
    cells = ([_cell(row[name]) for name in header] for row in rows)
    csv.writer(buffer, quoting=csv.QUOTE_NONNUMERIC).writerows(cells)
    text = buffer.getvalue()
    # Excel needs the byte-order mark to see UTF-8. Other readers are better off without it.
    save(path, text.encode("ascii" if text.isascii() else "utf-8-sig"))


def _cell(value: Any) -> Any:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if isinstance(value, int):
        return value
    text = printable(str(value))
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
