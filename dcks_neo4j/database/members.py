"""Looks up the members of an answer: what to call them, and how to open them in Neo4j Browser."""

from collections.abc import Sequence
from functools import partial

from ..errors import InputError
from ..model.description import Description, shared_by
from ..model.graph import Graph
from ..model.subgraph import Subgraph, graph_of, indices_of
from .directory import read_cards
from .key_rules import KeyRules
from .naming import Card, tell_apart
from .pull.nodes import DatabaseNodes, middles_of
from .runner import Runner, Transactions
from .statements import Cypher, literal, statement
from .verification import StaleProjectionError, verify_groups

__all__ = ["StaleProjectionError", "connect", "describe", "names_of", "nodes_of", "verify"]


def nodes_of(subgraphs: Sequence[Subgraph]) -> DatabaseNodes:
    """Return the database nodes of the one graph that all of `subgraphs` must come from."""
    if not subgraphs or not all(isinstance(subgraph, Subgraph) for subgraph in subgraphs):
        raise InputError("Give a Subgraph, or a list of them that is not empty.")
    nodes = graph_of(subgraphs[0]).nodes
    if not isinstance(nodes, DatabaseNodes):
        raise InputError("The subgraph is not from a database. Search what project() returns.")
    if any(graph_of(subgraph).nodes is not nodes for subgraph in subgraphs):
        raise InputError("The subgraphs must all come from one call of project().")
    return nodes


def connect(graph: Graph, transactions: Transactions) -> Graph:
    """Let the graph look nodes up by their names in the database that it was pulled from."""
    assert isinstance(graph.nodes, DatabaseNodes)
    graph.nodes.way_back.read = transactions.read
    return graph


def describe(runner: Runner, subgraphs: Sequence[Subgraph]) -> Description:
    """Name the members and what they share, and give each group a query for Neo4j Browser."""
    if not subgraphs:
        return Description()
    nodes, sharing = nodes_of(subgraphs), graph_of(subgraphs[0]).sharing
    indices = sorted({index for subgraph in subgraphs for index in indices_of(subgraph)})
    captions = dict(zip(indices, nodes.read_captions(runner, indices), strict=True))
    return Description(
        {index: caption.name for index, caption in captions.items()},
        {index: caption.label for index, caption in captions.items() if caption.label},
        [_browser_query(nodes, group) for group in subgraphs] if nodes.ids else [],
        shared_by(
            subgraphs, partial(middles_of(sharing).read_captions, runner) if sharing else None
        ),
    )


def names_of(runner: Runner, element_ids: Sequence[str], key: str | None) -> list[str]:
    """Return a distinct name for each node: its `key`, a readable name, or its element id."""
    rules = KeyRules(KeyRules.of(key).rules + KeyRules.parse(key, ()).rules) if key else KeyRules()
    found = read_cards(runner, list(dict.fromkeys(element_ids)), rules.properties)
    cards = [found.get(one) or Card(one, (), {}) for one in dict.fromkeys(element_ids)]
    keys = [rules.value(card.all_labels, card.properties) for card in cards]
    names = [card.name if key is None else str(key) for card, key in zip(cards, keys, strict=True)]
    told = dict(zip(dict.fromkeys(element_ids), tell_apart(cards, names), strict=True))
    return [told[one] for one in element_ids]


def verify(runner: Runner, subgraphs: Sequence[Subgraph]) -> None:
    """Raise `StaleProjectionError` unless each group still exists and is still connected."""
    verify_groups(runner, nodes_of(subgraphs), subgraphs)


def _browser_query(nodes: DatabaseNodes, subgraph: Subgraph) -> str:
    scope, indices, sharing = nodes.scope, indices_of(subgraph), graph_of(subgraph).sharing
    # Match by key only if the projection's labels make it unique. That is not so if keys go by
    # label, or if a query chose the nodes.
    by_key = scope.key and not nodes.kinds and scope.projection.query is None
    values = nodes.identities(indices) if by_key else nodes.element_ids(indices)
    members = statement(
        "members/browse_members",
        labels=scope.labels.pattern,
        identity=scope.key.cypher("n") if by_key else Cypher("elementId(n)"),
        values=_listed(values),
    )
    if sharing is None:
        return statement("members/browse", members=members, types=scope.types or ())
    excluded = middles_of(sharing).element_ids(sharing.excluded)
    text = statement(
        "members/browse_via",
        members=members,
        labels=scope.labels.pattern,
        via=scope.via or (),
        most=Cypher(sharing.max_shared),
        excluded=Cypher(f" AND NOT elementId(b) IN [{_listed(excluded)}]" if excluded else ""),
    )
    if scope.types is None:
        return text
    return f"{text}\nUNION\n{statement('members/browse', members=members, types=scope.types)}"


def _listed(values: Sequence[str | int | float]) -> Cypher:
    return Cypher(", ".join(map(literal, values)))
