"""Checks, before a write, that the groups are still in the database as they were pulled."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations

from ..errors import DatabaseError
from ..model.description import middles_within
from ..model.subgraph import Subgraph, edges_of, graph_of, indices_of
from .directory import read_cards
from .portions import PORTION, read_each
from .pull.nodes import DatabaseNodes, middles_of
from .pull.notation import Interval
from .pull.user_query import UserQuery
from .runner import Runner
from .statements import statement
from .ties import Ties, window_of

Pair = frozenset[str]


class StaleProjectionError(DatabaseError):
    """The members changed in the database after they were pulled. Pulling again helps."""

    def __init__(self, change: str) -> None:
        super().__init__(
            f"The graph changed after it was read: {change}. Nothing was written. Run it again."
        )


def verify_groups(runner: Runner, nodes: DatabaseNodes, subgraphs: Sequence[Subgraph]) -> None:
    indices = dict.fromkeys(index for subgraph in subgraphs for index in indices_of(subgraph))
    _verify_members(runner, nodes, list(indices))
    groups = [set(nodes.element_ids(indices_of(subgraph))) for subgraph in subgraphs]
    is_timed = any(map(window_of, subgraphs))
    joined = (_pairs_in_windows if is_timed else _pairs)(runner, nodes, subgraphs, groups)
    for subgraph, members, pairs in zip(subgraphs, groups, joined, strict=True):
        if not _is_connected(members, pairs):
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


def _pairs(
    runner: Runner, nodes: DatabaseNodes, subgraphs: Sequence[Subgraph], groups: list[set[str]]
) -> Iterator[set[Pair]]:
    """For each group, the pairs of members that are joined now."""
    targets = _direct_targets(runner, nodes, groups)
    for members, shared in zip(groups, _sharers(runner, nodes, subgraphs), strict=True):
        pairs = {Pair((one, other)) for one in members for other in targets[one] & members}
        yield pairs | _sharing_pairs(some & members for some in shared)


def _pairs_in_windows(
    runner: Runner, nodes: DatabaseNodes, subgraphs: Sequence[Subgraph], groups: list[set[str]]
) -> Iterator[set[Pair]]:
    """For each group, the pairs of members that are joined now within its period or window."""
    read = partial(Ties.read, runner, nodes, subgraphs[0], set[str]().union(*groups))
    middles = _middles(subgraphs)
    direct = None if nodes.scope.types is None else read()
    links = read(set[str]().union(*middles)) if any(middles) else None
    for subgraph, members, shared in zip(subgraphs, groups, middles, strict=True):
        window, sharers = window_of(subgraph) or Interval(None, None), defaultdict(set)
        for member, middle in links.pairs(members, set(shared), window) if links else ():
            sharers[middle].add(member)
        pairs = set(map(Pair, direct.pairs(members, members, window) if direct else ()))
        yield pairs | _sharing_pairs(sharers.values())


def _sharing_pairs(sharers: Iterable[set[str]]) -> set[Pair]:
    return {Pair(pair) for some in sharers for pair in combinations(some, 2)}


def _middles(subgraphs: Sequence[Subgraph]) -> list[list[str]]:
    """For each group, the element ids of the middle nodes that joined its members."""
    sharing = graph_of(subgraphs[0]).sharing
    if sharing is None:
        return [[] for _ in subgraphs]
    within = middles_within(sharing, subgraphs)
    return [middles_of(sharing).element_ids(list(middles)) for middles in within]


def _direct_targets(
    runner: Runner, nodes: DatabaseNodes, groups: list[set[str]]
) -> defaultdict[str, set[str]]:
    """For each member, the other members of its groups that it has a relationship to now."""
    scope, targets = nodes.scope, defaultdict[str, set[str]](set)
    if scope.projection.query is not None:
        # The query may read the whole graph, so it runs only once.
        query, everyone = UserQuery.prepare(runner, scope.projection), set[str]().union(*groups)
        answers = iter([query.run(runner, "members/query_edges", {"dcksIds": list(everyone)})])
    elif scope.types is not None:
        text = statement("members/edges", types=scope.types)
        answers = (runner.run(text, {"dcksIds": some}) for some in _in_whole_groups(groups))
    else:
        return targets
    for rows in answers:
        for source, others in rows:
            targets[source].update(other for other in others if other != source)
    return targets


def _in_whole_groups(groups: list[set[str]]) -> Iterator[list[str]]:
    """Split the members into portions, without splitting a group."""
    portion: set[str] = set()
    for members in groups:
        portion |= members
        if len(portion) >= PORTION:
            yield list(portion)
            portion = set()
    if portion:
        yield list(portion)


def _sharers(
    runner: Runner, nodes: DatabaseNodes, subgraphs: Sequence[Subgraph]
) -> list[list[set[str]]]:
    """For each group, the nodes that each of its middle nodes would join if it were pulled now."""
    sharing, scope = graph_of(subgraphs[0]).sharing, nodes.scope
    if sharing is None:
        return [[] for _ in subgraphs]
    groups = _middles(subgraphs)
    text = statement("members/sharing", labels=scope.labels.pattern, via=scope.via or ())
    rows = read_each(runner, text, set[str]().union(*groups), most=sharing.max_shared)
    joined = {middle: set(members) for middle, members in rows}
    return [[joined[middle] for middle in middles if middle in joined] for middles in groups]


def _pulled_pairs(nodes: DatabaseNodes, subgraph: Subgraph) -> set[Pair]:
    edges = edges_of(subgraph)
    ends = (nodes.element_ids(end.tolist()) for end in (edges.source, edges.target))
    return set(map(Pair, zip(*ends, strict=True)))


def _is_connected(element_ids: set[str], pairs: set[Pair]) -> bool:
    import igraph

    place = {element_id: index for index, element_id in enumerate(element_ids)}
    edges = [(place[one], place[other]) for one, other in pairs]
    return igraph.Graph(len(place), edges).is_connected()
