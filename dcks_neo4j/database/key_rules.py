"""Which property is a node's key: one for all nodes, or one for each label."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from .labels import QUOTED_NAME, unquoted
from .statements import Cypher, quote, statement

_ENTRY = re.compile(rf"(?:{QUOTED_NAME}|[^,])+")
_LABEL_AND_PROPERTY = re.compile(rf"({QUOTED_NAME}|[^.:=`]+)[.:=](.+)", re.DOTALL)


class Rule(NamedTuple):
    # None if the rule applies to nodes of any label.
    label: str | None
    property: str


@dataclass(frozen=True)
class KeyRules:
    """A node's key comes from the first rule whose label and property it has."""

    rules: tuple[Rule, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.rules)

    @classmethod
    def of(cls, name: str) -> "KeyRules":
        return cls((Rule(None, name),))

    @classmethod
    def parse(cls, text: str | None, properties: Collection[str]) -> "KeyRules":
        """Parse a key such as "id" or "Client.id,Email.address".

        Text that is one of the database's `properties` is taken as that property, even if it has a
        dot or a comma.
        """
        if text is None:
            return cls()
        if text in properties:
            return cls.of(text)
        rules = []
        for entry in map(str.strip, _ENTRY.findall(text) or [text]):
            parts = None if entry in properties else _LABEL_AND_PROPERTY.fullmatch(entry)
            label, name = (unquoted(parts[1].strip()), parts[2]) if parts else (None, entry)
            rules.append(Rule(label, unquoted(name.strip())))
        return cls(tuple(sorted(rules, key=lambda rule: rule.label is None)))

    @property
    def properties(self) -> list[str]:
        return [rule.property for rule in self.rules]

    def value(self, labels: Collection[str], properties: Mapping[str, Any]) -> Any:
        for label, name in self.rules:
            if name in properties and (label is None or label in labels):
                return properties[name]
        return None

    def cypher(self, node: str) -> Cypher:
        """The same choice as `value`, as an expression of the variable `node`."""
        values = [
            f"{node}.{quote(name)}"
            if label is None
            else f"CASE WHEN {node}:{quote(label)} THEN {node}.{quote(name)} END"
            for label, name in self.rules
        ]
        return Cypher(values[0] if len(values) == 1 else f"coalesce({', '.join(values)})")

    def checked_cypher(self) -> Cypher:
        """Return the expression that a pull uses for the key of `n`. See cypher/pull/key.cypher."""
        if not self.rules:
            return Cypher("null")
        return statement("pull/key", key=self.cypher("n"), again=self.cypher("again"))
