"""Pulls the relationships of some types at the nodes with some labels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ..runner import Runner
from ..statements import Cypher, quote, statement
from . import batching, size
from .edges import Chunk, in_columns
from .ids import Ids, NumericIds

# The server's time for one relationship, relative to trying one id.
_COST_OF_SCANNING = 2
_COST_OF_EXPANDING = 6


@dataclass(frozen=True)
class Counts:
    """What the count store knows of some nodes, and of their relationships of some types."""

    nodes: int
    leaving: int
    arriving: int


@dataclass(frozen=True)
class Selection:
    """Labels and types, none meaning all, and how much of the database they take."""

    labels: tuple[str, ...]
    types: tuple[str, ...]
    everything: Counts
    each_label: list[Counts]

    @classmethod
    def count(cls, runner: Runner, labels: tuple[str, ...], types: tuple[str, ...]) -> "Selection":
        def counts(*label: str) -> Counts:
            [row] = runner.run(statement("pull/counts", label=label, types=types))
            return Counts(*row)

        everything = counts()
        return cls(labels, types, everything, [*map(counts, set(labels))] or [everything])

    @property
    def at_most(self) -> Counts:
        """Upper bounds, since a node may have several of the labels."""
        return Counts(
            min(self.everything.nodes, sum(counts.nodes for counts in self.each_label)),
            min(self.everything.leaving, sum(counts.leaving for counts in self.each_label)),
            min(self.everything.arriving, sum(counts.arriving for counts in self.each_label)),
        )


def pull_relationships(
    runner: Runner,
    ids: Ids,
    selection: Selection,
    weight: str | None = None,
    *,
    either_end: bool = False,
) -> Iterator[Chunk]:
    """Stream, once each, the relationships with both ends in the selection, or with `either_end`.

    A chunk's `sources` are the start nodes. Other relationships of the types may come too, so the
    caller must drop those whose ends it does not want.
    """
    if either_end:
        selection = Selection((), selection.types, selection.everything, [selection.everything])
    for sources, targets, weights in _columns(runner, ids, selection, weight):
        yield Chunk.read(ids.encode(sources), ids.encode(targets), weights)


def _columns(
    runner: Runner, ids: Ids, selection: Selection, weight: str | None
) -> Iterator[Sequence[Any]]:
    names: dict[str, Any] = {
        "labels": selection.labels,
        "types": selection.types,
        **_weight_expressions(weight),
    }
    if not isinstance(ids, NumericIds):
        return in_columns(runner.run(statement("pull/relationships_by_row", **names)))
    blocks = _blocks_to_scan(runner, selection, _affordable_blocks(selection))
    if blocks is None:
        return _expand(runner, selection, weight)
    text = statement("pull/relationships_by_scan", **names)
    return runner.run(text, {"blocks": blocks, "slice": size.SLICE})


def _expand(runner: Runner, selection: Selection, weight: str | None) -> Iterator[Sequence[Any]]:
    labels, selected = selection.labels, selection.at_most
    text = statement(
        "pull/relationships_by_expansion",
        batching=batching.opening(),
        start=statement("pull/expansion_start", labels=labels) if labels else Cypher(),
        types=selection.types,
        # Checking a label is slow, and of no use if every relationship arrives at it.
        end_labels=labels if selected.arriving < selection.everything.arriving else (),
        **_weight_expressions(weight),
    )
    if batching.is_possible(runner):
        parts, cut = 1, batching.cut()
    else:
        room = size.rows_per_part(2, weight is not None)
        parts, cut = size.parts_for(selected.leaving + selected.leaving // 8, room), 0.0
    return runner.run(text, {"parts": parts, "dcksCut": cut, "slice": size.SLICE})


def _affordable_blocks(selection: Selection) -> int:
    """How many blocks of ids a scan can try before an expansion would have been cheaper."""
    everything, selected = selection.everything, selection.at_most
    expansion = (selected.nodes + selected.leaving) * _COST_OF_EXPANDING
    ids = expansion - everything.leaving * _COST_OF_SCANNING
    return ids // size.SLICE if ids >= everything.leaving else 0


def _blocks_to_scan(runner: Runner, selection: Selection, affordable: int) -> list[int] | None:
    if not affordable:
        return None
    text = statement("pull/blocks", types=selection.types)
    [(blocks,)] = runner.run(text, {"slice": size.SLICE, "limit": affordable + 1})
    return blocks if len(blocks) <= affordable else None


def _weight_expressions(name: str | None) -> dict[str, Cypher]:
    """How to fetch the property, once, and what to send for its value."""
    if name is None:
        return {"value": Cypher("null"), "weight": Cypher("null")}
    missing = statement("pull/weight_is_missing", weight=name)
    return {
        "value": Cypher(f"r.{quote(name)}"),
        "weight": statement("pull/weight", value="value", missing=missing),
    }
