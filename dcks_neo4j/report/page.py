"""The report as one HTML file that needs no network."""

import base64
import hashlib
from importlib.resources import files
from itertools import zip_longest

from ..findings import Findings, WriteSummary
from . import chart, wording
from .data import Size, edge_share, sizes
from .markup import Markup, joined, row, table, tag
from .saving import PathLike, save
from .section import group_section
from .text import counted, number, percent, printable


def write_html(findings: Findings, path: PathLike) -> None:
    save(path, page_of(findings).encode())


def page_of(findings: Findings) -> str:
    groups = findings.subgraphs
    subject = "group" if len(groups) == 1 else "groups"
    title = f"Densest {subject} of {counted(len(groups[0].nodes), 'node')}"
    sections = [
        group_section(findings, subgraph, query)
        for subgraph, query in zip_longest(groups, findings.browser_queries)
    ]
    overview = _overview(findings) if len(groups) > 1 else None
    written = _written(findings.written) if findings.written else None
    scripts = [_asset("vendor/cytoscape.min.js"), _asset("report.js")]
    return _page(title, findings, joined([overview, *sections, written]), scripts)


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
        tag("h2", wording.describe_drops([size.k for size in rows if size.peak])),
        chart.density_chart(rows),
        legend,
        tag("h3", "Share of pairs joined"),
        chart.share_chart(rows),
        _profile_table(rows),
    )
    save(path, _page("Density against size", findings, content, scripts=[]).encode())


def _page(title: str, findings: Findings, content: Markup, scripts: list[Markup]) -> str:
    # The browser itself then refuses any script but these, and any request.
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
    header = tag(
        "header",
        tag("h1", title),
        tag("p", f"In a graph of {wording.describe_graph(findings.graph)}."),
        *(tag("p", printable(note), class_="note") for note in findings.notes),
    )
    footer = tag("footer", f"dcks-neo4j. Time: {wording.describe_seconds(findings.seconds)}.")
    body = tag("body", header, tag("main", content), footer, *(tag("script", s) for s in scripts))
    return f"<!DOCTYPE html>\n{tag('html', head, body, lang='en')}\n"


def _asset(name: str) -> Markup:
    return Markup(files(__package__).joinpath("assets", name).read_text(encoding="utf-8"))


def _script_hash(script: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"


def _overview(findings: Findings) -> Markup:
    weighted = findings.graph.weight is not None
    rows = (
        row(
            tag("a", f"Group {subgraph.rank}", href=f"#group-{subgraph.rank}"),
            number(subgraph.edge_count),
            *[number(subgraph.weight)] * weighted,
            number(subgraph.density, decimals=True),
            percent(edge_share(subgraph)),
            subgraph.verdict,
        )
        for subgraph in findings.subgraphs
    )
    headings = ["Rank", "Edges", *["Weight"] * weighted, "Density", "Pairs joined", "Answer"]
    caption = "Each group, and its bound, is for the graph that the groups above it leave."
    return tag("section", table(headings, rows, "overview"), tag("p", caption, class_="caption"))


def _written(written: WriteSummary) -> Markup:
    headline, changes = wording.describe_write(written)
    lines = (
        tag("p", tag("b", f"{verb}: "), printable(", ".join(names)) or "nobody")
        for verb, names in changes.items()
    )
    return tag("section", tag("h2", printable(headline)), *lines)


def _profile_table(rows: list[Size]) -> Markup:
    body = (
        row(
            *wording.describe_size(size),
            f"\u25bc {percent(size.drop)}" if size.drop else "",
            class_="peak" if size.peak else None,
        )
        for size in rows
    )
    return table([*wording.SIZE_HEADINGS, "Density then drops"], body, "profile")
