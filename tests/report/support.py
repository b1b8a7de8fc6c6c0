"""Findings made by hand, so that the reports are tested apart from the solver."""

from dataclasses import replace
from itertools import pairwise
from types import SimpleNamespace

import numpy as np

from dcks_neo4j.model import subgraph as result
from dcks_neo4j.model.description import Description, describe_in_memory
from dcks_neo4j.model.findings import Findings
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.model.sharing import Caption, Links
from dcks_neo4j.model.subgraph import Subgraph
from dcks_neo4j.model.write_summary import GroupChange, WriteSummary
from dcks_neo4j.options import Search
from dcks_neo4j.sources.rules.middle_nodes import collapse

# Two triangles that share cy.
BOW_TIE = [
    *[("al", "bo", 1.5), ("al", "cy", 2), ("bo", "cy", 3)],
    *[("cy", "di", 4), ("cy", "ed", 5), ("di", "ed", 6)],
]


class Names(list):
    def identities(self, indices):
        return [self[index] for index in indices]

    index_of = list.index


def graph_of(edges, weighted=True):
    source, target, weight = zip(*edges, strict=True)
    nodes = Names(sorted({*source, *target}))
    index = {name: at for at, name in enumerate(nodes)}
    ends = (np.array([index[name] for name in names]) for names in (source, target))
    weights = np.array(weight, dtype=float) if weighted else None
    return Graph.from_edges(len(nodes), *ends, weights, nodes=nodes)


def group_of(graph, names=None, *, rank=1, slack=0.0):
    """The group of these names, or of all nodes, with a bound that is `slack` above its weight."""
    indices = list(map(graph.nodes.index_of, names)) if names else list(range(graph.node_count))
    edges = graph.edges_within(indices)
    weight = len(edges) if graph.weight is None else float(graph.weight[edges].sum())
    return Subgraph(
        nodes=graph.nodes.identities(indices),
        edge_count=len(edges),
        weight=weight,
        upper_bound=weight + slack,
        optimal=not slack,
        rank=rank,
        method="auto",
        scores={"alg1": weight / 2, "alg3": weight},
        guarantee=7.5,
        _graph=graph,
        _indices=indices,
    )


def findings_of(*groups, labels=(), browser_queries=(), **more):
    told = describe_in_memory(groups)
    told = replace(told, labels=dict(labels), browser_queries=list(browser_queries))
    return Findings(result.graph_of(groups[0]), list(groups), told, {"total": 0.25}, **more)


def nothing(**more):
    """A search at free sizes that found no group."""
    return Findings(graph_of(BOW_TIE), [], Description(), search=Search(), **more)


def sharing():
    """al, bo and cy share a phone, cy and di a card, and di pays ed. Everyone shares "unknown"."""
    direct = graph_of([*((name, name, 1) for name in ("al", "bo", "cy")), ("di", "ed", 1)])
    middles = [Caption("Phone", "555"), Caption("Card", "visa-1"), Caption("Phone", "unknown")]
    links = Links.of(
        np.array([0, 1, 2, 2, 3, 0, 1, 2, 3, 4]),
        np.repeat([0, 1, 2], [3, 2, 5]),
        SimpleNamespace(captions=lambda indices: [middles[index] for index in indices]),
    )
    graph = collapse(5, direct.nodes, links, max_shared=4, direct=direct)
    return findings_of(group_of(graph), notes=list(graph.notes))


def answer_of(graph, groups, **options):
    """These lists of names as the groups, in order, that a search for every group found."""
    search = Search(top="all", **options)
    found = (group_of(graph, names, rank=rank) for rank, names in enumerate(groups, 1))
    found = (replace(one, surprise=100.0 / one.rank, _search=search) for one in found)
    return findings_of(*found, search=search)


def overlapping():
    """Groups 1 and 2 share cy, and al pays di. Group 3 pays group 2 twice. Group 4 is alone."""
    more = [("al", "di", 7), ("ed", "fay", 10), ("di", "gus", 20), ("fay", "gus", 1)]
    graph = graph_of([*BOW_TIE, *more, ("Zo\xeb", "yan", 1), ("yan", "out", 1)])
    groups = [["al", "bo", "cy"], ["cy", "di", "ed"], ["fay", "gus"], ["Zo\xeb", "yan"]]
    return answer_of(graph, groups, overlap=True)


def chains(count, name="m{}-{}"):
    """Paths of 2 to 8 nodes. Each three are linked in a row, and one node is in no group."""
    groups = [[name.format(rank, at) for at in range(2 + rank % 7)] for rank in range(1, count + 1)]
    edges = [(*pair, 1) for group in groups for pair in pairwise(group)]
    edges += [(groups[at - 1][0], groups[at][0], 1) for at in range(count) if at % 3]
    return answer_of(graph_of([*edges, (groups[0][0], "out", 1)], weighted=False), groups)


def stable_write():
    """The first group is no. 7, which changed, the second is new, and no. 3 is gone."""
    graph = graph_of(BOW_TIE)
    changes = [
        GroupChange(7, 1, "changed", ["al"], ["zed"]),
        GroupChange(8, 2, "new", ["di", "ed"], []),
        GroupChange(3, None, "gone", [], ["yan"]),
    ]
    written = WriteSummary("Ring", "r", 5, ["al", "di", "ed"], ["yan", "zed"], False, True, changes)
    found = group_of(graph, ["al", "bo", "cy"]), group_of(graph, ["di", "ed"], rank=2)
    return findings_of(*found, written=written)


def discounted(**more):
    group = replace(group_of(graph_of(BOW_TIE)), objective="discounted", _objective_value=0.75)
    return findings_of(replace(group, upper_bound=1.0, optimal=False), **more)


def hubs():
    """Two joined hubs with 20 leaves each: chance gives their one pair 441 / 82 edges."""
    leaves = [(hub, f"{hub}{at}", 1) for hub in "ab" for at in range(20)]
    return findings_of(group_of(graph_of([("a", "b", 1), *leaves], weighted=False), ["a", "b"]))


def bow_tie(slack=0.0, **more):
    return findings_of(group_of(graph_of(BOW_TIE), slack=slack), **more)


def star_of(names, **more):
    return findings_of(group_of(graph_of([("hub", name, 1) for name in names])), **more)


def profile():
    """Densities 2, 3, 2.8 and 2.67 at k = 3 to 6: a clique of four with a tail."""
    pairs = ["ab", "ac", "ad", "bc", "bd", "cd", "de", "ef"]
    graph = graph_of([(*pair, 1) for pair in pairs], weighted=False)
    return findings_of(*(group_of(graph, "abcdef"[:k], slack=k == 6) for k in range(3, 7)))
