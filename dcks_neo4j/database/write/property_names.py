"""Keeps the properties that dcks sets on a node apart from those that people put there.

The rule is that dcks has the names of its first release and those that start with "dcks". All
others are the user's, so every new name must be `prefixed`.

A few plain names were released in between, and programs read them. Such a *borrowed* name is used
only while the user has no property of that name. Otherwise the value goes under the prefixed name.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

Properties = dict[str, Any]
# Tells whether dcks could have written a value.
Test = Callable[[Any], bool]

PREFIX = "dcks"
# Lists the user's properties that have a borrowed name and a value that dcks could have written.
_USERS_NAMES = "dcksUserProperties"


def prefixed(name: str) -> str:
    return PREFIX + name[0].upper() + name[1:]


def of_type(kind: type) -> Test:
    return lambda value: type(value) is kind


def list_of(kind: type) -> Test:
    return lambda value: isinstance(value, list) and all(map(of_type(kind), value))


def is_objective(value: Any) -> bool:
    return value in ("weight", "discounted", "local")


@dataclass(frozen=True)
class NodeProperties:
    """The properties that a node has now, and which of the borrowed names are the user's."""

    present: Mapping[str, Any]
    borrowed: Mapping[str, Test] = field(default_factory=dict)
    users: frozenset[str] = frozenset()

    @classmethod
    def sort(
        cls, present: Mapping[str, Any], borrowed: Mapping[str, Test], *, used_before: bool
    ) -> "NodeProperties":
        """`used_before` says whether dcks may already have set the borrowed names on this node."""
        known = present.get(_USERS_NAMES) or ()
        users = frozenset(
            name
            for name, could_be_ours in borrowed.items()
            if name in present
            and (not used_before or name in known or not could_be_ours(present[name]))
        )
        return cls(present, borrowed, users)

    def ours(self, name: str) -> Any:
        """The value that dcks stored for `name`, or None."""
        if name in self.users or name not in self.present:
            return self.present.get(prefixed(name)) if name in self.borrowed else None
        return self.present[name]

    def changes(self, values: Mapping[str, Any]) -> Properties:
        """What to add to the node so that it holds `values`. None removes a property."""
        changes: Properties = dict.fromkeys(map(prefixed, self.borrowed))
        for name, value in values.items():
            changes[prefixed(name) if name in self.users else name] = value
        lookalikes = [name for name in self.users if self.borrowed[name](self.present[name])]
        changes[_USERS_NAMES] = sorted(lookalikes) or None
        return {
            name: value
            for name, value in changes.items()
            if value is not None or name in self.present
        }
