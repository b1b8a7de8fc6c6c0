"""What is worked out for all groups at once, against one group or one pair at a time."""

import itertools
import random

import networkx as nx
import pytest

from dcks_neo4j.report import memberships
from dcks_neo4j.report.contacts import strongest_contacts
from dcks_neo4j.report.facts import groups
from tests.report.support import answer_of, graph_of


@pytest.fixture(params=range(4))
def case(request, monkeypatch):
    """A random weighted graph, and twelve random groups that overlap."""
    monkeypatch.setattr(memberships, "_EDGES_AT_ONCE", 16)
    dice = random.Random(request.param)
    network = nx.gnm_random_graph(50, 200, seed=request.param)
    nx.set_edge_attributes(network, {edge: dice.randint(0, 9) for edge in network.edges}, "weight")
    graph = graph_of(list(network.edges(data="weight")))
    chosen = [dice.sample(graph.nodes, dice.randint(1, 12)) for _ in range(12)]
    return network, answer_of(graph, chosen, overlap=True)


def test_each_group_has_its_own_edges_degrees_and_cut_nodes(case):
    network, findings = case
    for group in groups(findings):
        part, nodes = network.subgraph(group.subgraph.nodes), [one.node for one in group.members]
        cut = set(nx.articulation_points(part))
        assert {one.node: (one.degree, one.weight, one.cut_node) for one in group.members} == {
            node: (part.degree(node), part.degree(node, "weight"), node in cut) for node in part
        }
        assert {
            (frozenset([nodes[one], nodes[other]]), weight)
            for one, other, weight in zip(*group.edges, strict=True)
        } == {(frozenset(ends), weight) for *ends, weight in part.edges(data="weight")}


@pytest.mark.parametrize("most", [2, 100])
def test_each_group_keeps_its_strongest_contacts(case, most):
    network, findings = case
    sets, every = [set(group.nodes) for group in findings.subgraphs], []
    for (one, left), (other, right) in itertools.combinations(enumerate(sets), 2):
        between = list(nx.edge_boundary(network, left - right, right - left, data="weight"))
        if between or left & right:
            every.append((one, other, len(left & right), len(between), sum(e[2] for e in between)))
    every.sort(key=lambda contact: (-contact[2], -contact[3]))
    of_each = [[contact for contact in every if group in contact[:2]] for group in range(len(sets))]
    contacts = strongest_contacts(memberships.Memberships(findings.graph, findings.subgraphs), most)
    assert list(
        zip(
            contacts.one,
            contacts.other,
            contacts.shared,
            contacts.edges,
            contacts.weight,
            strict=True,
        )
    ) == [contact for contact in every if any(contact in own[:most] for own in of_each)]
    assert contacts.touched.tolist() == list(map(len, of_each))
