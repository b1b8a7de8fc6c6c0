"""Runs a statement on many nodes, in portions that a small server has the memory for."""

from collections.abc import Iterator, Sequence
from typing import Any

from ..runner import Runner
from ..statements import statement
from . import size
from .ids import Ids, Numbers


def for_nodes(
    runner: Runner, name: str, ids: Ids, numbers: Numbers, /, **names: str | tuple[str, ...]
) -> Iterator[Sequence[Any]]:
    """Stream the rows of cypher/<name>.cypher, which takes the nodes as $ids."""
    text = statement(name, identity=ids.function, **names)
    # An element id takes as much room as a weight that is text.
    step = size.rows_per_part(1, texts=1)
    for first in range(0, len(numbers), step):
        some = ids.decode(numbers[first : first + step])
        yield from runner.run(text, {"ids": some, "slice": size.SLICE})
