"""A graph small enough to know every answer."""

CLIQUE = ["ann", "bob", "cat", "dan"]
TRIANGLE = ["xia", "yan", "zoe"]


def load_friends(cypher):
    """The clique, the heavier triangle, and a path between them."""
    names = [*CLIQUE, "max", "ned", *TRIANGLE]
    light = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3], [3, 4], [4, 5], [5, 6]]
    edges = [[*pair, 1] for pair in light] + [[6, 7, 10], [7, 8, 10], [6, 8, 10]]
    load(cypher, "Person", names, edges)


def load(cypher, label, names, edges):
    cypher(
        f"""
        UNWIND range(0, size($names) - 1) AS number
        CREATE (node:{label} {{name: $names[number], number: number}})
        WITH collect(node) AS nodes
        UNWIND $edges AS edge
        WITH nodes[edge[0]] AS one, nodes[edge[1]] AS other, edge[2] AS calls
        CREATE (one)-[:KNOWS {{calls: calls}}]->(other)
        """,
        names=names,
        edges=edges,
    )


def labelled(cypher, label):
    return [row["name"] for row in cypher(f"MATCH (n:{label}) RETURN n.name AS name ORDER BY name")]


def everything(cypher):
    return cypher("MATCH (n) RETURN labels(n), properties(n) ORDER BY elementId(n)")
