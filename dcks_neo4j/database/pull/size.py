"""How much a pull may hold at once, on the server and on the client."""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from ...options import Projection
from .. import allowance

# The most entries in a list that is sent as one column of one record.
SLICE = 16_384
# The memory that a statement may fill before it sends its rows. It is under half of what a server
# with a 512 MB heap allows.
SERVER_BYTES = 150_000_000
BYTES_PER_RELATIONSHIP = 100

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
        default = min(_DEFAULT_LIMIT, _memory_bytes() // BYTES_PER_RELATIONSHIP)
        is_given = "max_relationships" in projection.model_fields_set
        chosen = projection.max_relationships if is_given else default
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
    needed = count * BYTES_PER_RELATIONSHIP
    amount, unit = (needed / 1e9, "GB") if needed >= 1e9 else (max(needed / 1e6, 0.1), "MB")
    return TooLargeError(
        f"The projection has {about} {count:,} {what}, which need about {amount:,.1f} {unit} of "
        f"memory, and the limit is {limit:,}. Narrow it, or raise --max-relationships."
    )


def _memory_bytes() -> int:
    known = [_DEFAULT_LIMIT * BYTES_PER_RELATIONSHIP]
    with suppress(AttributeError, ValueError, OSError):
        known.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for path in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            known.append(int(Path(path).read_text()))
    return min(amount for amount in known if amount > 0)
