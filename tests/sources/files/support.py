from itertools import combinations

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


RING = ["ana", "ben", "cleo", "dev"]
TAIL = [("dev", "eli"), ("eli", "fay"), ("eli", "gus"), ("eli", "hal"), ("hal", "ivy")]
# A ring of four with heavy edges, and a light tail.
PAYMENTS = [(*pair, 5.0) for pair in combinations(RING, 2)] + [(*pair, 1.5) for pair in TAIL]
PAID = {(one, other): amount for one, other, amount in PAYMENTS}


def lines(form, header=None, rows=PAYMENTS):
    """A file with `form` filled in for each row: {0} and {1} are its ends, and {2} its amount."""
    body = [form.format(*row, n=number) for number, row in enumerate(rows, 1)]
    return "\n".join([header, *body] if header else body) + "\n"


def notes(graph):
    return " ".join(graph.notes)
