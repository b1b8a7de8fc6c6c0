"""Says what a projection of everything took in, and which narrower ones the schema makes likely."""

import shlex
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...options.projection import DEFAULT_MAX_SHARED
from ..naming import telling_labels
from ..runner import Runner
from ..statements import Cypher, statement
from .schema import OWN_LABELS, Schema

# A schema may have thousands of names, and each adds to the planning of a statement.
_MOST_NAMES = 60
_SAMPLE = 2000
_LABELS_TO_NAME = 5
_MOST_SUGGESTIONS = 5
_MOST_TYPES = 5


class _Side(NamedTuple):
    """The relationships of one type, seen from the nodes of one label."""

    label: str
    type: str
    other: str
    count: int
    leaving: bool
    # Whether the sample had one of the other nodes at two of these.
    shared: bool


@dataclass(frozen=True)
class Shape:
    """The labels' sizes, and which labels each type joins, estimated from a sample."""

    sizes: dict[str, int]
    sides: list[_Side]

    @classmethod
    def read(cls, runner: Runner, schema: Schema) -> "Shape":
        hidden = (*OWN_LABELS, *schema.written_labels)
        labels = [label for label in schema.labels if label not in hidden][:_MOST_NAMES]
        types = schema.types[:_MOST_NAMES]
        if not labels or not types:
            return cls({}, [])
        rows = runner.run(_for_each("pull/label_size", labels))
        sizes = {labels[place]: count for place, count in rows}

        def main_label(names: list[str]) -> str | None:
            known = [name for name in telling_labels(names, hidden) if name in sizes]
            return max(known, key=sizes.__getitem__, default=None)

        sides = []
        rows = runner.run(_for_each("pull/type_sample", types), {"sample": _SAMPLE})
        for place, total, starts, ends, count, pairs, start_count, end_count in rows:
            start, end = main_label(starts), main_label(ends)
            count = max(count * total // min(max(total, 1), _SAMPLE), 1)
            if start and end:
                sides.append(_Side(start, types[place], end, count, True, end_count < pairs))
                sides.append(_Side(end, types[place], start, count, False, start_count < pairs))
        return cls(sizes, sides)

    def projections(self, label: str | None = None) -> list[str]:
        """Flags for the likeliest projections: of `label`, if there are any."""
        direct, shared = self._direct(), self._shared()
        # Those who act are the start of many kinds of relationship, as a client or a person is.
        reach = Counter(name for name, _ in {(s.label, s.type) for s in self.sides if s.leaving})
        labels = sorted({*direct, *shared}, key=lambda n: (n not in direct, -reach[n], n))
        return [
            _flags(name, flag, types[name])
            for name in ([label] if label in labels else labels)
            for flag, types in (("--type", direct), ("--via", shared))
            if name in types
        ][:_MOST_SUGGESTIONS]

    def _direct(self) -> dict[str, list[str]]:
        types = defaultdict(list)
        for side in sorted(self.sides, key=lambda side: (-side.count, side.type)):
            if side.label == side.other:
                types[side.label].append(side.type)
        return types

    def _shared(self) -> dict[str, list[str]]:
        """For each label, the types that lead to nodes that a few of its nodes share."""
        between = defaultdict(list)
        for side in sorted(self.sides):
            if side.label != side.other:
                between[side.label, side.other].append(side)
        types = defaultdict(list)
        for (label, other), sides in between.items():
            members = sum(side.count for side in sides) / max(self.sizes[other], 1)
            # Members point at an identifier. A transaction has one on each side.
            natural = len({side.type for side in sides}) > 1 or sides[0].leaving
            is_shared = members > 1 or any(side.shared for side in sides)
            if natural and is_shared and members <= DEFAULT_MAX_SHARED:
                types[label] += [side.type for side in sides]
        return types


def notes_on_everything(runner: Runner, schema: Schema) -> Iterator[str]:
    """For a projection of all labels and types. Silent unless it joins different labels."""
    if len(set(schema.labels) - {*OWN_LABELS, *schema.written_labels}) < 2:
        return
    shape = Shape.read(runner, schema)
    if all(side.label == side.other for side in shape.sides):
        return
    largest = sorted(shape.sizes, key=lambda label: (-shape.sizes[label], label))
    named = ", ".join(f"{label} ({shape.sizes[label]:,})" for label in largest[:_LABELS_TO_NAME])
    others = len(set(schema.labels) - {*OWN_LABELS, *schema.written_labels}) - _LABELS_TO_NAME
    more = f" and {others:,} more" if others > 0 else ""
    yield (
        f"Projected the whole database, with every label and relationship type: {named}{more}. "
        "So a group may mix nodes of different kinds."
    )
    for flags in shape.projections():
        yield f"A likely projection: {flags}"


def advice(
    runner: Runner, schema: Schema, labels: tuple[str, ...], via: tuple[str, ...] = ()
) -> str:
    """A sentence to add to an error, or nothing. It keeps to the user's label or types."""
    shape = Shape.read(runner, replace(schema, types=list(via)) if via else schema)
    likely = shape.projections(labels[0] if len(labels) == 1 else None)
    return f" The schema suggests: {'; or '.join(likely[:3])}" if likely else ""


def _for_each(name: str, names: list[str]) -> str:
    parts = (statement(name, name=one, place=Cypher(at)) for at, one in enumerate(names))
    return "\nUNION ALL\n".join(parts)


def _flags(label: str, flag: str, types: list[str]) -> str:
    chosen = list(dict.fromkeys(types))[:_MOST_TYPES]
    return shlex.join(["--label", label, *(word for name in chosen for word in (flag, name))])
