"""From a database to a `Graph`, in a number of statements that does not grow with it."""

from ...graph import Graph
from ...options import Projection
from ..runner import Runner
from .by_labels import pull_by_labels
from .by_query import pull_by_query
from .ids import choose_ids
from .schema import Schema


def pull(runner: Runner, projection: Projection) -> Graph:
    """Read the projection. The graph's `nodes` are `DatabaseNodes`.

    Raises:
        InputError: The projection is empty or too large, uses a name that the database does not
            know, or has bad keys or weights.
    """
    schema = Schema.read(runner)
    schema.check(projection)
    ids = choose_ids(runner)
    if projection.query is None:
        return pull_by_labels(runner, projection, schema.database, ids)
    return pull_by_query(runner, projection, schema, ids)
