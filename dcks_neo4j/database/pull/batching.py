"""Has the server send a statement's rows in batches, so that it never holds more than one.

cypher/pull/batching.cypher explains how. Neo4j does not promise it, so each pull asks first.
"""

from ..runner import Runner
from ..statements import Cypher, statement
from . import size


def opening() -> Cypher:
    """The start of a statement that batches."""
    return statement("pull/batching")


def is_possible(runner: Runner, options: str = "") -> bool:
    """Whether this server batches statements that begin with `options`."""
    text = statement("pull/can_batch", batching=opening())
    [(batches,)] = runner.run(f"{options} {text}".lstrip(), {"dcksCut": 0.5})
    return bool(batches)


def cut() -> float:
    """The chance that a batch ends at any one row."""
    return 1 / size.rows_per_batch()


def division(runner: Runner, count: int, room: int) -> dict[str, int | float]:
    """The parameters that divide `count` rows: into batches, or else into parts of `room` rows."""
    if count > min(room, size.SLICE) and is_possible(runner):
        return {"parts": 1, "dcksCut": cut(), "slice": size.SLICE}
    # Parts are not quite equal.
    return {"parts": size.parts_for(count + count // 8, room), "dcksCut": 0.0, "slice": size.SLICE}
