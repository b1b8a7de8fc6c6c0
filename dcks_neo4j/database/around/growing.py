"""Opens the nodes nearest to the given ones, in the rounds by which the solver chooses them."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...errors import InputError
from ...model.graph import Graph
from ...options import Projection
from ...solver.objectives.neighborhood import next_nearest
from ...solver.objectives.objective import whole_graph
from ...solver.search.joining import joined_by_shortest_paths
from ..pull import size
from ..pull.dating import has_period
from ..pull.ids import NumericIds, choose_ids
from ..pull.nodes import DatabaseNodes
from ..pull.positions import Positions
from ..pull.projection import pull, with_notes
from ..pull.relationships import Selection
from ..runner import Runner
from ..schema import Schema, Scope
from ..statements import statement
from .building import Builder
from .named import find_named
from .reading import NeedsWholeGraphError, Reader, types_of
from .sampling import draw

log = logging.getLogger(__name__)

# A graph of at most this many relationships is pulled whole, which is as quick.
SMALL = 200_000
_MOST_ROUNDS = 40
_HUB_DEGREE = 10_000

Sizes = tuple[int, int]


def pull_around(
    runner: Runner, projection: Projection, around: Sequence[Any], sizes: Sizes
) -> Graph:
    """Read what a search around these nodes needs, for a group within the `sizes`.

    That is an excerpt if the graph is large and the options allow it, and otherwise all of it.
    """
    if projection.query is not None or (projection.via and not projection.labels):
        return pull(runner, projection)
    schema = Schema.read(runner)
    scope = schema.resolve(projection)
    selection = Selection.count(runner, schema, scope.labels.cover, types_of(scope))
    counts = selection.at_most
    at_nodes = (
        counts.leaving + counts.arriving if projection.via else min(counts.leaving, counts.arriving)
    )
    relationships = min(at_nodes, selection.without_links)
    if relationships <= SMALL:
        return pull(runner, projection)
    most_rows = min(relationships, size.Limit.of(projection).of_memory.relationships)
    try:
        reader = Reader(runner, scope, _usable_ids(runner, schema, scope), most_rows)
        graph = _grown(reader, schema, selection, around, sizes)
    except NeedsWholeGraphError as error:
        why = f"--around needs the whole graph here, because {error}."
    except InputError as error:
        # Only the whole graph can tell whether, say, no relationship at all has the weight.
        why = f"--around needs the whole graph here, because of this in the part nearby: {error}"
    else:
        graph = with_notes(runner, schema, scope, graph)
        assert isinstance(graph.nodes, DatabaseNodes)
        graph.nodes.way_back.read = None
        return replace(graph, notes=(_note(graph), *graph.notes))
    log.info("Pulling the whole graph")
    try:
        graph = pull(runner, projection)
    except size.TooLargeError as error:
        raise InputError(f"{error} {why}") from None
    return replace(graph, notes=(*graph.notes, why))


def _usable_ids(runner: Runner, schema: Schema, scope: Scope) -> NumericIds:
    """Also check that the options can be applied to a part of the graph."""
    projection, labels, ids = scope.projection, scope.labels, choose_ids(runner)
    if not isinstance(ids, NumericIds):
        raise NeedsWholeGraphError("the server has no numeric ids")
    if projection.max_degree is not None and (
        projection.via or has_period(projection) or projection.min_weight is not None
    ):
        raise NeedsWholeGraphError("--max-degree is combined with --via, a period or --min-weight")
    if projection.via and not labels.expression:
        raise NeedsWholeGraphError("--label selects every node")
    if projection.via and labels.cover and not labels.exact:
        text = statement("pull/is_general_label", labels=labels.kind.pattern)
        [(is_general,)] = runner.run(text, {"written": schema.written_labels})
        if is_general:
            raise NeedsWholeGraphError("the middle nodes may have the same label as their members")
    return ids


def _grown(
    reader: Reader, schema: Schema, selection: Selection, around: Sequence[Any], sizes: Sizes
) -> Graph:
    (least, most), sample = sizes, draw(reader, selection)
    named = find_named(reader, schema, around)
    builder, known = Builder(reader, named, sample), named.given
    reader.open(np.r_[known, sample.numbers])
    for rounds in range(_MOST_ROUNDS):
        draft = builder.draft()
        assert isinstance(draft.nodes, DatabaseNodes)
        numbers = draft.nodes.numbers
        given, is_known = Positions(numbers).of(named.given), np.isin(numbers, known)
        choose = partial(next_nearest, draft, is_known, given, most, rounds)
        nearest = choose(None)
        # A hub is opened only if the group could not reach its size without it.
        if (draft.degrees[nearest] > _HUB_DEGREE).any():
            others = choose(draft.degrees <= _HUB_DEGREE)
            nearest = others if len(others) or len(known) >= least else nearest
        if not len(nearest):
            graph = builder.finished(schema)
            _require_joined(graph, around, most)
            return graph
        reader.open(numbers[nearest])
        known = np.r_[known, numbers[nearest]]
    raise NeedsWholeGraphError("the nodes nearby form long chains")


def _require_joined(graph: Graph, around: Sequence[Any], most: int) -> None:
    """The solver starts from the given nodes and paths between them, which must be opened."""
    assert graph.excerpt is not None
    start = np.unique(graph.find(around, "search around")).astype(np.int32)
    if len(start) > 1:
        csr = whole_graph(graph.among_opened()).csr
        are_joined = csr.hops_from(start[:1])[start].min() >= 0
        start = joined_by_shortest_paths(csr, start) if are_joined else start[:0]
    if not 0 < len(start) <= most or not graph.excerpt.opened[start].all():
        raise NeedsWholeGraphError("the given nodes are not close to each other")


def _note(graph: Graph) -> str:
    assert graph.excerpt is not None
    return (
        f"The graph is large, so --around read only the edges of {graph.excerpt.opened.sum():,} "
        "nodes: the nearest, and a random sample. The graph's size, the surprise and the edges "
        "expected by chance are estimates. Other counts of the graph, and the checks of its data, "
        "cover only what was read. The group's edges, its members' degrees and its bound are exact."
    )
