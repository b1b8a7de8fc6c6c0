"""Has the server send a statement's rows in batches, so that it holds only one batch at a time.

cypher/pull/batching.cypher explains how. Neo4j does not promise this behaviour, so each pull tests
for it first. Without it, a statement runs in several "parts", each for some of the rows.
"""

from ..runner import Runner
from ..statements import Cypher, statement
from . import size


def opening() -> Cypher:
    """Return the Cypher that a statement must start with in order to batch."""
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
    """Return the parameters that make a statement send `count` rows a portion at a time.

    It uses batches if they are needed and possible, and otherwise parts of at most `room` rows.
    """
    if count > min(room, size.SLICE) and is_possible(runner):
        return {"parts": 1, "dcksCut": cut(), "slice": size.SLICE}
    # Allow an eighth more, because the parts are not quite equal in size.
    return {"parts": size.parts_for(count + count // 8, room), "dcksCut": 0.0, "slice": size.SLICE}
