"""Pulls the relationships of given types at the nodes with given labels.

It either scans all the relationships in blocks of ids, or "expands": follows them from the selected
nodes. It chooses the one that should be cheaper.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..runner import Runner
from ..schema import GROUP_LABEL, Schema
from ..statements import Cypher, quote, statement
from . import batching, size
from .edges import Chunk, in_columns
from .ids import Ids, Numbers, NumericIds

# The server's time to read one relationship in each way, in units of the time to test one id.
_COST_OF_SCANNING = 2
_COST_OF_EXPANDING = 6


@dataclass(frozen=True)
class Counts:
    """From Neo4j's count store: a number of nodes, and of relationships that leave and arrive."""

    nodes: int
    leaving: int
    arriving: int


@dataclass(frozen=True)
class Selection:
    """The chosen labels and types, with their counts. An empty tuple means all of them."""

    labels: tuple[str, ...]
    types: tuple[str, ...]
    everything: Counts
    each_label: list[Counts]
    # The share of `everything` that is at group nodes, and so in no projection.
    at_groups: Counts

    @classmethod
    def count(
        cls, runner: Runner, schema: Schema, labels: tuple[str, ...], types: tuple[str, ...]
    ) -> "Selection":
        everything = cls.counts(runner, (), types)
        each_label = [cls.counts(runner, (label,), types) for label in set(labels)] or [everything]
        at_groups = Counts(0, 0, 0)
        if schema.has_group_nodes:
            at_groups = cls.counts(runner, (GROUP_LABEL,), types)
        return cls(labels, types, everything, each_label, at_groups)

    @staticmethod
    def counts(runner: Runner, label: tuple[str, ...], types: tuple[str, ...]) -> Counts:
        """The counts for one label, or for all nodes if `label` is empty."""
        [row] = runner.run(statement("pull/counts", label=label, types=types))
        return Counts(*row)

    @property
    def without_links(self) -> int:
        """How many relationships have these types, apart from those that lead to group nodes."""
        return self.everything.leaving - self.at_groups.arriving

    @property
    def at_most(self) -> Counts:
        """Upper bounds on the selection's counts.

        A node with several labels is counted for each.
        """
        return Counts(
            min(self.everything.nodes, sum(counts.nodes for counts in self.each_label)),
            min(self.everything.leaving, sum(counts.leaving for counts in self.each_label)),
            min(self.everything.arriving, sum(counts.arriving for counts in self.each_label)),
        )


class Columns(NamedTuple):
    """What to read of each relationship (a)-[r]->(b), besides its ends."""

    weight: str | None = None
    # An expression for its time, and the condition on `time` that it must meet.
    time: Cypher | None = None
    sieve: Cypher = Cypher("true")

    @property
    def value_columns(self) -> int:
        return (self.weight is not None) + (self.time is not None)

    @property
    def placeholders(self) -> dict[str, Cypher]:
        """`value` and `in_period` read the properties. `weight` and `time` are what is sent."""
        names = dict.fromkeys(("value", "weight", "time"), Cypher("null")) | {"in_period": Cypher()}
        if self.weight is not None:
            missing = statement("pull/weight_is_missing", weight=self.weight)
            names["value"] = Cypher(f"r.{quote(self.weight)}")
            names["weight"] = statement("pull/weight", value="value", missing=missing)
        if self.time is not None:
            names["in_period"] = statement("pull/in_period", value=self.time, kept=self.sieve)
            names["time"] = statement("pull/time")
        return names


class _Expansion(NamedTuple):
    """Cypher that finds (a)-[r]->(b), and how many relationships it has to follow."""

    match: Cypher
    at_most: int


def pull_relationships(
    runner: Runner,
    ids: Ids,
    selection: Selection,
    columns: Columns,
    *,
    either_end: bool = False,
) -> Iterator[Chunk]:
    """Stream, once each, the relationships with both ends in the selection, or with `either_end`.

    A chunk's `sources` are the start nodes. Other relationships of the types may come too, so the
    caller must drop those whose ends it does not want.
    """
    yield from _chunks(ids, _batches(runner, ids, selection, columns, either_end))


def blocks_worth_scanning(runner: Runner, selection: Selection) -> list[int] | None:
    """The blocks of ids that hold the relationships, or None if expanding is cheaper."""
    affordable = _affordable_blocks(selection, _expansions(selection, either_end=False))
    return _blocks_to_scan(runner, selection, affordable)


def scan_blocks(
    runner: Runner, ids: Ids, types: tuple[str, ...], columns: Columns, blocks: list[int]
) -> Iterator[Chunk]:
    return _chunks(ids, _scan(runner, types, columns, blocks))


def expand_nodes(
    runner: Runner, ids: Ids, match: Cypher, columns: Columns, numbers: Numbers, rows: int
) -> Iterator[Chunk]:
    """Stream the relationships, about so many, that `match` finds at the nodes in its $ids."""
    return _chunks(ids, _expand(runner, [_Expansion(match, rows)], columns, ids=numbers.tolist()))


def _chunks(ids: Ids, batches: Iterator[Sequence[Any]]) -> Iterator[Chunk]:
    for sources, targets, *others in batches:
        yield Chunk.read(ids.encode(sources), ids.encode(targets), *others)


def _batches(
    runner: Runner, ids: Ids, selection: Selection, columns: Columns, either_end: bool
) -> Iterator[Sequence[Any]]:
    if not isinstance(ids, NumericIds):
        names: dict[str, Any] = {"types": selection.types, **columns.placeholders}
        labels = () if either_end else selection.labels
        return in_columns(
            runner.run(statement("pull/relationships_by_row", labels=labels, **names))
        )
    expansions = _expansions(selection, either_end)
    blocks = _blocks_to_scan(runner, selection, _affordable_blocks(selection, expansions))
    if blocks is None:
        return _expand(runner, expansions, columns)
    return _scan(runner, selection.types, columns, blocks)


def _scan(
    runner: Runner, types: tuple[str, ...], columns: Columns, blocks: list[int]
) -> Iterator[Sequence[Any]]:
    text = statement("pull/relationships_by_scan", types=types, **columns.placeholders)
    return runner.run(text, {"blocks": blocks, "slice": size.SLICE})


def _expansions(selection: Selection, either_end: bool) -> list[_Expansion]:
    labels, types, selected = selection.labels, selection.types, selection.at_most
    if not labels:
        return [_Expansion(statement("pull/of_types", types=types), selected.leaving)]
    # Checking the end node's label is slow. Skip it if any end will do, or if every relationship of
    # these types ends at a selected node.
    checked = () if either_end or selected.arriving == selection.everything.arriving else labels
    match = statement("pull/leaving", labels=labels, types=types, end_labels=checked)
    expansions = [_Expansion(match, selected.leaving)]
    if either_end:
        match = statement("pull/arriving", labels=labels, types=types)
        expansions.append(_Expansion(match, selected.arriving))
    return [expansion for expansion in expansions if expansion.at_most]


def _expand(
    runner: Runner, expansions: list[_Expansion], columns: Columns, **parameters: Any
) -> Iterator[Sequence[Any]]:
    names = {"batching": batching.opening(), **columns.placeholders}
    room = size.rows_per_part(2, columns.value_columns)
    for match, at_most in expansions:
        text = statement("pull/relationships_by_expansion", match=match, **names)
        yield from runner.run(text, parameters | batching.division(runner, at_most, room))


def _affordable_blocks(selection: Selection, expansions: list[_Expansion]) -> int:
    """How many blocks of ids a scan can try before expanding would have been cheaper."""
    steps = sum(selection.at_most.nodes + expansion.at_most for expansion in expansions)
    ids = steps * _COST_OF_EXPANDING - selection.everything.leaving * _COST_OF_SCANNING
    return ids // size.SLICE if ids >= selection.everything.leaving else 0


def _blocks_to_scan(runner: Runner, selection: Selection, affordable: int) -> list[int] | None:
    if not affordable:
        return None
    text = statement("pull/blocks", types=selection.types)
    [(blocks,)] = runner.run(text, {"slice": size.SLICE, "limit": affordable + 1})
    return blocks if len(blocks) <= affordable else None
