"""What the page draws of a group: its members and their edges, or what they share."""

from typing import Any

import igraph
import numpy as np
from numpy.typing import NDArray

from ..model.description import Shared
from ..model.edges import Indices, Weights
from ..model.subgraph import graph_of
from .facts import GroupFacts, edges_among
from .seating import place
from .text import printable
from .wording import caption

Plan = dict[str, Any]

_MOST_MEMBERS = 1000
# More edges than this blur together. The rest appear when a member is selected.
_MOST_EDGES = 1000
# The most shared nodes to draw for each member. More, as with transactions, would hide the members.
_MOST_SHARED_EACH = 3
_MOST_SHARED = 300
_CHARACTER_WIDTH = 0.56


def drawing(group: GroupFacts) -> tuple[Plan, str]:
    """Return the data from which report.js draws a group, and the drawing's caption.

    In the list of nodes, the members come first, in the order of `group.members`.
    """
    members = group.members[:_MOST_MEMBERS]
    indices = [member.index for member in members]
    shared = group.shared[: min(_MOST_SHARED, _MOST_SHARED_EACH * len(members))]
    nodes: list[dict[str, Any]] = [
        {"name": printable(member.name), "degree": member.degree, "cut": member.cut_node}
        for member in members
    ]
    source, target, weight = edges_among(graph_of(group.subgraph), indices)
    if shared:
        nodes += [
            {"name": printable(caption(one)), "degree": len(one.members), "shared": True}
            for one in shared
        ]
        source, target = _through_shared(source, target, indices, shared)
    plan = _plan(nodes, source, target, weight if group.weighted and not shared else None)
    return plan, _caption(group, plan, len(members), len(shared))


def _through_shared(
    source: Indices, target: Indices, indices: list[int], shared: list[Shared]
) -> tuple[Indices, Indices]:
    """Return the edges to draw when the shared nodes are drawn too.

    Each member is linked to the nodes that it shares. An edge between two members is kept only if
    they share none of those.
    """
    seat = {index: at for at, index in enumerate(indices)}
    shares = np.zeros((len(indices), len(shared)), np.float32)
    for column, one in enumerate(shared):
        shares[[seat[index] for index in one.members if index in seat], column] = 1
    unexplained = (shares @ shares.T)[source, target] == 0
    member, middle = np.nonzero(shares)
    return (
        np.concatenate([source[unexplained], member]).astype(np.int32),
        np.concatenate([target[unexplained], middle + len(indices)]).astype(np.int32),
    )


def _plan(
    nodes: list[dict[str, Any]], source: Indices, target: Indices, weight: Weights | None
) -> Plan:
    """Lay out the nodes, and return the data for report.js.

    The first `shown` edges are always drawn, and the others only when a member is selected.
    """
    count = len(nodes)
    graph = igraph.Graph(count, zip(source.tolist(), target.tolist(), strict=True))
    order = _by_importance(
        graph, source, target, np.ones(len(source)) if weight is None else weight
    )
    shown = order[: max(_MOST_EDGES, count + count // 2)]
    font = 13 if count <= 60 else 11 if count <= 200 else 10
    longest = sorted(len(node["name"]) for node in nodes)[count * 9 // 10]
    label_width = font * _CHARACTER_WIDTH * min(max(longest + 2, 6), 24 if count <= 60 else 16)
    points = place(graph, graph.subgraph_edges(shown.tolist(), delete_vertices=False), label_width)
    return {
        "nodes": [
            node | {"x": x, "y": y}
            for node, (x, y) in zip(nodes, points.round().tolist(), strict=True)
        ],
        "source": source[order].tolist(),
        "target": target[order].tolist(),
        "weight": None if weight is None else weight[order].tolist(),
        "shown": len(shown),
        "font": font,
        "labelWidth": round(label_width),
        "height": round(float(np.ptp(points[:, 1])) + 130),
    }


def _caption(group: GroupFacts, plan: Plan, members: int, shared: int) -> str:
    weighted = plan["weight"] is not None
    sentences = ["Select a member to see its edges" + " and their weights" * weighted + "."]
    if shared:
        sentences = ["A dot is a member, and a square a node that members share. Select either."]
    if shared < len(group.shared):
        sentences.append(f"The {shared:,} most shared are drawn; a plain edge stands for others.")
    if members < len(group.members):
        sentences.append(f"The {members:,} members of highest degree are drawn.")
    if plan["shown"] < len(plan["source"]):
        sentences.append(
            f"Until you select one, {plan['shown']:,} of the {len(plan['source']):,} edges are "
            f"drawn: a spanning tree and {'the heaviest' if weighted else 'a sample'} of the rest."
        )
    sentences.append(f"A larger dot has a higher degree{'; a thicker edge is heavier' * weighted}.")
    return " ".join(sentences)


def _by_importance(
    graph: igraph.Graph, source: Indices, target: Indices, weight: Weights
) -> NDArray[np.intp]:
    """Order the edges: a spanning tree to keep the drawing connected, then the rest by weight."""
    # Ties are shuffled, or the first members would get all the edges.
    order = np.lexsort((np.random.default_rng(0).random(len(source)), -weight))
    tree = graph.spanning_tree(weights=order.argsort().tolist() or None, return_tree=False)
    in_tree = np.isin(order, tree)
    return np.concatenate([order[in_tree], order[~in_tree]])
