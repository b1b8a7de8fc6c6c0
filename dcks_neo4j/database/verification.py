"""Checks, before a write, that the groups are still in the database as they were pulled."""

from collections.abc import Sequence
from itertools import combinations

from ..errors import DatabaseError
from ..model.subgraph import Subgraph, graph_of, indices_of
from .directory import read_cards
from .pull.nodes import DatabaseNodes, middles_of
from .pull.user_query import UserQuery
from .runner import Runner
from .statements import statement

Pair = frozenset[str]


class StaleProjectionError(DatabaseError):
    """The members changed in the database after they were pulled. Pulling again helps."""

    def __init__(self, change: str) -> None:
        super().__init__(
            f"The graph changed after it was read: {change}. Nothing was written. Run it again."
        )


def verify_groups(runner: Runner, nodes: DatabaseNodes, subgraphs: Sequence[Subgraph]) -> None:
    indices = [index for subgraph in subgraphs for index in indices_of(subgraph)]
    _verify_members(runner, nodes, indices)
    direct = _direct_pairs(runner, nodes, nodes.element_ids(indices))
    for subgraph in subgraphs:
        pairs = direct | _sharing_pairs(runner, nodes, subgraph)
        if not _is_connected(nodes.element_ids(indices_of(subgraph)), pairs):
            raise StaleProjectionError("the group is no longer connected")
        # Neo4j reuses ids. Without a key, only its edges show that a member is still the same node.
        keyless = None in nodes.keys_of(indices_of(subgraph))
        if keyless and not _pulled_pairs(nodes, subgraph) <= pairs:
            raise StaleProjectionError(
                "the group lost an edge, which without --key may mean that a member was replaced"
            )


def _verify_members(runner: Runner, nodes: DatabaseNodes, indices: list[int]) -> None:
    scope, element_ids = nodes.scope, nodes.element_ids(indices)
    guessed = [kind.guessed for kind in nodes.kinds if kind.guessed]
    cards = read_cards(runner, element_ids, scope.key.properties + guessed, scope.labels)
    for index, element_id, key in zip(indices, element_ids, nodes.keys_of(indices), strict=True):
        card, kind = cards.get(element_id), nodes.kind_of(index)
        if card is None or (kind and kind.label and kind.label not in card.all_labels):
            change = "is no longer in the projection"
        elif key is not None and key != (
            card.properties.get(kind.guessed)
            if kind and kind.guessed
            else scope.key.value(card.all_labels, card.properties)
        ):
            change = "was replaced, or its key changed"
        else:
            continue
        raise StaleProjectionError(f"the member {nodes.identities([index])[0]!r} {change}")


def _direct_pairs(runner: Runner, nodes: DatabaseNodes, element_ids: list[str]) -> set[Pair]:
    scope, parameters = nodes.scope, {"dcksIds": element_ids}
    if scope.projection.query is not None:
        query = UserQuery.prepare(runner, scope.projection)
        rows = query.run(runner, "members/query_edges", parameters)
    elif scope.types is not None:
        rows = runner.run(statement("members/edges", types=scope.types), parameters)
    else:
        return set()
    return {Pair((one, other)) for one, others in rows for other in others if one != other}


def _sharing_pairs(runner: Runner, nodes: DatabaseNodes, subgraph: Subgraph) -> set[Pair]:
    """The pairs that the group's middle nodes would join if they were pulled now."""
    sharing, scope = graph_of(subgraph).sharing, nodes.scope
    if sharing is None:
        return set()
    parameters = {
        "middles": middles_of(sharing).element_ids(list(sharing.within(indices_of(subgraph)))),
        "members": nodes.element_ids(indices_of(subgraph)),
        "most": sharing.max_shared,
    }
    text = statement("members/sharing", labels=scope.labels.pattern, via=scope.via or ())
    rows = runner.run(text, parameters)
    return {Pair(pair) for (members,) in rows for pair in combinations(members, 2)}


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
