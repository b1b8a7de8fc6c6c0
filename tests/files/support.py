TRIANGLE = {("a", "b"), ("b", "c"), ("a", "c")}
WEIGHTED = {("a", "b"): 1.5, ("b", "c"): 2, ("a", "c"): 1250.25}


def names(graph):
    return graph.nodes.identities(range(graph.node_count))


def edges(graph):
    """The pairs of names: a set, or if the graph is weighted a dictionary of their weights."""
    named = names(graph)
    ends = zip(graph.source, graph.target, strict=True)
    pairs = [tuple(sorted((named[one], named[other]))) for one, other in ends]
    return set(pairs) if graph.weight is None else dict(zip(pairs, graph.weight, strict=True))


def cases(**named):
    """Arguments for `parametrize`, so that each case goes by its name."""
    return {"argvalues": named.values(), "ids": named.keys()}
