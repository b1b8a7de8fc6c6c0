"""Made-up graphs and tables with a known answer, for the benchmarks and the tests."""

import random

import igraph
import numpy as np

from dcks_neo4j import read_graph
from dcks_neo4j.model.graph import Graph

IDENTIFIERS = ("device", "phone", "address", "card")


def ring_with_victims(seed, size, victims, edges=50_000, pays=1):
    """A full ring beside a sparse random graph. Each victim pays so many members, and nobody else.

    The nodes are shuffled, so that no search can gain from their order.
    """
    rng, host = np.random.default_rng([seed, size, victims]), edges // 2
    payers = host + size + np.arange(size * victims)
    paid = [host + (np.arange(size * victims) + step) % size for step in range(pays)]
    ends = np.vstack(
        [
            rng.integers(0, host, (edges, 2)),
            host + np.column_stack(np.triu_indices(size, 1)),
            *(np.column_stack([payers, members]) for members in paid),
        ]
    )
    name = rng.permutation(host + size + len(payers))
    return Graph.from_edges(len(name), *name[ends].T), sorted(name[host : host + size].tolist())


def ring_among_crowds(seed, size, people=10_000):
    """People with four identifiers of their own, but for households, crowds and one ring.

    Households of 2 to 4 share an address, and half of them a device. A crowd is 10 to 40 strangers
    on one device. The ring draws each identifier from two values.
    """
    rng = np.random.default_rng([seed, size])
    table = {name: np.arange(people) for name in IDENTIFIERS}
    order = iter(rng.permutation(people).tolist())
    for _ in range(people // 20):
        household = [next(order) for _ in range(rng.integers(2, 5))]
        for name in ("address", "device") if rng.random() < 0.5 else ("address",):
            table[name][household] = household[0]
    ring = [next(order) for _ in range(size)]
    others = np.setdiff1d(np.arange(people), ring)
    for crowd in range(people // 500):
        strangers = rng.choice(others, rng.integers(10, 41), replace=False)
        table["device"][strangers] = people + crowd
    for name in IDENTIFIERS:
        table[name][ring] = 2 * people + rng.integers(0, 2, size)
    return sharing(table), sorted(ring)


def random_table(seed, values, people=10_000):
    rng = np.random.default_rng([seed, values])
    return sharing({name: rng.integers(0, values, people) for name in IDENTIFIERS[:3]})


def sharing(table, **options):
    """The graph of a table's rows, numbered from 0, that have the same value in a column."""
    import pyarrow

    rows = np.arange(len(next(iter(table.values()))))
    columns = pyarrow.table({"row": rows, **table})
    return read_graph(columns, source="row", via=list(table), **options)


def rewired(graph, seed):
    """A simple graph with the same degrees, and nothing else in common."""
    random.seed(seed)
    copy = igraph.Graph(graph.node_count, np.column_stack([graph.source, graph.target]).tolist())
    copy.rewire(10 * graph.edge_count)
    return Graph.from_edges(graph.node_count, *np.array(copy.get_edgelist()).T)


def planted_partition(mixing, degree, seed=0):
    """Sixty communities of 15 to 80 nodes. A share `mixing` of the edges ignores them."""
    rng = np.random.default_rng([seed, degree])
    sizes = rng.integers(15, 81, 60)
    firsts, count = sizes.cumsum() - sizes, int(sizes.sum())
    activity = rng.pareto(3, count) + 1
    source = rng.choice(count, count * degree // 2, p=activity / activity.sum())
    home = np.repeat(np.arange(len(sizes)), sizes)[source]
    target = firsts[home] + rng.integers(0, sizes[home])
    target = np.where(rng.random(len(source)) < mixing, rng.permutation(source), target)
    truth = [set(range(first, first + size)) for first, size in zip(firsts, sizes, strict=True)]
    return Graph.from_edges(count, source, target), truth


def planted_overlap(seed, nodes=3000, in_two=0.5, share=0.5):
    """Groups of 10 to 40 with a share of their pairs joined, and two random edges for each node."""
    rng = np.random.default_rng(seed)
    places = rng.permutation(np.r_[np.arange(nodes), np.arange(int(in_two * nodes))])
    cuts = rng.integers(10, 41, len(places) // 10).cumsum()
    groups = [np.unique(each) for each in np.split(places, cuts[cuts <= len(places) - 10])]
    noise = np.column_stack([np.arange(nodes).repeat(2), rng.integers(0, nodes, 2 * nodes)])
    ends = np.vstack([noise, *(_joined(group, share, rng) for group in groups)])
    return Graph.from_edges(nodes, *ends.T), [group.tolist() for group in groups]


def many_planted(nodes, edges, count, seed=0):
    """Disjoint groups of 10 to 40 with half their pairs joined. The other edges are random."""
    rng = np.random.default_rng(seed)
    cuts = rng.integers(10, 41, count).cumsum()
    groups = np.split(rng.permutation(nodes), cuts)[:count]
    inside = np.vstack([_joined(group, 0.5, rng) for group in groups])
    ends = np.vstack([inside, rng.integers(0, nodes, (edges - len(inside), 2))])
    return Graph.from_edges(nodes, *ends.T), [group.tolist() for group in groups]


def _joined(group, share, rng):
    pairs = group[np.column_stack(np.triu_indices(len(group), 1))]
    return pairs[rng.random(len(pairs)) < share]
