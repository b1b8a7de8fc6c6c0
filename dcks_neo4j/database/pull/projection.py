"""From a database to a `Graph`, in a few statements however large it is."""

from dataclasses import replace

from ...errors import InputError
from ...model.graph import Graph
from ...options import Projection
from ...sources.rules.leaving_out import leave_out
from ..runner import Runner
from ..schema import Schema, Scope
from . import suggestions
from .by_labels import pull_by_labels
from .by_query import pull_by_query
from .dating import NoTimesError
from .ids import choose_ids
from .nodes import DatabaseNodes
from .via import pull_via

_EMPTY = ("The projection is empty", "The graph is empty")


def pull(runner: Runner, projection: Projection) -> Graph:
    """Read the projection. The graph's `nodes` are `DatabaseNodes`.

    Raises:
        InputError: The projection is empty or too large, uses a name that the database does not
            know, or has bad keys or weights.
    """
    schema = Schema.read(runner)
    scope = schema.resolve(projection)
    if projection.query is None:
        graph = _pull_by_names(runner, schema, scope)
    else:
        graph = pull_by_query(runner, projection, schema, choose_ids(runner))
    graph = leave_out(with_notes(runner, schema, scope, graph), projection)
    assert isinstance(graph.nodes, DatabaseNodes)
    # Drop the runner, which is of no use once its transaction ends.
    graph.nodes.way_back.read = None
    return graph


def with_notes(runner: Runner, schema: Schema, scope: Scope, graph: Graph) -> Graph:
    """Add the notes on the projection's names and keys."""
    projection, nodes = scope.projection, graph.nodes
    assert isinstance(nodes, DatabaseNodes)
    notes = scope.notes + nodes.notes + graph.notes
    if not (projection.query or projection.labels or projection.types):
        notes += tuple(suggestions.notes_on_everything(runner, schema))
    return replace(graph, notes=notes)


def _pull_by_names(runner: Runner, schema: Schema, scope: Scope) -> Graph:
    if scope.via is not None and not scope.labels.expression:
        raise InputError(
            "--via needs --label, to tell the nodes to join from the middle nodes that they share."
            + suggestions.advice(runner, schema, scope)
        )
    read = pull_by_labels if scope.via is None else pull_via
    time = scope.projection.time
    try:
        if time is not None and time not in schema.properties:
            raise NoTimesError.of(scope.projection)
        return read(runner, schema, scope, choose_ids(runner))
    except NoTimesError as error:
        raise InputError(f"{error}{suggestions.advice_on_time(runner, scope)}") from None
    except InputError as error:
        if not str(error).startswith(_EMPTY):
            raise
        advice = suggestions.advice(runner, schema, scope)
        raise InputError(f"{error}{advice}") from None
