"""How much a pull may hold at once, on the server and on the client."""

import math
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from ...model.graph import Graph
from ...options import Projection
from .. import allowance

# The most entries in a list that is sent as one column of one record.
SLICE = 16_384
# The memory that a statement may fill before it sends its rows. It is under half of what a server
# with a 512 MB heap allows.
SERVER_BYTES = 150_000_000
# On the client, while pulling. What the search needs is checked once the graph is known.
BYTES_PER_RELATIONSHIP = 100
_LIBRARY_BYTES = 200_000_000

_DEFAULT_LIMIT: int = Projection.model_fields["max_relationships"].default
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


class TooLargeError(InputError):
    """The projection is past its limit."""


@dataclass(frozen=True)
class Limit:
    """The largest projection that will be pulled."""

    relationships: int
    nodes: int

    @classmethod
    def of(cls, projection: Projection) -> "Limit":
        """Use the user's own limit as it is.

        Lower the default if this machine has little memory.
        """
        default = int(min(_DEFAULT_LIMIT, memory_bytes() / BYTES_PER_RELATIONSHIP))
        chosen = projection.max_relationships if is_overruled(projection) else default
        return cls(chosen, max(chosen, default))

    @property
    def of_memory(self) -> "Limit":
        """The limit for rows that are held on the way, and need only fit in memory."""
        return Limit(self.nodes, self.nodes)

    def enforce(self, relationships: int, about: str) -> None:
        if relationships > self.relationships:
            raise _too_large(about, relationships, "relationships", self.relationships)

    def enforce_nodes(self, nodes: int) -> None:
        if nodes > self.nodes:
            raise _too_large("at least", nodes, "nodes", self.nodes)


def require_memory(projection: Projection, graph: Graph, needed: int) -> None:
    """Refuse a search that needs so many bytes if they are not there, rather than be killed."""
    needed, memory = needed + _LIBRARY_BYTES, memory_bytes()
    if needed > memory and not is_overruled(projection):
        raise TooLargeError(
            f"This search needs about {_amount(needed)} of memory for the projection's "
            f"{graph.node_count:,} nodes and {graph.edge_count:,} edges, and there is "
            f"{_amount(memory)}. Narrow the projection, add memory, lower --threads, or set "
            "--max-relationships to try anyway."
        )


def is_overruled(projection: Projection) -> bool:
    return "max_relationships" in projection.model_fields_set


def rows_per_part(integers: int, texts: int = 0) -> int:
    """Return how many rows, each of so many integers, the server can hold at once.

    Each row also has `texts` values that may be text, such as a weight or a time.
    """
    row_bytes = 28 * integers + 90 * texts
    return max(1, int(SERVER_BYTES * allowance.share()) // row_bytes)


def rows_per_batch() -> int:
    """Return the average size of a batch. Sizes are random, and reach about ten times this."""
    return max(2, int(SLICE * allowance.share()) // 4)


def parts_for(count: int, room: int) -> int:
    """Return the number of parts that keeps each within `room` rows.

    Rows go to parts by id modulo this number, so it is made odd: ids that are all even would
    otherwise fill only some parts.
    """
    return -(-count // room) | 1


def _too_large(about: str, count: int, what: str, limit: int) -> InputError:
    return TooLargeError(
        f"The projection has {about} {count:,} {what}, which need about "
        f"{_amount(count * BYTES_PER_RELATIONSHIP)} of memory, and the limit is {limit:,}. Narrow "
        "it, or raise --max-relationships."
    )


def _amount(count: float) -> str:
    return f"{count / 1e9:,.1f} GB" if count >= 1e9 else f"{max(count / 1e6, 0.1):,.1f} MB"


def memory_bytes() -> float:
    known = [math.inf]
    with suppress(AttributeError, ValueError, OSError):
        known.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for path in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            known.append(int(Path(path).read_text()))
    return min(amount for amount in known if amount > 0)
