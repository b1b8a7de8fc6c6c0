"""Looks up the members of an answer: what to call them, and whether they are still as pulled."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..description import Description
from ..errors import DatabaseError, InputError
from ..graph import Graph
from ..result import Subgraph, graph_of, indices_of
from .pull.nodes import DatabaseNodes
from .pull.user_query import UserQuery
from .runner import Runner, Transactions
from .statements import Cypher, literal, quote, statement

# Without a key, a node is called by the first of these that it has.
NAME_PROPERTIES = ("name", "title", "username", "email", "id", "key", "uuid", "code")

Pair = frozenset[str]


class StaleProjectionError(DatabaseError):
    """The members changed in the database after they were pulled. Pulling again helps."""

    def __init__(self, change: str) -> None:
        super().__init__(
            f"The graph changed after it was read: {change}. Nothing was written. Run it again."
        )


def nodes_of(subgraphs: Sequence[Subgraph]) -> DatabaseNodes:
    """The projection that all of `subgraphs` were found in."""
    if not subgraphs or not all(isinstance(subgraph, Subgraph) for subgraph in subgraphs):
        raise InputError("Give a Subgraph, or a list of them that is not empty.")
    nodes = graph_of(subgraphs[0]).nodes
    if not isinstance(nodes, DatabaseNodes):
        raise InputError("The subgraph is not from a database. Search what project() returns.")
    if any(graph_of(subgraph).nodes is not nodes for subgraph in subgraphs):
        raise InputError("The subgraphs must all come from one call of project().")
    return nodes


def describe(runner: Runner, subgraphs: Sequence[Subgraph]) -> Description:
    """Name each member, by its index, and give for each group a query for Neo4j Browser."""
    if not subgraphs:
        return Description()
    nodes = nodes_of(subgraphs)
    indices = sorted({index for subgraph in subgraphs for index in indices_of(subgraph)})
    names = nodes.identities(indices)
    if nodes.keys is None:
        names = names_of(runner, names, None)
    queries = [_browser_query(nodes, indices_of(group)) for group in subgraphs] if nodes.ids else []
    named = dict(zip(indices, map(str, names), strict=True))
    return Description(named, {}, queries, [[] for _ in subgraphs])


def connect(graph: Graph, transactions: Transactions) -> Graph:
    """Let the graph look nodes up by their names in the database that it was pulled from."""
    return graph


def names_of(runner: Runner, element_ids: Sequence[str], key: str | None) -> list[str]:
    """Call nodes by `key` or a property like a name, and by element id if they have neither."""
    properties = [key, *NAME_PROPERTIES] if key else NAME_PROPERTIES
    found = _look_up(runner, element_ids, (), properties) if element_ids else {}
    return [one if found.get(one) is None else str(found[one]) for one in element_ids]


def verify(runner: Runner, subgraphs: Sequence[Subgraph]) -> None:
    """Raise `StaleProjectionError` unless each group still exists and is still connected."""
    nodes = nodes_of(subgraphs)
    indices = [index for subgraph in subgraphs for index in indices_of(subgraph)]
    element_ids = nodes.element_ids(indices)
    key = nodes.projection.key
    found = _look_up(runner, element_ids, nodes.projection.labels, [key] if key else [])
    for element_id, identity in zip(element_ids, nodes.identities(indices), strict=True):
        if element_id not in found:
            raise StaleProjectionError(f"the member {identity!r} is no longer in the projection")
        if key and found[element_id] != identity:
            raise StaleProjectionError(f"the member {identity!r} was replaced, or its key changed")
    pairs = _joined_pairs(runner, nodes, element_ids)
    for subgraph in subgraphs:
        if not _is_connected(nodes.element_ids(indices_of(subgraph)), pairs):
            raise StaleProjectionError("the group is no longer connected")
        # Neo4j reuses ids, so without a key its edges are all that shows a node is the same one.
        if not key and not _pulled_pairs(nodes, subgraph) <= pairs:
            raise StaleProjectionError(
                "the group lost an edge, which without --key may mean that a member was replaced"
            )


def _look_up(
    runner: Runner, element_ids: Sequence[str], labels: Iterable[str], properties: Iterable[str]
) -> dict[str, Any]:
    parameters = {"ids": list(element_ids), "labels": list(labels), "properties": list(properties)}
    return {row[0]: row[1] for row in runner.run(statement("members/nodes"), parameters)}


def _joined_pairs(runner: Runner, nodes: DatabaseNodes, element_ids: list[str]) -> set[Pair]:
    projection, parameters = nodes.projection, {"dcksIds": element_ids}
    if projection.query is None:
        rows = runner.run(statement("members/edges", types=projection.types), parameters)
    else:
        rows = UserQuery.prepare(runner, projection).run(runner, "members/query_edges", parameters)
    return {Pair((one, other)) for one, others in rows for other in others if one != other}


def _pulled_pairs(nodes: DatabaseNodes, subgraph: Subgraph) -> set[Pair]:
    graph = graph_of(subgraph)
    edges = graph.edges_within(indices_of(subgraph))
    ends = (nodes.element_ids(end[edges].tolist()) for end in (graph.source, graph.target))
    return set(map(Pair, zip(*ends, strict=True)))


def _is_connected(element_ids: list[str], pairs: set[Pair]) -> bool:
    import igraph

    place = {element_id: index for index, element_id in enumerate(element_ids)}
    edges = [(place[one], place[other]) for one, other in pairs if one in place and other in place]
    return igraph.Graph(len(place), edges).is_connected()


def _browser_query(nodes: DatabaseNodes, indices: Sequence[int]) -> str:
    projection = nodes.projection
    # A key is unique only within the projection, which a query's labels do not pin down.
    by_key = projection.key is not None and projection.query is None
    values = nodes.identities(indices) if by_key else nodes.element_ids(indices)
    return statement(
        "members/browse",
        labels=projection.labels,
        types=projection.types,
        identity=Cypher(f"n.{quote(projection.key or '')}" if by_key else "elementId(n)"),
        values=Cypher(", ".join(map(literal, values))),
    )
