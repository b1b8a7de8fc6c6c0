"""What the page knows of all groups before one is opened. The overview is built from it."""

from typing import Any

from ..model.findings import Findings
from . import wording
from .embedding import embedded
from .facts import GroupFacts
from .markup import Markup, tag
from .memberships import Memberships
from .text import counted, number, printable
from .ties import MOST_GROUPS_OF_A_NODE, Ties, strongest_ties

# Thousands of groups may have millions of ties, so each keeps its share of these.
_MOST_TIES = 50_000
_FEWEST_TIES_EACH = 5
_MOST_UNPACKED = 2000


def overview_section(findings: Findings, found: list[GroupFacts]) -> Markup:
    subgraphs = [group.subgraph for group in found]
    most_each = max(_MOST_TIES // len(found), _FEWEST_TIES_EACH)
    ties = strongest_ties(Memberships(findings.graph, subgraphs), most_each)
    cells = wording.overview(found, wide=True)
    catalogue = {
        "headings": list(cells[0]),
        "cells": [list(row.values()) for row in cells],
        "key": " ".join(wording.explain_context(subgraphs, free_size=found[0].free_size)),
        "lasting": [one.change and [one.change.number, one.change.status] for one in found],
        **_names(found),
        "touched": ties.touched.tolist(),
        "ties": _ties(ties),
        "tieLimits": _describe_limits(ties, most_each),
    }
    data = embedded(catalogue, packed=len(found) > _MOST_UNPACKED, id="catalogue")
    return tag("div", data, id="overview")


def _names(found: list[GroupFacts]) -> dict[str, Any]:
    """List every name once, and for each group the places of its members and its shared nodes."""
    places: dict[object, int] = {}
    names: list[str] = []

    def place(key: object, name: str) -> int:
        if key not in places:
            places[key] = len(names)
            names.append(printable(name))
        return places[key]

    members = [[place(one.index, one.name) for one in group.members] for group in found]
    shared = [[place(one[:2], wording.caption(one)) for one in group.shared] for group in found]
    return {"names": names, "members": members, "shared": shared}


def _ties(ties: Ties) -> dict[str, Any]:
    return {
        "one": ties.one.tolist(),
        "other": ties.other.tolist(),
        "shared": ties.shared.tolist(),
        "edges": ties.edges.tolist(),
        "weight": None if ties.weight is None else list(map(number, ties.weight.tolist())),
    }


def _describe_limits(ties: Ties, most_each: int) -> str:
    sentences = []
    if 2 * len(ties.one) < ties.touched.sum():
        sentences.append(f"The page keeps each group's {most_each:,} strongest ties.")
    if ties.ignored_nodes:
        sentences.append(
            f"The ties leave out {counted(ties.ignored_nodes, 'node')} found in more than "
            f"{MOST_GROUPS_OF_A_NODE} groups."
        )
    return " ".join(sentences)
