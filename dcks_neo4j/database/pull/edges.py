"""Turns the chunks of a pull into a `Graph`, reading and checking the weights on the way."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...graph import Graph, Indices, Weights
from .ids import Numbers
from .nodes import DatabaseNodes, Positions, plain_type
from .size import SLICE, Limit

# Why a weight is not a number. GONE: its relationship was deleted while it was being read.
FINE, GONE, MISSING, UNREADABLE = range(4)


@dataclass(frozen=True)
class Chunk:
    """Some edges, by node number."""

    sources: Numbers
    targets: Numbers
    weights: Weights | None = None
    # Both are None if every weight is fine. `texts` is set where a weight is unreadable.
    states: NDArray[np.uint8] | None = None
    texts: NDArray[Any] | None = None

    @classmethod
    def read(cls, sources: Numbers, targets: Numbers, weights: Sequence[Any]) -> "Chunk":
        """Take weights as pull/weight.cypher gives them."""
        if not weights or weights[0] is None:
            return cls(sources, targets)
        if set(map(type, weights)) <= {int, float}:
            return cls(sources, targets, np.fromiter(weights, np.float64, len(weights)))
        values, states = zip(*map(_read_weight, weights), strict=True)
        texts = np.array(weights, dtype=object) if UNREADABLE in states else None
        return cls(sources, targets, np.array(values), np.array(states, dtype=np.uint8), texts)


def in_columns(rows: Iterator[Sequence[Any]]) -> Iterator[list[Sequence[Any]]]:
    """Regroup one edge or node a row into chunks of columns."""
    while batch := list(islice(rows, SLICE)):
        yield list(zip(*batch, strict=True))


def assemble(nodes: DatabaseNodes, chunks: Iterable[Chunk], limit: Limit) -> Graph:
    """Keep the edges whose ends are both among `nodes`, and merge them into a simple graph."""
    positions, check = Positions(nodes.numbers), _WeightCheck(nodes)
    sources, targets, weights, count = [], [], [], 0
    for chunk in chunks:
        source, target = positions.of(chunk.sources), positions.of(chunk.targets)
        kept = (source >= 0) & (target >= 0)
        if chunk.states is not None:
            kept &= chunk.states != GONE
        sources.append(source[kept])
        targets.append(target[kept])
        if chunk.weights is not None:
            weights.append(check.weights(chunk, source, target, kept))
        count += len(sources[-1])
        limit.enforce(count, "at least")
    if not count:
        raise InputError(
            "The projection is empty: it has no relationship with both ends among its "
            f"{len(nodes.numbers):,} nodes. Select the labels of both ends, and check the types."
        )
    if weights:
        check.finish()
    return Graph.from_edges(
        len(nodes.numbers),
        _joined(sources),
        _joined(targets),
        _joined(weights) if weights else None,
        aggregate=nodes.projection.aggregate,
        nodes=nodes,
    )


class _WeightCheck:
    """Fills in the default weight, and keeps count of what an error would have to report."""

    def __init__(self, nodes: DatabaseNodes) -> None:
        self._nodes = nodes
        self._default = nodes.projection.default_weight
        self._found = False
        self._missing = self._unreadable = 0
        self._example = ""

    def weights(
        self, chunk: Chunk, source: Indices, target: Indices, kept: NDArray[np.bool_]
    ) -> Weights:
        assert chunk.weights is not None
        if chunk.states is None:
            self._found |= bool(kept.any())
            return chunk.weights[kept]
        self._found |= bool((chunk.states[kept] != MISSING).any())
        # A self-loop is dropped, so it needs no weight.
        bad = np.flatnonzero(kept & (chunk.states != FINE) & (source != target))
        missing = int((chunk.states[bad] == MISSING).sum())
        self._missing += missing
        self._unreadable += len(bad) - missing
        if len(bad) and not self._example:
            first = bad[0]
            one, other = self._nodes.identities([source[first], target[first]])
            has = "none"
            if chunk.texts is not None and chunk.states[first] == UNREADABLE:
                has = repr(plain_type(chunk.texts[first])[:60])
            self._example = f"the one from {one!r} to {other!r} has {has}"
        return np.where(chunk.states == FINE, chunk.weights, self._default or 0.0)[kept]

    def finish(self) -> None:
        projection = self._nodes.projection
        name = projection.weight or "weight"
        if not self._found:
            raise InputError(
                f"No relationship in the projection has the weight {name!r}. Check its name, or "
                "leave the weight out."
            )
        if self._example and self._default is None and projection.aggregate != "count":
            counts = {"missing": self._missing, "not a number": self._unreadable}
            problems = " and ".join(f"{why} on {count:,}" for why, count in counts.items() if count)
            raise InputError(
                f"The weight {name!r} is {problems} of the relationships: {self._example}. "
                "Correct them, or give --default-weight."
            )


def _read_weight(value: Any) -> tuple[float, int]:
    if isinstance(value, bool):
        return 0.0, MISSING if value else GONE
    try:
        return float(value), FINE
    except ValueError:
        return 0.0, UNREADABLE


def _joined(pieces: list[NDArray[Any]]) -> NDArray[Any]:
    """Concatenate, and let go of the pieces before the next array is made."""
    whole = np.concatenate(pieces)
    pieces.clear()
    return whole
