"""What the nodes of a graph are called. Inside the package, a node is its index."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, Protocol, runtime_checkable


class Nodes(Protocol):
    """Translates between node indices and what the user calls the nodes.

    Ties are broken by index, so a source numbers its nodes in an order that does not depend on
    the order in which rows arrive.
    """

    def identities(self, indices: Sequence[int]) -> list[Any]: ...

    def index_of(self, identity: Any) -> int | None: ...


@runtime_checkable
class RemoteNodes(Protocol):
    """Nodes whose readable names stay in a database, and are looked up when they are needed."""

    def expect(self, identities: Sequence[Any]) -> None: ...

    def names(self, indices: Sequence[int]) -> list[str]: ...

    def advice(self) -> str: ...


@runtime_checkable
class AliasedNodes(Protocol):
    """Nodes that answers identify by index, but that may also have names, as in igraph."""

    def aliases(self, indices: Sequence[int]) -> list[Any]: ...


@dataclass(frozen=True)
class NumberedNodes:
    """Nodes that are known by their indices."""

    count: int

    def identities(self, indices: Sequence[int]) -> list[Any]:
        return list(indices)

    def index_of(self, identity: Any) -> int | None:
        known = isinstance(identity, Integral) and 0 <= int(identity) < self.count
        return int(identity) if known else None
