"""Rings and two-sided blocks hidden in real graphs, and how an answer is scored against them."""

import csv
import zipfile
from dataclasses import replace

import numpy as np

from dcks_neo4j import read_graph
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.model.nodes import NumberedNodes

FOUND = 0.7  # the F1 from which a group counts as the hidden one
# Members, the share of their pairs that are joined, and whether they hide among other edges.
RINGS = ((20, 0.5, False), (25, 0.65, True), (30, 0.8, False))
BLOCKS = ("new users", "camouflaged", "existing users")


def read_numbered(path, **options):
    """The graph with its nodes known by index, and the name that the file gives each."""
    graph = read_graph(path, **options)
    names = graph.nodes.identities(range(graph.node_count))
    return replace(graph, nodes=NumberedNodes(graph.node_count)), names


def read_groups(path, names):
    """The true groups, one a line, that have five or more nodes in the graph."""
    index = {name: at for at, name in enumerate(names)}
    lines = path.read_text().splitlines()
    groups = [{index[name] for name in line.split() if name in index} for line in lines]
    return [group for group in groups if len(group) >= 5]


def read_pole(path):
    """The graph, each node's label, and the people who are party to a crime."""
    archive, label, edges = zipfile.ZipFile(path), {}, {}
    for name in (name for name in archive.namelist() if name.endswith(".csv")):
        *_, part, kind, _ = name.split(".")
        rows = list(csv.reader(archive.read(name).decode().splitlines()))[1:]
        if part == "nodes":
            label |= {row[0]: kind for row in rows}
        else:
            edges[kind] = [row[:2] for row in rows]
    index = {node: at for at, node in enumerate(label)}
    ends = np.array([(index[one], index[other]) for each in edges.values() for one, other in each])
    offenders = {index[person] for person, _ in edges["PARTY_TO"]}
    return Graph.from_edges(len(index), *ends.T), np.array(list(label.values())), offenders


def f1(one, other):
    return 2 * len(set(one) & set(other)) / (len(one) + len(other))


def rank_of(hidden, groups):
    """The place, from 1, of the first group that matches; infinite if none does."""
    places = (place for place, group in enumerate(groups, 1) if f1(hidden, group) >= FOUND)
    return next(places, np.inf)


def community_f1(groups, truth):
    scores = [max(f1(group, true) for true in truth) for group in groups[:10]]
    return np.mean(scores) if scores else 0.0


def with_ring(host, ring, seed, heavier=1.0):
    """In a weighted host, the ring's weights are drawn from the host's, times `heavier`."""
    size, share, camouflaged = ring
    random = np.random.default_rng([seed, size])
    members = random.choice(host.node_count, size, replace=False)
    pairs = members[np.column_stack(np.triu_indices(size, 1))]
    edges = pairs[random.random(len(pairs)) < share]
    factors = np.full(len(edges), heavier)
    if camouflaged:
        cover = _camouflage(edges.ravel(), host.degrees, random)
        edges, factors = np.vstack([edges, cover]), np.r_[factors, np.ones(len(cover))]
    weight = None if host.weight is None else random.choice(host.weight, len(edges)) * factors
    return _with_edges(host, 0, edges, weight), members.tolist()


def with_block(host, is_user, kind, seed):
    """Twenty users and twenty new products, 60% joined; after Hooi et al., Fraudar, 2016."""
    random = np.random.default_rng([seed, BLOCKS.index(kind)])
    products, users = host.node_count + np.arange(40).reshape(2, 20)
    if kind == "existing users":
        users = random.choice(np.flatnonzero(is_user), 20, replace=False)
    pairs = np.column_stack([np.repeat(users, 20), np.tile(products, 20)])
    edges = pairs[random.random(len(pairs)) < 0.6]
    if kind == "camouflaged":
        cover = _camouflage(np.repeat(users, 12), host.degrees * ~is_user, random)
        edges = np.vstack([edges, cover])
    return _with_edges(host, 40, edges, None), [*users.tolist(), *products.tolist()]


def _camouflage(members, popularity, random):
    others = random.choice(len(popularity), len(members), p=popularity / popularity.sum())
    return np.column_stack([members, others])


def _with_edges(host, new_nodes, edges, weight):
    return Graph.from_edges(
        host.node_count + new_nodes,
        np.r_[host.source, edges[:, 0]],
        np.r_[host.target, edges[:, 1]],
        None if weight is None else np.r_[host.weight, weight],
    )
