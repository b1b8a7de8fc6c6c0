"""One group's part of the page. The page's scripts add its drawing and its matrix."""

import base64
from functools import lru_cache
from html import escape

import numpy as np

from ..model.subgraph import Subgraph
from . import time_wording, wording
from .embedding import embedded
from .facts import GroupFacts, Member, edge_share
from .markup import Markup, joined, row, table, tag
from .text import counted, number, numbers, percent, printable

_MOST_DRAWN = 1000
_MOST_SHARED = 1000
# The most shared nodes to draw for each member. More, as with transactions, would hide the members.
_MOST_SHARED_DRAWN_EACH = 3
_MOST_SHARED_DRAWN = 300
_CUT_MARK = tag("span", class_="cut", title="Removing this member splits the group")


def group_section(group: GroupFacts, activity: Markup | None, *, labelled: bool) -> Markup:
    subgraph, change = group.subgraph, group.change
    words, is_good = wording.headline(group)
    verdict = tag("span", words, class_="verdict" + " optimal" * is_good)
    bound = f"{wording.describe_bound(subgraph)} " * group.is_burst
    covers = tag("p", bound, printable(subgraph.bound_covers), class_="caption covers")
    # A burst's bound is easily taken to cover other windows too, so what it covers is in view.
    folded = group.free_size and not group.is_burst
    lasting = change and tag("span", f"no. {change.number}, {change.status}", class_="status")
    matrix = tag("div", class_="adjacency") if _is_dense(subgraph) else None
    return tag(
        "section",
        tag("h2", f"Group {subgraph.rank} ", verdict, lasting),
        _figures(group),
        *_dates(group),
        _surprise(subgraph) if group.is_judged else None,
        tag("p", f"{wording.describe_context(subgraph)}.", class_="context"),
        None if folded else covers,
        activity,
        tag("figure", embedded(_drawn(group))),
        _shared(group),
        tag(
            "div",
            tag("div", _members(group, labelled), _cut_nodes(group)),
            tag(
                "div",
                matrix,
                _query(group.browser_query),
                _scores(group, covers if folded else None),
            ),
            class_="columns",
        ),
        id=f"group-{subgraph.rank}",
        class_="group",
    )


def _dates(group: GroupFacts) -> list[Markup]:
    if not group.timed:
        return []
    dates = time_wording.describe_dates(group.subgraph)
    repeats = map(Markup, time_wording.describe_repeats(group.repeats, _link_to))
    return [tag("p", sentence, ".", class_="dates") for sentence in (dates, *repeats)]


def _link_to(rank: int) -> Markup:
    return tag("a", rank, href=f"#group-{rank}")


def _surprise(subgraph: Subgraph) -> Markup:
    words, parts = wording.describe_surprise(subgraph), time_wording.describe_surprises(subgraph)
    if not parts:
        return tag("p", f"{words}.", class_="surprise")
    listed = tag("ul", *(tag("li", f"{part}.") for part in parts))
    return tag("div", tag("p", words), listed, class_="surprise")


def _figures(group: GroupFacts) -> Markup:
    subgraph = group.subgraph
    figures = {
        "Members": number(len(subgraph.nodes)),
        "Edges": number(subgraph.edge_count),
        "Pairs joined": percent(edge_share(subgraph)),
        **({"Weight": number(subgraph.weight)} if group.weighted else {}),
        "Density": number(subgraph.density),
    }
    if group.free_size:
        figures["Surprise"] = f"{subgraph.surprise:,.1f}"
        if subgraph.objective != "local":
            figures["Rank score"] = f"{subgraph.rank_score:,.2f}"
    elif subgraph.objective != "weight":
        figures[wording.OBJECTIVES[subgraph.objective].capitalize()] = number(
            subgraph.objective_value
        )
        figures["Its upper bound"] = number(subgraph.upper_bound)
    else:
        figures["Upper bound"] = number(subgraph.upper_bound)
    return tag("dl", *(tag("div", tag("dt", k), tag("dd", v)) for k, v in figures.items()))


def _is_dense(subgraph: Subgraph) -> bool:
    return edge_share(subgraph) >= 0.2 and subgraph.edge_count >= 2 * len(subgraph.nodes)


def _drawn(group: GroupFacts) -> dict[str, object]:
    """What assets/plan.js needs to draw the group, beside its table of members."""
    count = min(len(group.members), _MOST_DRAWN)
    source, target, weight = group.edges
    low, high = np.minimum(source, target), np.maximum(source, target)
    drawn = high < count
    cells = low[drawn] * count + high[drawn]
    joined_pairs = np.zeros(count * count, bool)
    joined_pairs[cells] = True
    places = {member.index: at for at, member in enumerate(group.members[:count])}
    return {
        "count": count,
        # A bit for each cell of the adjacency matrix, and a weight for each bit that is set.
        "pairs": base64.b64encode(np.packbits(joined_pairs).tobytes()).decode(),
        "weights": None if weight is None else weight[drawn][cells.argsort()].tolist(),
        "shared": [
            {
                "name": printable(wording.caption(one)),
                "degree": len(one.members),
                "members": [places[index] for index in one.members if index in places],
            }
            for one in group.shared[: min(_MOST_SHARED_DRAWN, _MOST_SHARED_DRAWN_EACH * count)]
        ],
        "sharedCount": len(group.shared),
    }


def _members(group: GroupFacts, labelled: bool) -> Markup:
    members = group.members
    columns = [
        [_name_cell(member, labelled) for member in members],
        [f"{member.degree:,}" for member in members],
        *([numbers([member.weight for member in members])] if group.weighted else []),
        [f"{member.graph_degree:,}" for member in members],
    ]
    # A page may have a million of these cells, which is too many for `tag`.
    rows = (f"<tr><td>{'</td><td>'.join(cells)}</td></tr>" for cells in zip(*columns, strict=True))
    headings = ["Member", "Degree", *["Weight"] * group.weighted, wording.all_neighbours(group)]
    listing = tag("div", table(headings, [Markup("".join(rows))], "members"), class_="scroll")
    return joined([tag("h3", "Members, by degree in the group"), listing])


def _name_cell(member: Member, labelled: bool) -> str:
    label = _label(member.label) if labelled else None
    return f"<bdi>{escape(printable(member.name))}</bdi>{label or ''}{_CUT_MARK * member.cut_node}"


@lru_cache
def _label(label: str | None) -> Markup | None:
    return tag("span", printable(label), class_="label") if label else None


def _shared(group: GroupFacts) -> Markup | None:
    if not group.shared:
        return None
    rows = (
        row(
            joined([tag("bdi", printable(shared.name)), _label(shared.label)]),
            printable(", ".join(member.name for member in members)),
        )
        for shared, members in group.shared_with_members()[:_MOST_SHARED]
    )
    heading = f"Held together by {counted(len(group.shared), 'shared node')}"
    heading += f": the {_MOST_SHARED:,} most shared" * (len(group.shared) > _MOST_SHARED)
    listing = table(["Shared node", "Who shares it"], rows, "shared")
    return joined([tag("h3", heading), tag("div", listing, class_="scroll")])


def _cut_nodes(group: GroupFacts) -> Markup:
    cut = [printable(member.name) for member in group.members if member.cut_node]
    heading = tag("h3", "Members whose removal would split the group")
    if not cut:
        return joined([heading, tag("p", "None: it stays connected without any one member.")])
    summary = tag("p", f"{counted(len(cut), 'member')}, marked", _CUT_MARK)
    return joined([heading, summary, tag("ul", *(tag("li", name) for name in cut), class_="names")])


def _scores(group: GroupFacts, covers: Markup | None) -> Markup:
    """With a free size, the bound has no other place on the page, and is given here."""
    subgraph = group.subgraph
    scores = {wording.describe_algorithm(name): score for name, score in subgraph.scores.items()}
    scores |= {"The answer": subgraph.objective_value, "Upper bound": subgraph.upper_bound}
    highest = max(scores.values()) or 1
    rows = (
        row(name, tag("span", class_="bar", style=f"width:{score / highest:.1%}"), number(score))
        for name, score in scores.items()
    )
    return tag(
        "details",
        tag(
            "summary", "The bound at this size" if group.free_size else "What each algorithm scored"
        ),
        tag("p", wording.describe_bound(subgraph)) if group.free_size else None,
        covers,
        table(
            ["Algorithm", "", wording.OBJECTIVES[subgraph.objective].capitalize()], rows, "scores"
        ),
        tag("p", wording.describe_guarantee(subgraph), class_="caption"),
    )


def _query(query: str | None) -> Markup | None:
    if not query:
        return None
    return joined(
        [
            tag("h3", "Open in Neo4j Browser"),
            tag("pre", query.encode(errors="backslashreplace").decode()),
            tag("button", "Copy the query", type="button", class_="copy"),
        ]
    )
