"""Checks a projection's labels, types and properties against those that the database has.

Neo4j itself does not report a misspelt name: it just returns nothing.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import partial

from ..errors import InputError, suggestion
from ..options import Projection
from . import labels as expressions
from .key_rules import KeyRules
from .labels import LabelFilter
from .runner import Runner
from .statements import statement

# Every group node has this label too, since a user's own nodes may have the one that they chose.
GROUP_LABEL = "DcksGroup"
OWN_LABELS = ("DcksResult", "DcksRequest", GROUP_LABEL)
_EVERY = "*"


@dataclass(frozen=True)
class Scope:
    """A projection with its names checked and parsed for one database.

    An empty tuple of types means all types.
    """

    projection: Projection
    database: str
    labels: LabelFilter = field(default_factory=LabelFilter)
    # The relationships that join two members directly. None if only middle nodes join them.
    types: tuple[str, ...] | None = ()
    # The relationship types that lead to middle nodes. None without `via`.
    via: tuple[str, ...] | None = None
    key: KeyRules = field(default_factory=KeyRules)


@dataclass(frozen=True)
class Schema:
    database: str
    labels: list[str]
    types: list[str]
    properties: list[str]
    # The labels that writes have put on groups. They say nothing of what a node is.
    written_labels: list[str] = field(default_factory=list)

    @classmethod
    def read(cls, runner: Runner) -> "Schema":
        [row] = runner.run(statement("pull/schema"))
        return cls(*row)

    @property
    def has_group_nodes(self) -> bool:
        return GROUP_LABEL in self.labels

    def resolve(self, projection: Projection) -> Scope:
        """Parse the projection's labels, types and key, and refuse any name that is unknown."""
        labels = [label for label in self.labels if label not in OWN_LABELS]
        scope = Scope(
            projection,
            self.database,
            self._filter("node has the label", projection.labels, labels),
            self._types(projection.types) if projection.types or not projection.via else None,
            self._types(projection.via) if projection.via else None,
            KeyRules.parse(projection.key, self.properties),
        )
        if projection.weight and projection.query is None:
            owner = "node" if projection.via else "relationship"
            self._require(f"{owner} has the weight property", self.properties, projection.weight)
        if projection.time and projection.query is None:
            owner = "link or middle node" if projection.via else "relationship"
            self._require(f"{owner} has the time property", self.properties, projection.time)
        for label, name in scope.key.rules:
            if label is not None:
                self._require("node has the label", labels, label)
            self._require("node has the key property", self.properties, name)
        return scope

    def _types(self, names: Iterable[str]) -> tuple[str, ...]:
        chosen = self._filter("relationship has the type", names, self.types)
        if not chosen.exact:
            raise InputError(
                "A relationship has one type, so types can only be listed, as in 'KNOWS|PAID'. "
                "Name the types to take, without & ! or %."
            )
        return chosen.cover

    def _filter(self, what: str, texts: Iterable[str], known: list[str]) -> LabelFilter:
        def read(text: str) -> LabelFilter:
            if text in known:
                return LabelFilter.label(text)
            if text == _EVERY:
                return LabelFilter()
            return expressions.parse(text, partial(self._require, what, known))

        return LabelFilter.any_of([read(text) for text in texts])

    def _require(self, what: str, known: list[str], name: str) -> None:
        if name in known:
            return
        cure = suggestion(name, known) or _choices(known)
        if known is self.types and name in self.labels:
            cure = f" That is a label: name the relationships that lead to it.{_choices(known)}"
        raise InputError(f"No {what} {name!r} in the database {self.database!r}.{cure}")


def _choices(known: list[str]) -> str:
    if not known:
        return " It has none at all."
    shown = 20
    more = f" and {len(known) - shown} more" if len(known) > shown else ""
    return f" It has {', '.join(map(repr, sorted(known)[:shown]))}{more}."
