"""Finds the nodes that a user may mean: by key or element id here, and by name in the database."""

from bisect import bisect_left
from numbers import Real
from typing import Any

from ..directory import name_queries, read_cards, search, values_of
from ..naming import Card
from ..runner import Runner
from .identities import PulledNodes


def sort_key(key: Any) -> tuple[bool, Any]:
    """A sort key for node keys of mixed types, which puts numbers before text."""
    return isinstance(key, str), key


def by_identity(nodes: PulledNodes, identity: str | Real) -> list[int]:
    """The nodes that have this key or element id."""
    if found := by_key(nodes, identity):
        return found
    return [index for index in nodes.indices_of_elements([str(identity)]) if index is not None]


def by_key(nodes: PulledNodes, identity: str | Real) -> list[int]:
    """The nodes that have this key. Unlike a search for an element id, this scans nothing."""
    text = str(identity)
    for kind in nodes.kinds if nodes.qualified else ():
        key = text.removeprefix(f"{kind.label}:")
        if key != text and (found := _with_key(nodes, key, [kind.indices])):
            return found
    runs = [kind.indices for kind in nodes.kinds] or [range(len(nodes.numbers))]
    return _with_key(nodes, identity, runs)


def _with_key(nodes: PulledNodes, identity: str | Real, runs: list[range]) -> list[int]:
    """Find the nodes with this key, by bisecting each of `runs`: index ranges sorted by key."""

    def order(index: int) -> tuple[bool, Any]:
        return sort_key(nodes.keys_of([index])[0])

    found = []
    for indices in runs:
        if not indices or order(indices[0])[1] is None:
            continue
        for wanted in map(sort_key, values_of(identity)):
            at = bisect_left(indices, wanted, key=order)
            if at < len(indices) and order(indices[at]) == wanted:
                found.append(indices[at])
                break
    return found


def candidates(nodes: PulledNodes, runner: Runner, texts: set[str]) -> dict[int, Card]:
    """The cards, by index, of all nodes that any of the texts might mean."""
    if nodes.candidates is not None:
        element_ids = list(nodes.candidates)
    else:
        prefix = nodes.element_ids([0])[0].rpartition(":")[0] + ":"
        element_ids = search(runner, nodes.scope.labels, texts) + in_details(prefix, texts)
    indices = dict(zip(element_ids, nodes.indices_of_elements(element_ids), strict=True))
    inside = {one: index for one, index in indices.items() if index is not None}
    cards = read_cards(runner, list(inside))
    return dict(sorted((inside[one], card) for one, card in cards.items()))


def in_details(prefix: str, texts: set[str]) -> list[str]:
    """The element ids that details such as "(#12)" give.

    A search lists only some of the nodes that have a very common name, so it may miss these.
    """
    details = (query.detail or "" for text in texts for query in name_queries(text))
    return [f"{prefix}{detail[1:]}" for detail in details if detail.startswith("#")]


def by_name(nodes: PulledNodes, text: str, cards: dict[int, Card]) -> dict[int, Card]:
    """Return those of `cards` that a report would call `text`.

    If there are none, return those that have `text` in an identifying property.
    """

    def shown(index: int, card: Card) -> list[Any]:
        return [nodes.shown(index, card)]

    def identified(index: int, card: Card) -> list[Any]:
        # A node with a key matches only by its readable name. Otherwise a mistyped key could match
        # some other number of the wrong node.
        keyed = nodes.keys_of([index])[0] is not None
        return [card.name] if keyed else [card.properties[one] for one in card.identifying]

    for names in (shown, identified):
        for query in name_queries(text):
            if found := {i: c for i, c in cards.items() if query.fits(c, names(i, c))}:
                return found
    return {}
