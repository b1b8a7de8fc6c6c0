"""Results as a Python caller looks at them: a table of members, and a drawing in a notebook."""

import html
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .errors import DatabaseError

if TYPE_CHECKING:
    import pandas

    from .findings import Findings
    from .result import Subgraph

# Columns that only a database, shared values or a write fill in.
_OPTIONAL_COLUMNS = ("label", "shared", "group_number", "group_status")
_FRAME = (
    '<iframe title="Dense groups" sandbox="allow-scripts" srcdoc="{}" '
    'style="width:100%;height:760px;border:0;resize:vertical"></iframe>'
)


class Presentable:
    """What one group and a list of groups both offer."""

    def _groups(self) -> Sequence[Any]:
        return self if isinstance(self, list) else [self]

    def to_records(self) -> list[dict[str, Any]]:
        """One dictionary for each member of each group. "node" is the caller's own name for it."""
        from .report.data import member_rows

        rows = member_rows(_findings(self._groups())) if self._groups() else []
        unused = [name for name in _OPTIONAL_COLUMNS if all(row[name] is None for row in rows)]
        return [{name: row[name] for name in row if name not in unused} for row in rows]

    def to_pandas(self) -> "pandas.DataFrame":
        """`to_records` as a data frame. It needs pandas."""
        from .report.data import MEMBER_COLUMNS

        try:
            import pandas
        except ImportError:
            raise ImportError("to_pandas needs pandas. Install it, or use to_records.") from None
        usual = [name for name in MEMBER_COLUMNS if name not in _OPTIONAL_COLUMNS]
        records = self.to_records()
        return pandas.DataFrame(records, columns=None if records else usual)

    def _repr_html_(self) -> str | None:
        """The report's page, in a frame that keeps its styles and scripts from the notebook's."""
        from .report.page import page_of

        groups = self._groups()
        # A profile's groups overlap and all have rank 1, so they make no one page.
        if not groups or len({group.rank for group in groups}) < len(groups):
            return None
        # Without a base of its own, a link within the page would open the notebook in the frame.
        page = page_of(_findings(groups)).replace("<head>", '<head><base href="about:srcdoc">', 1)
        return _FRAME.format(html.escape(page))


class Groups(list["Subgraph"], Presentable):
    """A list of `Subgraph` that also converts to a table, and draws itself in a notebook."""


def _findings(groups: Sequence["Subgraph"]) -> "Findings":
    from .findings import Findings
    from .result import search_of

    findings = Findings.of(groups)
    indices = list(findings.names)
    # A projection's readable names are in its database, which may be closed by now.
    with suppress(DatabaseError):
        names = dict(zip(indices, map(str, findings.graph.names(indices)), strict=True))
        findings = replace(findings, description=replace(findings.description, names=names))
    return replace(findings, notes=list(findings.graph.notes), search=search_of(groups[0]))
