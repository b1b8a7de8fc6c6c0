"""Suggests projections from a sample of the schema, when the user chose none or an empty one."""

import shlex
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...errors import suggestion
from ...options.projection import DEFAULT_MAX_SHARED
from ..naming import telling_labels
from ..runner import Runner
from ..schema import OWN_LABELS, Schema, Scope
from ..statements import Cypher, statement

# A schema may have thousands of names, and each adds to the planning of a statement.
_MOST_NAMES = 60
_SAMPLE = 2000
_LABELS_TO_NAME = 5
_MOST_SUGGESTIONS = 5
_MOST_TYPES = 5
_MOST_PROPERTIES = 10


class _Side(NamedTuple):
    """The relationships of one type, seen from the nodes of one label."""

    label: str
    type: str
    other: str
    total: int
    leaving: bool
    # Whether, in the sample, some node at the other end is linked to several nodes of `label`.
    shared: bool


@dataclass(frozen=True)
class SchemaSample:
    """The labels' sizes, and which labels each type joins, estimated from a sample."""

    sizes: dict[str, int]
    sides: list[_Side]
    # How many labels the user's nodes have, in the sample or not.
    label_count: int
    # For a label like `__Entity__`, which spans several others: the types that join its nodes.
    umbrellas: dict[str, list[str]] = field(default_factory=dict)

    @classmethod
    def read(cls, runner: Runner, schema: Schema) -> "SchemaSample":
        hidden = (*OWN_LABELS, *schema.written_labels)
        on_groups = _labels_of_group_nodes(runner, schema)
        labels = _users_labels(runner, schema, on_groups)
        label_count, labels = len(labels), labels[:_MOST_NAMES]
        types = schema.types[:_MOST_NAMES]
        if not labels or not types:
            return cls({}, [], label_count)
        rows = runner.run(_for_each("pull/label_size", labels))
        sizes = {labels[place]: count - on_groups.get(labels[place], 0) for place, count in rows}

        def main_label(names: list[str]) -> str | None:
            known = [name for name in telling_labels(names, hidden) if name in sizes]
            return max(known, key=sizes.__getitem__, default=None)

        sides = []
        samples = list(runner.run(_for_each("pull/type_sample", types), {"sample": _SAMPLE}))
        for place, total, starts, ends, count, pairs, start_count, end_count in samples:
            start, end = main_label(starts), main_label(ends)
            count = max(count * total // min(max(total, 1), _SAMPLE), 1)
            if start and end:
                sides.append(_Side(start, types[place], end, count, True, end_count < pairs))
                sides.append(_Side(end, types[place], start, count, False, start_count < pairs))
        joins = [(types[place], starts, ends) for place, _, starts, ends, *_ in samples]
        return cls(sizes, sides, label_count, _umbrellas(joins, hidden))

    def projections(self, wanted: Sequence[str] = ()) -> list[str]:
        """Return the flags of the likeliest projections.

        If any are of the `wanted` labels, only those are returned.
        """
        direct, shared = self._direct() | self.umbrellas, self._shared()
        # Prefer labels that start many types of relationship. Those tend to be the actors, such as
        # clients or people.
        reach = Counter(name for name, _ in {(s.label, s.type) for s in self.sides if s.leaving})
        labels = sorted(
            {*direct, *shared},
            key=lambda n: (
                n not in self.umbrellas,
                n not in direct,
                -len(shared.get(n, ())),
                -reach[n],
                n,
            ),
        )
        return [
            _flags(name, flag, types[name])
            for name in [name for name in labels if name in wanted] or labels
            for flag, types in (("--type", direct), ("--via", shared))
            if name in types
        ][:_MOST_SUGGESTIONS]

    def _direct(self) -> dict[str, list[str]]:
        types = defaultdict(list)
        for side in sorted(self.sides, key=lambda side: (-side.total, side.type)):
            if side.label == side.other:
                types[side.label].append(side.type)
        return types

    def _shared(self) -> dict[str, list[str]]:
        """For each label, the types that lead to nodes that a few of its nodes share."""
        between = defaultdict(list)
        for side in sorted(self.sides):
            if side.label != side.other:
                between[side.label, side.other].append(side)
        members = {
            (label, other): sum(side.total for side in sides) / max(self.sizes[other], 1)
            for (label, other), sides in between.items()
        }
        types: dict[str, list[str]] = defaultdict(list)
        for (label, other), sides in between.items():
            mean = members[label, other]
            if len({side.type for side in sides}) > 1:
                # If several types join two labels, the middle node is the one with fewer
                # relationships each: a transaction has two, and an account has many.
                natural = mean <= members[other, label]
            else:
                natural = any(side.leaving for side in sides)
            is_shared = mean > 1 or any(side.shared for side in sides)
            if natural and is_shared and mean <= DEFAULT_MAX_SHARED:
                types[label] += [side.type for side in sides]
        return types

    def ends_of(self, name: str) -> str:
        """Return a type's commonest pattern, such as "(:Client)-[:USED]->(:Device)"."""
        sides = [side for side in self.sides if side.type == name and side.leaving]
        side = max(sides, key=lambda side: side.total, default=None)
        return f"(:{side.label})-[:{name}]->(:{side.other})" if side else ""


def notes_on_everything(runner: Runner, schema: Schema) -> Iterator[str]:
    """Yield notes on a projection of the whole database: what it took, and narrower choices.

    There are none unless some relationships join different labels.
    """
    if len(set(schema.labels) - {*OWN_LABELS, *schema.written_labels}) < 2:
        return
    sample = SchemaSample.read(runner, schema)
    if all(side.label == side.other for side in sample.sides):
        return
    largest = sorted(sample.sizes, key=lambda label: (-sample.sizes[label], label))
    named = ", ".join(f"{label} ({sample.sizes[label]:,})" for label in largest[:_LABELS_TO_NAME])
    others = sample.label_count - _LABELS_TO_NAME
    more = f" and {others:,} more" if others > 0 else ""
    yield (
        f"Projected the whole database, with every label and relationship type: {named}{more}. "
        "So a group may mix nodes of different kinds."
    )
    for flags in sample.projections():
        yield f"A likely projection: {flags}"


def advice(runner: Runner, schema: Schema, scope: Scope) -> str:
    """Sentences for the error about an empty projection: where its types lead, and what to try."""
    given = [*(scope.via or ()), *(scope.types or ())]
    sample = SchemaSample.read(
        runner, replace(schema, types=list(dict.fromkeys(given + schema.types)))
    )
    ends = ", ".join(filter(None, map(sample.ends_of, given[:_MOST_TYPES])))
    starts = [side.label for side in sample.sides if side.leaving and side.type in given]
    likely = sample.projections([*scope.labels.cover, *starts])
    return (f" The database has {ends}." if ends else "") + (
        f" The schema suggests: {'; or '.join(likely[:3])}" if likely else ""
    )


def advice_on_time(runner: Runner, scope: Scope) -> str:
    """Sentences for the error about a time property that nothing has: those that are in use."""
    types = scope.types if scope.via is None else scope.via
    text = statement("pull/property_sample", labels=scope.labels.pattern, types=types or ())
    rows = runner.run(text, {"sample": _SAMPLE, "via": scope.via is not None})
    names = [name for (name,) in rows]
    if not names:
        return " They have no properties at all, so leave --time out."
    listed = ", ".join(map(repr, names[:_MOST_PROPERTIES]))
    near = suggestion(scope.projection.time or "", names)
    return f"{near} They have {listed}{' and more' * (len(names) > _MOST_PROPERTIES)}."


def _umbrellas(
    joins: list[tuple[str, list[str], list[str]]], hidden: Sequence[str]
) -> dict[str, list[str]]:
    """Find the labels like `__Entity__` that span several others, but not the whole graph.

    `joins` has a type, and the labels at its two ends.
    """
    nodes = [labels for _, starts, ends in joins for labels in (starts, ends)]
    types = defaultdict(list)
    for name, starts, ends in sorted(joins):
        for label in sorted(set(starts) & set(ends) - set(hidden)):
            kinds = {telling_labels(labels, hidden) for labels in nodes if label in labels}
            is_everywhere = all(label in labels for labels in nodes)
            if label.startswith("_") and len(kinds) > 1 and not is_everywhere:
                types[label].append(name)
    return dict(types)


def _labels_of_group_nodes(runner: Runner, schema: Schema) -> dict[str, int]:
    rows = runner.run(statement("pull/group_labels")) if schema.has_group_nodes else ()
    return {row[0]: row[1] for row in rows}


def _users_labels(runner: Runner, schema: Schema, on_groups: dict[str, int]) -> list[str]:
    """The labels that say what a node is: not those of writes, nor those only group nodes have."""
    hidden = {*OWN_LABELS, *schema.written_labels}
    if shared := [label for label in on_groups if label not in hidden][:_MOST_NAMES]:
        rows = runner.run(_for_each("pull/label_size", shared))
        hidden |= {shared[place] for place, count in rows if count <= on_groups[shared[place]]}
    return [label for label in schema.labels if label not in hidden]


def _for_each(name: str, names: list[str]) -> str:
    parts = (statement(name, name=one, place=Cypher(at)) for at, one in enumerate(names))
    return "\nUNION ALL\n".join(parts)


def _flags(label: str, flag: str, types: list[str]) -> str:
    chosen = list(dict.fromkeys(types))
    if len(chosen) > _MOST_TYPES and flag == "--type":
        # A graph that was extracted from documents may have hundreds.
        chosen = ["*"]
    del chosen[_MOST_TYPES:]
    return shlex.join(["--label", label, *(word for name in chosen for word in (flag, name))])
