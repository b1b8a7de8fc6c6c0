import igraph
import networkx

from dcks_neo4j import densest_subgraph, read_graph

PAID = [("ann", "bob", 5), ("bob", "ann", 1), ("bob", "cy", 7), ("cy", "ann", 2), ("cy", "dee", 1)]


def edges_of(graph):
    weights = graph.es["weight"] if graph.is_weighted() else [None] * graph.ecount()
    pairs = (tuple(sorted(graph.vs[edge.tuple]["name"])) for edge in graph.es)
    return dict(zip(pairs, weights, strict=True))


def test_a_graph_keeps_its_names_and_merged_weights():
    copy = read_graph(PAID, weight=3).to_igraph()
    assert not copy.is_directed()
    assert edges_of(copy) == {
        ("ann", "bob"): 6,
        ("bob", "cy"): 7,
        ("ann", "cy"): 2,
        ("cy", "dee"): 1,
    }


def test_an_unweighted_graph_has_no_weights_and_no_nodes_that_were_left_out():
    copy = read_graph([edge[:2] for edge in PAID], exclude="bob").to_igraph()
    assert copy.vs["name"] == ["ann", "cy", "dee"]
    assert edges_of(copy) == {("ann", "cy"): None, ("cy", "dee"): None}


def test_a_group_has_the_users_weights_whatever_was_maximised():
    group = densest_subgraph(PAID, 3, weights=True, discount_hubs=True)
    assert group.to_igraph().vs["name"] == group.nodes
    assert edges_of(group.to_igraph()) == {("ann", "bob"): 6, ("bob", "cy"): 7, ("ann", "cy"): 2}


def test_the_vertices_of_an_igraph_graph_keep_their_names_or_else_their_indices():
    graph = igraph.Graph([(0, 1), (1, 2), (2, 3), (1, 3)])
    assert densest_subgraph(graph, 3).to_igraph().vs["name"] == [1, 2, 3]
    graph.vs["name"] = list("wxyz")
    assert densest_subgraph(graph, 3).to_igraph().vs["name"] == ["x", "y", "z"]


def test_any_object_can_be_a_name():
    group = densest_subgraph(networkx.grid_2d_graph(2, 2), 4, around=(0, 0))
    assert group.to_igraph().vs["name"] == group.nodes == [(0, 0), (0, 1), (1, 0), (1, 1)]
    assert group.to_igraph().ecount() == 4
