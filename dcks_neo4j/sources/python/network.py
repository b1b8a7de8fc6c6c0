"""What an igraph graph and a networkx graph have in common."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from ...errors import InputError, suggestion
from ...model.edges import Indices
from ...model.nodes import Nodes


class Network(NamedTuple):
    node_count: int
    nodes: Nodes
    source: Indices
    target: Indices
    # Lists the names of the edges' attributes.
    attributes: Callable[[], Iterable[str]]
    # Returns an attribute's value on each edge, with None where an edge lacks it.
    values: Callable[[str], list[Any]]
    # What to do if every pair is joined twice.
    cure_for_doubling: str

    def attribute(self, name: str, kind: str) -> list[Any]:
        """The attribute's values. `kind` says what one is, such as "number"."""
        if len(self.source) and name not in self.attributes():
            hint = suggestion(name, set(self.attributes()))
            raise InputError(
                f"The edges have no attribute {name!r}.{hint} Name one that they have, or pass "
                f"one {kind} for each edge."
            )
        return self.values(name) if len(self.source) else []

    def locate(self, edge: int) -> str:
        return f"The edge {tuple(self.nodes.identities([self.source[edge], self.target[edge]]))!r}"
