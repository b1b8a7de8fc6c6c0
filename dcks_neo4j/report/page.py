"""The report as one HTML file that needs no network."""

import base64
import hashlib
from importlib.resources import files

from ..model.findings import Findings
from ..model.subgraph import Subgraph
from ..model.write_summary import WriteSummary
from . import chart, wording
from .facts import GroupFacts, Size, groups, shows_labels, sizes
from .markup import Markup, joined, row, table, tag
from .saving import PathLike, save
from .section import group_section
from .text import percent, printable


def write_html(findings: Findings, path: PathLike) -> None:
    save(path, page_of(findings).encode())


def page_of(findings: Findings) -> str:
    found, labelled = groups(findings), shows_labels(findings)
    content = [
        _overview(found) if len(found) > 1 else None,
        *(group_section(group, labelled=labelled) for group in found),
        _written(findings.written) if findings.written else None,
    ]
    scripts = [_asset("vendor/cytoscape.min.js"), _asset("report.js")] if found else []
    return _page(wording.describe_answer(findings), findings, joined(content), scripts)


def write_profile_html(findings: Findings, path: PathLike) -> None:
    rows = sizes(findings)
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
        _profile_table(rows),
        _key([size.subgraph for size in rows]),
        tag("p", printable(wording.describe_profile_bounds(rows)), class_="caption"),
    )
    title = f"{wording.density_name(rows)} against size"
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
        tag("style", _asset("report.css")),
    )
    columns = printable(wording.describe_columns(findings.graph))
    header = tag(
        "header",
        tag("h1", title),
        tag("p", f"In a graph of {wording.describe_graph(findings.graph)}."),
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


def _overview(found: list[GroupFacts]) -> Markup:
    cells = wording.overview(found, wide=True)
    rows = (
        row(tag("a", f"Group {rank}", href=f"#group-{rank}"), *figures)
        for rank, *figures in (each.values() for each in cells)
    )
    key = _key([group.subgraph for group in found], free_size=found[0].free_size)
    return tag("section", table(cells[0], rows, "overview"), key)


def _key(subgraphs: list[Subgraph], *, free_size: bool = False) -> Markup:
    sentences = wording.explain_context(subgraphs, free_size=free_size)
    return tag("p", " ".join(sentences), class_="caption")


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


def _profile_table(rows: list[Size]) -> Markup:
    cells = wording.profile_cells(rows)
    body = (
        row(
            *figures.values(),
            f"\u25bc {percent(size.drop)}" if size.drop else "",
            class_="peak" if size.peak else None,
        )
        for size, figures in zip(rows, cells, strict=True)
    )
    return table([*cells[0], "Density then drops"], body, "profile")
