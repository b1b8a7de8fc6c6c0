"""Checks a projection's labels, types and properties against those that the database has.

Neo4j itself does not report a misspelt name: it just returns nothing.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import partial

from ..errors import InputError, suggestion
from ..options import Projection
from . import labels as expressions
from .key_rules import KeyRules
from .labels import LabelFilter, Require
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
    notes: tuple[str, ...] = ()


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
        notes: list[str] = []

        def require_label(name: str, is_negated: bool) -> None:
            # Neo4j lists only the labels in use, and `!Closed` must work while nothing is closed.
            if is_negated and name not in labels and not _is_a_slip(name, labels):
                notes.append(f"No node has the label {name!r}, so it leaves none out.")
            else:
                self._require("node has the label", labels, name)

        scope = Scope(
            projection,
            self.database,
            _filter(projection.labels, labels, require_label),
            self._types(projection.types) if projection.types or not projection.via else None,
            self._types(projection.via) if projection.via else None,
            KeyRules.parse(projection.key, self.properties),
            tuple(dict.fromkeys(notes)),
        )
        if projection.weight and projection.query is None:
            owner = "node" if projection.via else "relationship"
            self._require(f"{owner} has the weight property", self.properties, projection.weight)
        for label, name in scope.key.rules:
            if label is not None:
                self._require("node has the label", labels, label)
            self._require("node has the key property", self.properties, name)
        return scope

    def _types(self, names: Iterable[str]) -> tuple[str, ...]:
        require = partial(self._require, "relationship has the type", self.types)
        chosen = _filter(names, self.types, lambda name, _: require(name))
        if not chosen.exact:
            raise InputError(
                "A relationship has one type, so types can only be listed, as in 'KNOWS|PAID'. "
                "Name the types to take, without & ! or %."
            )
        return chosen.cover

    def _require(self, what: str, known: list[str], name: str) -> None:
        if name in known:
            return
        cure = suggestion(name, known) or _choices(known)
        if known is self.types and name in self.labels:
            cure = f" That is a label: name the relationships that lead to it.{_choices(known)}"
        raise InputError(f"No {what} {name!r} in the database {self.database!r}.{cure}")


def _filter(texts: Iterable[str], known: list[str], require: Require) -> LabelFilter:
    def read(text: str) -> LabelFilter:
        if text in known:
            return LabelFilter.label(text)
        return LabelFilter() if text == _EVERY else expressions.parse(text, require)

    return LabelFilter.any_of([read(text) for text in texts])


def _is_a_slip(name: str, known: list[str]) -> bool:
    """Whether a name is a known one but for a letter or so. Tier2 is no slip for Tier1."""
    folded = name.casefold()
    near = get_close_matches(folded, [one.casefold() for one in known], cutoff=0.8)
    alike = (one for one in near if abs(len(one) - len(folded)) <= 1 and one[0] == folded[0])
    return any(one == folded or not folded[-1].isdigit() for one in alike)


def _choices(known: list[str]) -> str:
    if not known:
        return " It has none at all."
    shown = 20
    more = f" and {len(known) - shown} more" if len(known) > shown else ""
    return f" It has {', '.join(map(repr, sorted(known)[:shown]))}{more}."
