"""Results as a Python caller looks at them: a table of members, and a drawing in a notebook."""

import html
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ..errors import DatabaseError
from ..model.description import Description
from ..model.findings import Findings
from ..model.subgraph import Groups, NoGroups, Subgraph, indices_of
from ..options import Search
from .data import MEMBER_COLUMNS, columns_of, member_cells
from .page import page_of

if TYPE_CHECKING:
    import pandas

# Columns that only a database, shared values, a write or a search for every group fill in.
_OPTIONAL_COLUMNS = ("label", "shared", "group_number", "group_status", "ungrouped")
# A notebook stores what it displays, so it must stay small.
_MOST_DISPLAYED = 50
_FRAME = (
    '<iframe title="Dense groups" sandbox="allow-scripts" srcdoc="{}" '
    'style="width:100%;height:760px;border:0;resize:vertical"></iframe>'
)


def records(groups: Sequence[Subgraph]) -> list[dict[str, Any]]:
    """Return a dictionary for each member of each group, without the empty optional columns."""
    if not groups:
        return []
    findings = _findings(groups)
    columns = columns_of(findings)
    rows = [
        dict(zip(columns, own + common, strict=True))
        for members, common in member_cells(findings)
        for own in members
    ]
    for name in _OPTIONAL_COLUMNS:
        if all(row[name] is None for row in rows):
            for row in rows:
                del row[name]
    return rows


def data_frame(groups: Sequence[Subgraph]) -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError:
        raise ImportError("to_pandas needs pandas. Install it, or use to_records.") from None
    if groups:
        return pandas.DataFrame(records(groups))
    columns: Sequence[str] = MEMBER_COLUMNS
    if isinstance(groups, NoGroups):
        columns = columns_of(Findings(groups.graph, [], Description(), search=groups.search))
    return pandas.DataFrame([], columns=[name for name in columns if name not in _OPTIONAL_COLUMNS])


def framed_page(groups: Sequence[Subgraph]) -> str | None:
    """Return the HTML report in an iframe, so its styles and scripts cannot affect the notebook."""
    # A profile's groups overlap and all have rank 1, so one page cannot show them.
    if not groups or len({group.rank for group in groups}) < len(groups):
        return None
    findings = _findings(groups, _MOST_DISPLAYED)
    if len(groups) > _MOST_DISPLAYED:
        findings.notes.append(
            f"These are the first {_MOST_DISPLAYED} groups, and only the contacts among them. "
            f"to_pandas() lists all {len(groups):,}, and any one draws itself, as in groups[-1]."
        )
    # Without its own <base>, a link within the page would load the notebook into the frame.
    page = page_of(findings, _MOST_DISPLAYED)
    return _FRAME.format(html.escape(page.replace("<head>", '<head><base href="about:srcdoc">', 1)))


def _findings(groups: Sequence[Subgraph], most_named: int | None = None) -> Findings:
    findings = Findings.of(groups)
    indices = sorted(set[int]().union(*map(indices_of, groups[:most_named])))
    # A projection's readable names are in its database, which may be closed by now.
    with suppress(DatabaseError):
        names = dict(zip(indices, map(str, findings.graph.names(indices)), strict=True))
        findings = replace(findings, description=replace(findings.description, names=names))
    if isinstance(findings.search, Search) and not isinstance(groups, Groups):
        # The nodes outside one group of many are not ungrouped.
        findings = replace(findings, search=findings.search.model_copy(update={"top": 1}))
    return replace(findings, notes=list(findings.graph.notes))
