"""How much a pull may hold at once, on the server and on the client."""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError
from ...options import Projection
from .. import allowance

# List entries in one column of one record.
SLICE = 16_384
# What a statement may collect before it sends it: under half of what a 512 MB heap lets it have.
SERVER_BYTES = 150_000_000
BYTES_PER_RELATIONSHIP = 100

_DEFAULT_LIMIT: int = Projection.model_fields["max_relationships"].default
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


@dataclass(frozen=True)
class Limit:
    """The largest projection that will be pulled."""

    relationships: int
    nodes: int

    @classmethod
    def of(cls, projection: Projection) -> "Limit":
        """The user's own limit is taken at its word. The default shrinks on a small machine."""
        default = min(_DEFAULT_LIMIT, _memory_bytes() // BYTES_PER_RELATIONSHIP)
        chosen = projection.max_relationships
        chosen = default if chosen == _DEFAULT_LIMIT else chosen
        return cls(chosen, max(chosen, default))

    def enforce(self, relationships: int, about: str) -> None:
        if relationships > self.relationships:
            raise _too_large(about, relationships, "relationships", self.relationships)

    def enforce_nodes(self, nodes: int) -> None:
        if nodes > self.nodes:
            raise _too_large("at least", nodes, "nodes", self.nodes)


def rows_per_part(integers: int, weighted: bool = False) -> int:
    """How many rows fit in `SERVER_BYTES`. A weight may turn out to be text, which takes more."""
    row_bytes = 28 * integers + (90 if weighted else 0)
    return max(1, int(SERVER_BYTES * allowance.share()) // row_bytes)


def rows_per_batch() -> int:
    """The average. Batches end by chance, and the longest has about ten times as many."""
    return max(2, int(SLICE * allowance.share()) // 4)


def parts_for(count: int, room: int) -> int:
    """How many parts keep each within `room`. It is odd, so that ids in step still spread out."""
    return -(-count // room) | 1


def _too_large(about: str, count: int, what: str, limit: int) -> InputError:
    needed = count * BYTES_PER_RELATIONSHIP
    amount, unit = (needed / 1e9, "GB") if needed >= 1e9 else (max(needed / 1e6, 0.1), "MB")
    return InputError(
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
