"""What the page knows of all groups before one is opened. The overview is built from it."""

from typing import Any

from ..model.findings import Findings
from . import wording
from .activity import Activity, span_of
from .contacts import MOST_GROUPS_OF_A_NODE, Contacts, strongest_contacts
from .embedding import embedded
from .facts import GroupFacts
from .markup import Markup, tag
from .memberships import Memberships
from .text import counted, number, printable

# Thousands of groups may have millions of contacts, so each keeps its share of these.
_MOST_CONTACTS = 50_000
_FEWEST_CONTACTS_EACH = 5
_MOST_UNPACKED = 2000


def overview_section(
    findings: Findings, found: list[GroupFacts], activity: Activity | None
) -> Markup:
    subgraphs = [group.subgraph for group in found]
    most_each = max(_MOST_CONTACTS // len(found), _FEWEST_CONTACTS_EACH)
    contacts = strongest_contacts(Memberships(findings.graph, subgraphs), most_each)
    cells = wording.overview(found, wide=True)
    key = wording.explain_context(subgraphs, free_size=found[0].free_size, dated=found[0].timed)
    catalogue = {
        "headings": list(cells[0]),
        "cells": [list(row.values()) for row in cells],
        "key": " ".join(key),
        "bursts": findings.of_bursts,
        "spans": activity and list(map(span_of, subgraphs)),
        "axis": activity and [activity.axis.start, activity.axis.end],
        "lasting": [one.change and [one.change.number, one.change.status] for one in found],
        **_names(found),
        "touched": contacts.touched.tolist(),
        "contacts": _contacts(contacts),
        "contactLimits": _describe_limits(contacts, most_each),
    }
    data = embedded(catalogue, packed=len(found) > _MOST_UNPACKED, id="catalogue")
    return tag("div", data, activity and activity.of_all_groups(), id="overview")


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


def _contacts(contacts: Contacts) -> dict[str, Any]:
    return {
        "one": contacts.one.tolist(),
        "other": contacts.other.tolist(),
        "shared": contacts.shared.tolist(),
        "edges": contacts.edges.tolist(),
        "weight": None if contacts.weight is None else list(map(number, contacts.weight.tolist())),
    }


def _describe_limits(contacts: Contacts, most_each: int) -> str:
    sentences = []
    if 2 * len(contacts.one) < contacts.touched.sum():
        sentences.append(f"The page keeps each group's {most_each:,} strongest contacts.")
    if contacts.ignored_nodes:
        sentences.append(
            f"The contacts leave out {counted(contacts.ignored_nodes, 'node')} found in more than "
            f"{MOST_GROUPS_OF_A_NODE} groups."
        )
    return " ".join(sentences)
