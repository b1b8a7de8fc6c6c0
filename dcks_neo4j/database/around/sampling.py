"""Draws nodes at random, from which the figures of the whole graph are estimated."""

from typing import NamedTuple

import numpy as np

from ..pull.ids import Numbers
from ..pull.relationships import Selection
from ..statements import statement
from .reading import NeedsWholeGraphError, Reader

_NODES = 500
_MOST_TRIES = 20_000
_RELATIONSHIPS = 5000
# Fewer nodes than this say too little of the rest.
FEWEST = 30
_HUB_FACTOR = 100  # times the relationships of the median node


class NodeSample(NamedTuple):
    numbers: Numbers
    # Estimates of the projection's nodes, and of the ends of relationships at them.
    node_count: int
    ends: float


def draw(reader: Reader, selection: Selection) -> NodeSample:
    """The same nodes each time, as long as the database does not change. Hubs are passed over."""
    drawn, counts = _of_the_kind(reader, selection), selection.at_most
    numbers = reader.meet(drawn)
    if len(numbers) < FEWEST:
        raise NeedsWholeGraphError("its labels select too few nodes for a sample")
    share, relationships = len(numbers) / len(drawn), reader.counts_of(numbers)
    numbers = numbers[relationships <= _HUB_FACTOR * max(np.median(relationships), 1)]
    affordable = int((reader.counts_of(numbers).cumsum() <= _RELATIONSHIPS).sum())
    ends = share * (counts.leaving + counts.arriving)
    return NodeSample(numbers[: max(affordable, 2 * FEWEST)], round(share * counts.nodes), ends)


def _of_the_kind(reader: Reader, selection: Selection) -> Numbers:
    """Guess ids, which needs no scan. Deletions leave gaps, so some ids exceed the node count."""
    random, kind = np.random.default_rng(0), reader.scope.labels.cover
    ids, nodes = 2 * selection.everything.nodes, max(selection.at_most.nodes, 1)
    if (tries := _NODES * ids // nodes) <= min(_MOST_TRIES, ids):
        guesses = {"ids": random.choice(ids, tries, replace=False).tolist()}
        [(found,)] = reader.runner.run(statement("around/sample_by_id", kind=kind), guesses)
        if len(found) >= 0.8 * _NODES:
            return reader.ids.encode(found)
    step = {"step": max(nodes // _NODES, 1)}
    [(found,)] = reader.runner.run(statement("around/sample_by_scan", kind=kind), step)
    return random.permutation(reader.ids.encode(found))
