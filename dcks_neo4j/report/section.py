"""One group's part of the page."""

import json
from typing import Any

from ..findings import Findings
from ..result import Subgraph
from . import wording
from .data import Member, edge_share, members, name_of
from .drawing import drawing
from .markup import Markup, joined, row, table, tag
from .text import counted, number, numbers, percent, printable


def group_section(findings: Findings, subgraph: Subgraph, query: str | None) -> Markup:
    ranked = members(subgraph)
    names = [printable(name_of(findings, member.index)) for member in ranked]
    weighted = findings.graph.weight is not None
    verdict = tag("span", subgraph.verdict, class_="verdict" + " optimal" * subgraph.optimal)
    return tag(
        "section",
        tag("h2", f"Group {subgraph.rank} ", verdict),
        _figures(subgraph, weighted),
        _picture(subgraph, drawing(subgraph, ranked, names)),
        tag(
            "div",
            tag(
                "div",
                tag("h3", "Members, by degree in the group"),
                _members(ranked, names, weighted),
            ),
            tag("div", _cut_nodes(ranked, names), _scores(subgraph), _query(query)),
            class_="columns",
        ),
        id=f"group-{subgraph.rank}",
        class_="group",
    )


def _figures(subgraph: Subgraph, weighted: bool) -> Markup:
    figures = {
        "Members": number(len(subgraph.nodes)),
        "Edges": number(subgraph.edge_count),
        "Pairs joined": percent(edge_share(subgraph)),
        **({"Weight": number(subgraph.weight)} if weighted else {}),
        "Upper bound": number(subgraph.upper_bound),
        "Density": number(subgraph.density),
    }
    return tag("dl", *(tag("div", tag("dt", k), tag("dd", v)) for k, v in figures.items()))


def _picture(subgraph: Subgraph, plan: dict[str, Any]) -> Markup:
    weighted = plan["weight"] is not None
    caption = ["Select a member to see its edges" + " and their weights" * weighted + "."]
    if len(plan["nodes"]) < len(subgraph.nodes):
        caption.append(f"The {len(plan['nodes']):,} members of highest degree are drawn.")
    if plan["shown"] < len(plan["source"]):
        caption.append(
            f"Until then {plan['shown']:,} of the {subgraph.edge_count:,} edges are drawn: "
            f"a spanning tree and {'the heaviest' if weighted else 'a sample'} of the rest."
        )
    caption.append(
        "A larger dot has a higher degree" + "; a thicker edge is heavier" * weighted + "."
    )
    buttons = {"in": ("+", "Zoom in"), "out": ("\u2212", "Zoom out"), "fit": ("Fit", "Show all")}
    tools = (
        tag("button", sign, type="button", data_zoom=action, title=hint, aria_label=hint)
        for action, (sign, hint) in buttons.items()
    )
    # No name can end the script element, or start a comment in it, once "<" is escaped.
    data = Markup(json.dumps(plan, separators=(",", ":")).replace("<", "\\u003c"))
    height = max(plan["height"], 260)
    return tag(
        "figure",
        tag(
            "div", class_="drawing", role="img", aria_label="The group", style=f"height:{height}px"
        ),
        tag("div", *tools, class_="tools"),
        tag("p", class_="selection", aria_live="polite"),
        tag("figcaption", " ".join(caption), class_="caption"),
        tag("script", data, type="application/json"),
    )


def _members(ranked: list[Member], names: list[str], weighted: bool) -> Markup:
    weights = numbers([member.weight for member in ranked])
    rows = (
        row(
            joined([tag("bdi", name), _CUT_MARK if member.cut_node else None]),
            number(member.degree),
            *[weight] * weighted,
            tabindex=0,
        )
        for member, name, weight in zip(ranked, names, weights, strict=True)
    )
    listing = table(["Member", "Degree", *["Weight"] * weighted], rows, "members")
    return tag("div", listing, class_="scroll")


_CUT_MARK = tag("span", class_="cut", title="Removing this member splits the group")


def _cut_nodes(ranked: list[Member], names: list[str]) -> Markup:
    cut = [name for member, name in zip(ranked, names, strict=True) if member.cut_node]
    heading = tag("h3", "Members whose removal would split the group")
    if not cut:
        return joined([heading, tag("p", "None: it stays connected without any one member.")])
    summary = tag("p", f"{counted(len(cut), 'member')}, marked", _CUT_MARK)
    return joined([heading, summary, tag("ul", *(tag("li", name) for name in cut), class_="names")])


def _scores(subgraph: Subgraph) -> Markup:
    scores = {wording.describe_algorithm(name): score for name, score in subgraph.scores.items()}
    scores |= {"The answer": subgraph.weight, "Upper bound": subgraph.upper_bound}
    highest = max(scores.values()) or 1
    rows = (
        row(name, tag("span", class_="bar", style=f"width:{score / highest:.1%}"), number(score))
        for name, score in scores.items()
    )
    return joined(
        [
            tag("h3", "What each algorithm scored"),
            table(["Algorithm", "", "Weight"], rows, "scores"),
            tag("p", wording.describe_guarantee(subgraph), class_="caption"),
        ]
    )


def _query(query: str | None) -> Markup:
    if not query:
        return Markup()
    return joined(
        [
            tag("h3", "Open in Neo4j Browser"),
            tag("pre", query.encode(errors="backslashreplace").decode()),
            tag("button", "Copy the query", type="button", class_="copy"),
        ]
    )
