"""Looks up the members of an answer: what to call them, and how to open them in Neo4j Browser."""

from collections.abc import Sequence
from functools import partial

from ..errors import InputError
from ..model.description import Description, shared_by
from ..model.graph import Graph
from ..model.subgraph import Subgraph, graph_of, indices_of
from .browsing import browser_queries
from .directory import read_cards
from .key_rules import KeyRules
from .naming import Card, tell_apart
from .pull.nodes import DatabaseNodes, middles_of
from .runner import Runner, Transactions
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
        browser_queries(runner, nodes, subgraphs) if nodes.ids else [],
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
