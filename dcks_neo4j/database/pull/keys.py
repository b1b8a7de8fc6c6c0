"""Reads the nodes' keys, and checks that they are unique, at least within each label."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...options import Projection
from ..directory import read_cards
from ..key_rules import KeyRules
from ..naming import telling_labels
from ..runner import Runner
from ..schema import Schema, Scope
from .identities import Keys, Kind
from .ids import Ids, Numbers
from .nodes import DatabaseNodes, compact, key_order, nodes_by_id, plain_type
from .per_node import for_nodes
from .positions import Positions

_GUESSES = 3


@dataclass(frozen=True)
class FoundKeys:
    """The numbers and keys of nodes, sorted by key. `lacking` has the nodes without a key."""

    numbers: Numbers
    keys: Keys
    lacking: Numbers

    @classmethod
    def read(cls, name: str | None, ids: Ids, chunks: Iterable[Sequence[Any]]) -> "FoundKeys":
        """Take chunks of ids and keys, as pull/key.cypher gives them."""
        nothing = np.empty(0, np.int64)
        all_numbers, all_keys, lacking, unfit = [nothing], [], [nothing], []
        for chunk_ids, keys in chunks:
            numbers = ids.encode(chunk_ids)
            assert len(keys) == len(numbers), "a key for each node"
            if not set(map(type, keys)) <= {str, int, float}:
                lacking.append(numbers[[i for i, key in enumerate(keys) if key is True]])
                unfit += [(numbers[i], key) for i, key in enumerate(keys) if isinstance(key, list)]
                good = [i for i, key in enumerate(keys) if not isinstance(key, bool | list)]
                numbers, keys = numbers[good], [keys[i] for i in good]
            if keys:
                all_numbers.append(numbers)
                all_keys.append(compact(keys))
        if unfit:
            number, (value_type,) = unfit[0]
            [example] = ids.element_ids(np.array([number]))
            raise _unusable(name, len(unfit), f"{example}, which has a {plain_type(value_type)}")
        if len({keys.dtype for keys in all_keys}) > 1:
            all_keys = [keys.astype(object) for keys in all_keys]
        # A scan under concurrent writes can repeat a node, which is not a duplicate key.
        numbers, keys = np.concatenate(all_numbers), np.concatenate(all_keys or [np.empty(0)])
        if not (numbers[1:] > numbers[:-1]).all():  # they usually ascend, and moving text is slow
            numbers, first = np.unique(numbers, return_index=True)
            keys = keys[first]
        order = key_order(keys)
        return cls(numbers[order], keys[order], np.unique(np.concatenate(lacking)))

    @property
    def repeats(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.keys[1:] == self.keys[:-1])

    @property
    def name_every_node(self) -> bool:
        return not len(self.lacking) and not len(self.repeats)

    def among(self, numbers: Numbers) -> "FoundKeys":
        positions = Positions(numbers)
        kept, lacking = positions.of(self.numbers) >= 0, positions.of(self.lacking) >= 0
        return FoundKeys(self.numbers[kept], self.keys[kept], self.lacking[lacking])


def nodes_among(
    runner: Runner, projection: Projection, schema: Schema, ids: Ids, numbers: Numbers
) -> DatabaseNodes:
    """The nodes with these numbers, and their keys if the projection has one."""
    scope = schema.resolve(projection)
    if not scope.key:
        return nodes_by_id(scope, ids, numbers)
    return nodes_by_key(runner, schema, scope, ids, _key_chunks(runner, scope.key, ids, numbers))


def nodes_by_key(
    runner: Runner, schema: Schema, scope: Scope, ids: Ids, chunks: Iterable[Sequence[Any]]
) -> DatabaseNodes:
    """Build the nodes from chunks of ids and keys.

    If some keys are missing or repeated, the nodes' labels are read too, and the keys are checked
    label by label.
    """
    name = scope.projection.key
    found = FoundKeys.read(name, ids, chunks)
    if found.name_every_node:
        return DatabaseNodes(scope, ids, found.numbers, found.keys)
    by_label = _by_label(runner, schema, ids, np.concatenate([found.numbers, found.lacking]))
    parts = {label: found.among(numbers) for label, numbers in sorted(by_label.items())}
    for label, part in parts.items():
        if len(part.numbers) or not len(found.numbers):
            _require_keys(runner, name, ids, label, part)
    guesses: dict[str, str | None] = {}
    for label, part in parts.items():
        if not len(part.numbers):
            guesses[label], parts[label] = _guess(runner, ids, part.lacking)
    return _joined(DatabaseNodes(scope, ids, found.numbers[:0], found.keys[:0]), parts, guesses)


def _key_chunks(
    runner: Runner, key: KeyRules, ids: Ids, numbers: Numbers
) -> Iterator[Sequence[Any]]:
    return for_nodes(runner, "pull/keys", ids, numbers, key=key.checked_cypher())


def _by_label(runner: Runner, schema: Schema, ids: Ids, numbers: Numbers) -> dict[str, Numbers]:
    """Group the nodes by label.

    A node with several goes under the commonest of them, so that one with both Person and Employee
    counts as a Person.
    """
    pieces, sizes = defaultdict(list), Counter[str]()
    for labels, some in for_nodes(runner, "pull/labels", ids, numbers):
        telling = telling_labels(labels, schema.written_labels)
        pieces[telling].append(ids.encode(some))
        sizes.update(dict.fromkeys(telling, len(some)))
    # Ignore a label such as Entity that every node has in addition to a more specific one.
    universal = set(sizes).intersection(*pieces)
    if any(set(labels) == universal for labels in pieces):
        universal = set()
    kinds: dict[str, list[Numbers]] = defaultdict(list)
    for labels, arrays in pieces.items():
        own = [label for label in labels if label not in universal]
        kinds[max(own, key=sizes.__getitem__, default="")] += arrays
    return {label: np.concatenate(arrays) for label, arrays in kinds.items()}


def _require_keys(runner: Runner, name: str | None, ids: Ids, label: str, part: FoundKeys) -> None:
    within = f" with the label {label!r}" if label else ""
    if len(part.lacking):
        [example] = ids.element_ids(part.lacking[:1])
        card = read_cards(runner, [example]).get(example)
        called = f" (it is {card.name!r})" if card and card.name != example else ""
        raise _unusable(name, len(part.lacking), f"{example}, which has none{called}")
    if len(repeats := part.repeats):
        twins = slice(repeats[0], repeats[0] + 2)
        key, (one, other) = part.keys[twins].tolist()[0], ids.element_ids(part.numbers[twins])
        raise InputError(
            f"The key {name!r} is not unique: {len(repeats):,} of the nodes{within} repeat "
            f"another's, such as {key!r} on both {one} and {other}. Correct them, choose another "
            "key, or leave --key out: nodes of one name are then told apart."
        )


def _unusable(name: str | None, count: int, example: str) -> InputError:
    return InputError(
        f"The key {name!r} is missing, or is neither text nor a number, on {count:,} of the nodes, "
        f"such as {example}. Correct them, leave them out of the projection, or choose another key."
    )


def _guess(runner: Runner, ids: Ids, numbers: Numbers) -> tuple[str | None, FoundKeys]:
    """Look for a property that can serve as the key of nodes that lack the given one.

    Returns its name and its values, or None and keys that are all None.
    """
    numbers = numbers[ids.order(numbers)]
    for card in read_cards(runner, ids.element_ids(numbers[:1])).values():
        for name in card.identifying[:_GUESSES]:
            try:
                chunks = list(_key_chunks(runner, KeyRules.of(name), ids, numbers))
                found = FoundKeys.read(name, ids, chunks)
            except InputError:
                continue
            if found.name_every_node:
                return name, found
    return None, FoundKeys(numbers, np.full(len(numbers), None), numbers[:0])


def _joined(
    empty: DatabaseNodes, parts: dict[str, FoundKeys], guesses: dict[str, str | None]
) -> DatabaseNodes:
    kinds, start = [], 0
    for label, part in parts.items():
        kinds.append(Kind(label, range(start, start + len(part.numbers)), guesses.get(label)))
        start += len(part.numbers)
    numbers = np.concatenate([empty.numbers, *(part.numbers for part in parts.values())])
    keys = np.concatenate([np.empty(0, object), *(p.keys.astype(object) for p in parts.values())])
    given = [key for key in keys if key is not None]
    qualified = len(set(given)) < len(given)
    nodes = replace(empty, numbers=numbers, keys=keys, kinds=tuple(kinds), qualified=qualified)
    return replace(nodes, notes=tuple(_notes(nodes, guesses)))


def _notes(nodes: DatabaseNodes, guesses: dict[str, str | None]) -> Iterator[str]:
    if guesses:
        instead = ", ".join(
            f"{label or 'nodes without a label'} by {repr(name) if name else 'element id'}"
            for label, name in guesses.items()
        )
        yield (
            f"Not every label has the key {nodes.projection.key!r}, so these go by something else: "
            f"{instead}. To choose, list Label.property for each in --key, with commas between."
        )
    if nodes.qualified:
        keyed = (kind.indices[0] for kind in nodes.kinds if kind.indices)
        example = next(i for i in keyed if nodes.keys_of([i]) != [None])
        yield (
            "Keys repeat across labels, so a node's full key has its label, as in "
            f"{nodes.identities([example])[0]!r}."
        )
