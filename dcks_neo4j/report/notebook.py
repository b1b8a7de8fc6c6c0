"""Results as a Python caller looks at them: a table of members, and a drawing in a notebook."""

import html
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..errors import DatabaseError
from ..model.findings import Findings
from ..model.subgraph import Subgraph
from .data import MEMBER_COLUMNS, member_rows
from .page import page_of

if TYPE_CHECKING:
    import pandas

# Columns that only a database, shared values or a write fill in.
_OPTIONAL_COLUMNS = ("label", "shared", "group_number", "group_status")
_FRAME = (
    '<iframe title="Dense groups" sandbox="allow-scripts" srcdoc="{}" '
    'style="width:100%;height:760px;border:0;resize:vertical"></iframe>'
)


def records(groups: Sequence[Subgraph]) -> list[dict[str, Any]]:
    """Return a dictionary for each member of each group, without the empty optional columns."""
    rows = member_rows(_findings(groups)) if groups else []
    unused = [name for name in _OPTIONAL_COLUMNS if all(row[name] is None for row in rows)]
    return [{name: row[name] for name in row if name not in unused} for row in rows]


def data_frame(groups: Sequence[Subgraph]) -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError:
        raise ImportError("to_pandas needs pandas. Install it, or use to_records.") from None
    usual = [name for name in MEMBER_COLUMNS if name not in _OPTIONAL_COLUMNS]
    rows = records(groups)
    return pandas.DataFrame(rows, columns=None if rows else usual)


def framed_page(groups: Sequence[Subgraph]) -> str | None:
    """Return the HTML report in an iframe, so its styles and scripts cannot affect the notebook."""
    # A profile's groups overlap and all have rank 1, so one page cannot show them.
    if not groups or len({group.rank for group in groups}) < len(groups):
        return None
    # Without its own <base>, a link within the page would load the notebook into the frame.
    page = page_of(_findings(groups)).replace("<head>", '<head><base href="about:srcdoc">', 1)
    return _FRAME.format(html.escape(page))


def _findings(groups: Sequence[Subgraph]) -> Findings:
    findings = Findings.of(groups)
    indices = list(findings.names)
    # A projection's readable names are in its database, which may be closed by now.
    with suppress(DatabaseError):
        names = dict(zip(indices, map(str, findings.graph.names(indices)), strict=True))
        findings = replace(findings, description=replace(findings.description, names=names))
    return replace(findings, notes=list(findings.graph.notes))
