"""The report as one HTML file that needs no network."""

import base64
import hashlib
from collections.abc import Iterator
from importlib.resources import files
from itertools import islice

from ..model.findings import Findings
from ..model.subgraph import Subgraph
from ..model.write_summary import WriteSummary
from . import chart, wording
from .activity import Activity
from .embedding import embedded
from .facts import GroupFacts, Size, groups, shows_labels, sizes
from .markup import Markup, joined, row, table, tag
from .overview import overview_section
from .saving import PathLike, save
from .section import group_section
from .text import percent, printable
from .time_wording import date_cells, describe_period

# The first groups are plain HTML, which can be read without scripts. The rest come in parcels that
# the browser unpacks only to open one of their groups.
_MOST_PLAIN = 20
_PARCEL_SIZE = 100
# Each may use those before it.
_SCRIPTS = (
    *("elements", "embedded", "layout", "seating", "plan", "drawing", "matrix", "group"),
    *("catalogue", "filters", "listing", "clusters", "map", "overview", "neighbours", "main"),
)


def write_html(findings: Findings, path: PathLike) -> None:
    save(path, page_of(findings).encode())


def page_of(findings: Findings, most: int | None = None) -> str:
    """Return the report on every group, or on the first `most`."""
    found = groups(findings, most)
    activity = Activity.of(findings.graph, findings.subgraphs[:most])
    content = [
        overview_section(findings, found, activity) if len(found) > 1 else None,
        *_group_sections(found, activity, labelled=shows_labels(findings)),
        tag("div", _written(findings.written), id="written") if findings.written else None,
    ]
    own = Markup("\n".join(['"use strict";', *(_asset(f"{name}.js") for name in _SCRIPTS)]))
    scripts = [_asset("vendor/cytoscape.min.js"), own] if found else []
    return _page(wording.describe_answer(findings), findings, joined(content), scripts)


def write_profile_html(findings: Findings, path: PathLike) -> None:
    rows, dated = sizes(findings), findings.graph.timeline is not None
    legend = tag(
        "p",
        tag("span", "density found", class_="key found"),
        tag("span", "upper bound", class_="key bound"),
        tag("span", "density drops after this size", class_="key drop"),
        class_="caption",
    )
    content = tag(
        "section",
        tag("h2", wording.describe_drops(rows)),
        chart.density_chart(rows),
        legend,
        tag("h3", "Share of pairs joined"),
        chart.share_chart(rows),
        _profile_table(rows, dated=dated),
        _key([size.subgraph for size in rows], dated=dated),
        tag("p", printable(wording.describe_profile_bounds(rows)), class_="caption"),
    )
    title = findings.implausible or f"{wording.density_name(rows)} against size"
    save(path, _page(title, findings, content, scripts=[]).encode())


def _page(title: str, findings: Findings, content: Markup, scripts: list[Markup]) -> str:
    # This policy makes the browser refuse every other script, and every network request.
    allowed = " ".join(map(_script_hash, scripts)) or "'none'"
    policy = f"default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src {allowed}"
    head = tag(
        "head",
        Markup(
            '<meta charset="utf-8">\n'
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            '<link rel="icon" href="data:,">\n'
        ),
        tag("title", title),
        tag("style", *map(_asset, ("report.css", "overview.css", "activity.css"))),
    )
    columns = printable(wording.describe_columns(findings.graph))
    coverage = " ".join(wording.describe_coverage(findings))
    period = describe_period(findings.graph)
    header = tag(
        "header",
        tag("h1", title),
        tag("p", f"In a graph of {wording.describe_graph(findings.graph)}."),
        tag("p", f"Period: {period}.", class_="period") if period else None,
        tag("p", coverage, class_="coverage") if coverage else None,
        tag("p", f"Columns: {columns}.") if findings.graph.columns else None,
        *(tag("p", printable(note), class_="note") for note in findings.notes),
    )
    time = f" Time: {wording.describe_seconds(findings.seconds)}." if findings.seconds else ""
    footer = tag("footer", f"dcks-neo4j.{time}")
    body = tag("body", header, tag("main", content), footer, *(tag("script", s) for s in scripts))
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


def _asset(name: str) -> Markup:
    return Markup(files(__package__).joinpath("assets", name).read_text(encoding="utf-8"))


def _script_hash(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"


def _group_sections(
    found: list[GroupFacts], activity: Activity | None, *, labelled: bool
) -> Iterator[Markup]:
    if found:
        words = "Allow scripts to see the drawings"
        words += f", and the groups after the first {_MOST_PLAIN}" * (len(found) > _MOST_PLAIN)
        yield tag("noscript", tag("p", f"{words}."))
    sections = (
        group_section(group, activity.of_group(place) if activity else None, labelled=labelled)
        for place, group in enumerate(found)
    )
    yield from islice(sections, _MOST_PLAIN)
    for first in range(_MOST_PLAIN, len(found), _PARCEL_SIZE):
        parcel = list(islice(sections, _PARCEL_SIZE))
        yield embedded(parcel, packed=True, class_="parcel", data_first=first)


def _key(subgraphs: list[Subgraph], *, dated: bool) -> Markup:
    return tag("p", " ".join(wording.explain_context(subgraphs, dated=dated)), class_="caption")


_MOST_CHANGES = 500


def _written(written: WriteSummary) -> Markup:
    headline, moves = wording.describe_write(written)
    lines = (
        tag("p", tag("b", f"{verb}: "), printable(_some(names)) or "nobody")
        for verb, names in moves.items()
    )
    shown, tally = wording.changes_to_show(written, _MOST_CHANGES)
    changes = (
        tag("li", title, *(printable(f"; {verb}: {', '.join(who)}") for verb, who in moved.items()))
        for title, moved in map(wording.describe_change, shown)
    )
    listing = tag("ul", *changes, class_="changes") if written.groups else None
    ending = tag("p", tally) if tally else None
    return tag("section", tag("h2", printable(headline)), *lines, listing, ending)


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_CHANGES
    return ", ".join(names[:_MOST_CHANGES]) + (f" and {more:,} more" if more > 0 else "")


def _profile_table(rows: list[Size], *, dated: bool) -> Markup:
    cells = [
        figures | (date_cells(size.subgraph) if dated else {})
        for size, figures in zip(rows, wording.profile_cells(rows), strict=True)
    ]
    body = (
        row(
            *figures.values(),
            f"\u25bc {percent(size.drop)}" if size.drop else "",
            class_="peak" if size.peak else None,
        )
        for size, figures in zip(rows, cells, strict=True)
    )
    return table([*cells[0], "Density then drops"], body, "profile")
