"""Notes on an answer: why it is short, and when another question would serve better."""

import numpy as np

from ...model.graph import Graph
from ...model.subgraph import Groups, Subgraph, graph_of, indices_of
from ...options import Search

_HUB_FACTOR = 3  # times the mean degree
_HUBS_INSIDE_SHARE = 0.35
_HANGING_SHARE = 0.25  # of the links of an average member


def advice_on(graph: Graph, search: Search, groups: Groups) -> list[str]:
    if search.around:
        return _on_own_group(search, groups[0])
    short = 0 < len(groups) < search.group_count and groups.complete and not search.every_group
    notes = [_why_fewer(search, len(groups))] if short else []
    if search.include:
        return notes + _on_hanging_nodes(graph, search, groups[0])
    if groups and not search.discounted and _is_mostly_hubs(graph, groups[0]):
        notes.append(
            "The first group is mostly hubs: busy nodes, whose edges mainly lead elsewhere. To "
            "find groups that keep to themselves, such as rings, use --discount-hubs."
        )
    return notes


def advice_on_sizes(missing: list[int]) -> list[str]:
    listed = ", ".join(map(str, missing))
    return [f"No connected group was found for k = {listed}."] if missing else []


def _why_fewer(search: Search, found: int) -> str:
    if search.size_range is None:
        return (
            f"Found {found} of the {search.group_count} groups asked for: what is left of the "
            f"graph has no {search.k} connected nodes."
        )
    if search.min_surprise:
        have = "group has" if found == 1 else "groups have"
        return f"Only {found} {have} a surprise above {search.min_surprise:g}."
    stand = "group stands" if found == 1 else "groups stand"
    sizes = "{:,} to {:,} nodes".format(*search.size_range)
    return f"Only {found} {stand} out. Chance explains any other of {sizes} that was found."


def _is_mostly_hubs(graph: Graph, group: Subgraph) -> bool:
    mean = 2 * graph.whole_edge_count / max(int(np.count_nonzero(graph.degrees)), 1)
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


def _on_own_group(search: Search, group: Subgraph) -> list[str]:
    notes = []
    if search.top not in (None, 1):
        notes.append("--around gives one group, so --top has no effect.")
    if group.surprise <= 0:
        notes.append("This group does not stand out: chance could explain it, given the degrees.")
    elif group.surprise <= search.min_surprise:
        notes.append(
            "This group's surprise is under --min-surprise, but --around always gives one."
        )
    elif group.edge_count <= len(group.nodes) and graph_of(group).sharing is None:
        notes.append(
            "This group does not stand out: it is a tree or one cycle, so it is not dense."
        )
    return notes
