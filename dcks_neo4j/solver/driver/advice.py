"""Notes on an answer: why it is short, and when another question would serve better."""

import numpy as np

from ...model.graph import Graph
from ...model.subgraph import Subgraph, indices_of
from ...options import Search
from ..groups.chance import Chance

_HUB_FACTOR = 3  # times the mean degree
_HUBS_INSIDE_SHARE = 0.35
_HANGING_SHARE = 0.25  # of the links of an average member


def notes_on(graph: Graph, search: Search, groups: list[Subgraph]) -> list[str]:
    if search.around:
        return _on_own_group(graph, search, groups[0])
    notes = [_why_fewer(search, len(groups))] if len(groups) < search.group_count else []
    if search.include:
        return notes + _on_hanging_nodes(graph, search, groups[0])
    if groups and not search.discounted and _is_mostly_hubs(graph, groups[0]):
        notes.append(
            "The first group is mostly hubs: busy nodes, whose edges mainly lead elsewhere. To "
            "find groups that keep to themselves, such as rings, use --discount-hubs."
        )
    return notes


def _why_fewer(search: Search, found: int) -> str:
    if search.size_range is None:
        return (
            f"Found {found} of the {search.group_count} groups asked for: what is left of the "
            f"graph has no {search.k} connected nodes."
        )
    sizes = "{:,} to {:,} nodes".format(*search.size_range)
    if found:
        stand = "group stands" if found == 1 else "groups stand"
        return f"Only {found} {stand} out. Chance explains any other of {sizes} that was found."
    return (
        f"No group of {sizes} was found that stands out: chance explains each, given its members' "
        "degrees. Give -k another range, or one size to get its densest group all the same."
    )


def _is_mostly_hubs(graph: Graph, group: Subgraph) -> bool:
    mean = 2 * graph.edge_count / max(int(np.count_nonzero(graph.degrees)), 1)
    busy = np.median(graph.degrees[indices_of(group)]) > _HUB_FACTOR * mean
    return bool(busy) and len(group.nodes) > 2 and group.inside_share < _HUBS_INSIDE_SHARE


def _on_hanging_nodes(graph: Graph, search: Search, group: Subgraph) -> list[str]:
    edges = graph.edges_within(indices_of(group))
    ends = np.concatenate([graph.source[edges], graph.target[edges]])
    usual = len(ends) / len(group.nodes)
    links = {node: int((ends == node).sum()) for node in graph.find(search.include, "include")}
    hanging = [node for node, count in links.items() if _hangs_on(count, usual)]
    return [
        f"{name!r} only hangs on to this group, by {links[node]} of its edges; an average member "
        f"has {usual:.0f} inside. To find the group that it belongs to, use --around."
        for node, name in zip(hanging, graph.names(hanging), strict=True)
    ]


def _hangs_on(links: int, usual: float) -> bool:
    return links <= _HANGING_SHARE * usual or (links == 1 and usual >= 2.5)


def _on_own_group(graph: Graph, search: Search, group: Subgraph) -> list[str]:
    notes = []
    if search.top not in (None, 1):
        notes.append("--around gives one group, so --top has no effect.")
    if not Chance(graph).standing(np.array(indices_of(group), np.int32)).beyond_chance:
        notes.append("This group does not stand out: chance could explain it, given the degrees.")
    return notes
