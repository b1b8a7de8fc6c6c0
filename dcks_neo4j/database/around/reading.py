"""Reads the relationships of chosen nodes, and keeps the rows from round to round."""

from collections.abc import Iterator

import numpy as np

from ..pull import size
from ..pull.dating import Dating, events_of
from ..pull.edges import Chunk
from ..pull.ids import Numbers, NumericIds
from ..pull.links import time_of_link
from ..pull.per_node import for_nodes
from ..pull.positions import distinct
from ..pull.relationships import Columns, expand_nodes
from ..runner import Runner
from ..schema import Scope
from ..statements import Cypher, quote, statement

NO_NUMBERS = np.empty(0, np.int64)


class NeedsWholeGraphError(Exception):
    """A part of the graph will not do for this search. The message says why, as a clause."""


class Reader:
    """The rows of the nodes that are opened. Nodes go by their numbers here."""

    def __init__(self, runner: Runner, scope: Scope, ids: NumericIds, most_rows: int) -> None:
        self.runner, self.scope, self.ids, self._rows_left = runner, scope, ids, most_rows
        projection = scope.projection
        self.dating = (
            Dating.prepare(projection, events_of(runner, scope)) if projection.time else None
        )
        # Every node of the projection that was met, ascending, and its number of relationships.
        self.met, self.counts = NO_NUMBERS, NO_NUMBERS
        self.opened = NO_NUMBERS
        # The relationships between two nodes, and the links from a member to a middle node.
        self.direct: list[Chunk] = []
        self.links: list[Chunk] = []
        # The middle nodes that were read, and those of them that have more links than were read.
        self._middles, self.cut_short = NO_NUMBERS, NO_NUMBERS
        self._most_links = min(projection.max_shared, most_rows) + 1

    def meet(self, numbers: Numbers) -> Numbers:
        """Take note of these nodes, and return those that are in the projection, in order."""
        new = np.setdiff1d(distinct(numbers), self.met, assume_unique=True)
        new, counts = self.count(new, self.scope.labels.pattern, types_of(self.scope))
        met = np.r_[self.met, new]
        order = met.argsort()
        self.met, self.counts = met[order], np.r_[self.counts, counts][order]
        return numbers[np.isin(numbers, self.met)]

    def count(
        self, numbers: Numbers, labels: Cypher, types: tuple[str, ...]
    ) -> tuple[Numbers, Numbers]:
        """Those of the nodes that have the labels, and how many relationships each has."""
        name, found, counts = "around/relationship_counts", [NO_NUMBERS], [NO_NUMBERS]
        rows = for_nodes(self.runner, name, self.ids, numbers, labels=labels, types=types)
        for some, their_counts in rows:
            found.append(self.ids.encode(some))
            counts.append(np.asarray(their_counts, np.int64))
        return np.concatenate(found), np.concatenate(counts)

    def counts_of(self, numbers: Numbers) -> Numbers:
        return self.counts[self.met.searchsorted(numbers)]

    def few_ends(self, numbers: Numbers, most: int) -> dict[int, int]:
        """How many nodes each of these has a relationship with in the period, if under `most`."""
        scope = self.scope
        columns = self._direct_columns() if scope.via is None else self._link_columns()
        text = statement(
            "around/few_ends",
            types=types_of(scope),
            end_labels=scope.labels.pattern if scope.via is None else Cypher(),
            **columns.placeholders,
        )
        [(ids, ends)] = self.runner.run(text, {"ids": numbers.tolist(), "most": most})
        return dict(zip(ids, ends, strict=True))

    def open(self, numbers: Numbers) -> None:
        """Read all the edges of these nodes, which must have been met."""
        new = np.setdiff1d(numbers, self.opened)
        if not len(new):
            return
        self._spend(int(self.counts_of(new).sum()))
        if self.scope.types is not None:
            self._read_direct(new, self.scope.types)
        if self.scope.via is not None:
            kind, types = self.scope.labels.kind.pattern, self.scope.via
            match = statement("around/to_middles", types=types, kind=kind)
            links = self._expand(new, match, self._link_columns())
            self.open_middles(np.concatenate([NO_NUMBERS, *(one.targets for one in links)]))
        self.opened = np.union1d(self.opened, new)

    def open_middles(self, numbers: Numbers) -> None:
        """Read the members of these middle nodes, but only just too many of a crowded one."""
        new = np.setdiff1d(numbers, self._middles)
        self._middles = np.union1d(self._middles, new)
        self._read_members(new, self._most_links * (2 if self.dating else 1))

    def read_further(self, middles: Numbers) -> None:
        """Read many more links of these middle nodes, which were cut short."""
        before = np.concatenate([one.targets[np.isin(one.targets, middles)] for one in self.links])
        self.links = [one.where(~np.isin(one.targets, middles)) for one in self.links]
        self.cut_short = np.setdiff1d(self.cut_short, middles)
        self._read_members(middles, 8 * int(np.unique(before, return_counts=True)[1].max()))

    def _read_direct(self, new: Numbers, types: tuple[str, ...]) -> None:
        columns = self._direct_columns()
        leaving, arriving = (
            statement(name, labels=self.scope.labels.pattern, types=types)
            for name in ("around/leaving", "around/arriving")
        )
        # A relationship between two opened nodes is met twice, and only the first time counts.
        chunks = [
            chunk.where(~np.isin(chunk.targets, self.opened))
            for chunk in self._expand(new, leaving, columns)
        ] + [
            chunk.where(~np.isin(chunk.sources, np.r_[self.opened, new]))
            for chunk in self._expand(new, arriving, columns)
        ]
        ends = [end for chunk in chunks for end in (chunk.sources, chunk.targets)]
        self.meet(np.concatenate([NO_NUMBERS, *ends]))
        for chunk in chunks:
            inside = np.isin(chunk.sources, self.met) & np.isin(chunk.targets, self.met)
            self.direct.append(chunk.where(inside))

    def _expand(self, numbers: Numbers, match: Cypher, columns: Columns) -> Iterator[Chunk]:
        rows = int(self.counts_of(numbers).sum())
        return expand_nodes(self.runner, self.ids, match, columns, numbers, rows)

    def _direct_columns(self) -> Columns:
        weight, time = self.scope.projection.weight, self.scope.projection.time
        if self.dating is None:
            return Columns(weight)
        return Columns(weight, Cypher(f"r.{quote(time or '')}"), self.dating.sieve)

    def _link_columns(self) -> Columns:
        if self.dating is None:
            return Columns()
        return Columns(time=time_of_link(self.scope), sieve=self.dating.sieve)

    def _read_members(self, middles: Numbers, most: int) -> None:
        if not len(middles):
            return
        if most > size.rows_per_part(2, 1):
            raise NeedsWholeGraphError("a middle node nearby has too many links")
        labels = self.scope.labels
        text = statement(
            "around/members",
            labels=labels.pattern,
            kind=labels.kind.pattern,
            types=self.scope.via or (),
            link=Cypher("r" if self.dating else "null"),
            **self._link_columns().placeholders,
        )
        parameters = {"ids": middles.tolist(), "most": most, "slice": max(size.SLICE // most, 1)}
        members = [NO_NUMBERS]
        for sources, targets, times in self.runner.run(text, parameters):
            self._spend(len(sources))
            chunk = Chunk.read(self.ids.encode(sources), self.ids.encode(targets), (), times)
            read, rows = np.unique(chunk.targets, return_counts=True)
            self.cut_short = np.r_[self.cut_short, read[rows == most]]
            self.links += [chunk] if len(chunk) else []
            members.append(chunk.sources[np.isin(chunk.targets, read[rows < most])])
        self.meet(np.concatenate(members))

    def _spend(self, rows: int) -> None:
        self._rows_left -= rows
        if self._rows_left < 0:
            raise NeedsWholeGraphError("the nodes nearby have too many relationships")


def types_of(scope: Scope) -> tuple[str, ...]:
    """The types of both the direct relationships and the links. Empty for all types."""
    given = [types for types in (scope.types, scope.via) if types is not None]
    return tuple(dict.fromkeys(name for types in given for name in types)) if all(given) else ()
