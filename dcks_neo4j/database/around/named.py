"""Finds the nodes that `around` and `exclude` name, before the graph is read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..directory import name_queries, search, values_of
from ..labels import LabelFilter
from ..pull import lookup
from ..pull.ids import Numbers
from ..pull.keys import nodes_among
from ..pull.nodes import DatabaseNodes, nodes_by_id
from ..schema import Schema, Scope
from ..statements import statement
from .reading import NO_NUMBERS, NeedsWholeGraphError, Reader


@dataclass(frozen=True)
class Named:
    given: Numbers
    # The nodes and the middle nodes to leave out.
    excluded: Numbers
    # The element ids of all that a name might mean, so that no later look-up has to scan.
    candidates: tuple[str, ...]


def find_named(reader: Reader, schema: Schema, around: Sequence[Any]) -> Named:
    """Every node that a name might mean is met, so the usual rules then choose among them."""
    scope, exclude = reader.scope, reader.scope.projection.exclude
    names = [*around, *exclude]
    texts = {str(name) for name in names if not len(_numbers(reader, [str(name)]))}
    by_id = _numbers(reader, map(str, names))
    reader.meet(np.r_[by_id, _with_keys(reader, texts)])
    nodes = keyed_nodes(reader, schema, ())
    # What is excluded may also be a middle node, which has neither the labels nor the key.
    of_middles = texts & set(map(str, exclude)) if scope.via is not None else set()
    unknown = texts & {str(name) for name in names if not lookup.by_identity(nodes, name)}
    candidates = _search(reader, scope.labels, unknown) + _search(reader, LabelFilter(), of_middles)
    found = np.r_[by_id, _numbers(reader, candidates)]
    if candidates:
        reader.meet(found)
        nodes = keyed_nodes(reader, schema, candidates)
    given = _resolved(nodes, around)
    if len(given) < len(around):
        raise NeedsWholeGraphError("a node to search around was not found")
    excluded = _resolved(nodes, exclude)
    if scope.via is not None and exclude:
        reader.open_middles(found)
        excluded = np.r_[excluded, _resolved(middle_nodes(reader, candidates), exclude)]
    return Named(np.unique(given), excluded, candidates)


def keyed_nodes(reader: Reader, schema: Schema, candidates: tuple[str, ...]) -> DatabaseNodes:
    """The nodes that were met, with their keys."""
    nodes = nodes_among(reader.runner, reader.scope.projection, schema, reader.ids, reader.met)
    return connected(nodes, reader, candidates)


def middle_nodes(reader: Reader, candidates: tuple[str, ...]) -> DatabaseNodes:
    numbers = np.concatenate([NO_NUMBERS, *(chunk.targets for chunk in reader.links)])
    scope = Scope(reader.scope.projection, reader.scope.database)
    return connected(nodes_by_id(scope, reader.ids, numbers), reader, candidates)


def connected(nodes: DatabaseNodes, reader: Reader, candidates: tuple[str, ...]) -> DatabaseNodes:
    nodes.way_back.read = lambda work: work(reader.runner)
    return replace(nodes, candidates=candidates)


def _resolved(nodes: DatabaseNodes, names: Sequence[Any]) -> Numbers:
    if not len(nodes.numbers):
        return NO_NUMBERS
    nodes.expect(names)
    return nodes.numbers[[index for index in map(nodes.index_of, names) if index is not None]]


def _numbers(reader: Reader, texts: Iterable[str]) -> Numbers:
    """The numbers of those texts that are element ids."""
    numbers = map(reader.ids.number_of, texts)
    return reader.ids.encode([one for one in numbers if one is not None and one < 2**63])


def _with_keys(reader: Reader, texts: set[str]) -> Numbers:
    scope, found = reader.scope, [NO_NUMBERS]
    keys = {query.name for text in texts for query in name_queries(text)}
    values = [value for key in sorted(keys) for value in values_of(key)]
    values = [value for value in values if not isinstance(value, int) or abs(value) < 2**63]
    for rule in scope.key.rules if values else ():
        # One label at a time, because an index belongs to one.
        labels = (rule.label,) if rule.label else scope.labels.cover
        for at in range(len(labels) or 1):
            text = statement("around/with_key", label=labels[at : at + 1], property=rule.property)
            [(ids,)] = reader.runner.run(text, {"values": values})
            found.append(reader.ids.encode(ids))
    return np.concatenate(found)


def _search(reader: Reader, labels: LabelFilter, texts: set[str]) -> tuple[str, ...]:
    if not texts:
        return ()
    return (*search(reader.runner, labels, texts), *lookup.in_details(reader.ids.prefix, texts))
