"""Small graphs, and ways to look at what a pull or a write did."""

from itertools import combinations

from dcks_neo4j import Projection, Subgraph, project, write_back
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.pull.projection import pull
from tests.cli.support import eventually

PEOPLE = Projection(labels="Person", key="name")
KNOWS_QUERY = "MATCH (a:Person)-[r:KNOWS]->(b:Person) RETURN a AS source, b AS target"


def clique(names):
    return list(combinations(names, 2))


def load(cypher, edges, isolated=""):
    """Make a Person of each name, and a KNOWS of each (source, target) or (source, target, w)."""
    names = dict.fromkeys([*(name for edge in edges for name in edge[:2]), *isolated])
    cypher(
        """
        UNWIND $names AS name CREATE (n:Person {name: name})
        WITH collect(n) AS nodes
        UNWIND $edges AS edge
        WITH edge, nodes[edge[0]] AS a, nodes[edge[1]] AS b
        CREATE (a)-[:KNOWS {w: edge[2]}]->(b)
        """,
        names=list(names),
        edges=_numbered(edges, {name: index for index, name in enumerate(names)}),
    )


def _numbered(edges, place):
    return [[place[source], place[target], *rest] for source, target, *rest in edges]


def edges_of(graph):
    """Each edge's weight, or None, by the identities of its ends."""
    ends = zip(*(graph.nodes.identities(end) for end in (graph.source, graph.target)), strict=True)
    weights = [None] * graph.edge_count if graph.weight is None else graph.weight.tolist()
    return dict(zip(ends, weights, strict=True))


def pulled(driver, **options):
    return project(driver, Projection(**options))


def group(graph, identities):
    """A subgraph of chosen members, as the solver would return it."""
    indices = [graph.nodes.index_of(identity) for identity in identities]
    edges = len(graph.edges_within(indices))
    return Subgraph(
        list(identities), edges, edges, edges, True, 1, "auto", {}, None, graph, indices
    )


def labelled(cypher, label="Ring"):
    rows = cypher("MATCH (n) WHERE $label IN labels(n) RETURN n.name AS name", label=label)
    return "".join(sorted(row["name"] for row in rows))


def results(cypher):
    return [row["r"] for row in cypher("MATCH (r:DcksResult) RETURN r ORDER BY r.label")]


def snapshot(cypher):
    """Everything in the database."""
    return [
        cypher("MATCH (n) RETURN elementId(n) AS id, labels(n), properties(n) ORDER BY id"),
        cypher("MATCH ()-[r]->() RETURN elementId(r) AS id, properties(r) ORDER BY id"),
        cypher("SHOW INDEXES YIELD name RETURN name ORDER BY name"),
    ]


def wait_until_blocked(cypher, count=1):
    """Return once `count` transactions are waiting for locks."""
    blocked = "SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN status"
    eventually(lambda: len(cypher(blocked)) >= count)


class Watched:
    """A runner that passes each statement through `before` on its way to the server."""

    def __init__(self, runner, before):
        self.columns = runner.columns
        self._runner, self._before = runner, before

    def run(self, statement, parameters=None, *, write=False):
        return self._runner.run(self._before(statement) or statement, parameters, write=write)


def watched_pull(driver, projection, before):
    return BoltTransactions(driver, None).read(lambda r: pull(Watched(r, before), projection))


def load_uses(cypher, uses):
    """Link each (name of a Person, id of a Device) by USED."""
    cypher(
        """
        MATCH (person:Person) WITH person, $devices[person.name] AS ids
        UNWIND ids AS id MERGE (device:Device {id: id}) CREATE (person)-[:USED]->(device)
        """,
        devices={name: [device for user, device in uses if user == name] for name, _ in uses},
    )


def write_groups(driver, graph, members, groups="Gang", **options):
    """Write the groups of a text such as "abc de" to :Ring, with group nodes."""
    subgraphs = [group(graph, names) for names in members.split()]
    return write_back(driver, subgraphs, "Ring", groups=groups, **options)


def group_nodes(cypher, label="Gang"):
    """The properties and the `id` of each node with the label, by its number."""
    rows = cypher(f"MATCH (g:{label}) RETURN g {{.*, id: elementId(g)}}")
    return {row["g"]["number"]: row["g"] for row in rows}


def linked(cypher, kind="IN_GROUP"):
    """The names that are linked to each :Gang, by its number."""
    rows = cypher(
        f"MATCH (n)-[:{kind}]->(g:Gang) RETURN g.number AS number, collect(n.name) AS names"
    )
    return {row["number"]: "".join(sorted(row["names"])) for row in rows}
