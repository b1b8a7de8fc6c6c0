"""Makes a graph of the rows that were read, by the rules of a whole pull."""

from dataclasses import replace
from functools import partial

import numpy as np

from ...model.graph import Graph
from ...model.sharing import Links, Skipped
from ...model.timeline import NO_EVENTS, Events
from ...sources.rules.leaving_out import leave_out, without_excluded
from ...sources.rules.middle_nodes import collapse
from ..pull import size
from ..pull.dating import Dated
from ..pull.edges import Chunk, assemble
from ..pull.ids import Numbers
from ..pull.middle_weights import with_weights
from ..pull.nodes import DatabaseNodes, called, nodes_by_id
from ..pull.positions import Positions
from ..schema import Schema
from ..statements import Cypher
from .estimating import Estimator
from .named import Named, connected, keyed_nodes, middle_nodes
from .reading import NO_NUMBERS, Reader
from .sampling import NodeSample

_SKIPPED_TO_NAME = 3


class Builder:
    def __init__(self, reader: Reader, named: Named, sample: NodeSample) -> None:
        self._reader, self._named = reader, named
        self._estimator = Estimator(reader, named, sample)

    def draft(self) -> Graph:
        """The graph so far. It has no keys, which would have to be read in every round."""
        reader, rows = self._reader, self._rows()
        exclude = tuple(reader.ids.element_ids(self._named.excluded))
        projection = reader.scope.projection.model_copy(update={"exclude": exclude})
        nodes = nodes_by_id(replace(reader.scope, projection=projection), reader.ids, reader.met)
        return self._graph(connected(nodes, reader, ()), *rows)

    def finished(self, schema: Schema) -> Graph:
        rows = self._rows()
        return self._graph(keyed_nodes(self._reader, schema, self._named.candidates), *rows)

    def _rows(self) -> tuple[list[Chunk], list[Chunk], Dated | None]:
        """The relationships and the links of the period. Middle nodes cut short are crowded."""
        reader = self._reader
        while True:
            direct, links, dated = list(reader.direct), list(reader.links), None
            if reader.dating:
                dated = reader.dating.read(
                    partial(called, reader.runner, reader.ids, None), links, direct
                )
            member, middle = _ends([c.where(np.isin(c.targets, reader.cut_short)) for c in links])
            pairs = np.unique(np.column_stack([middle, member]), axis=0)
            middles, members = np.unique(pairs[:, 0], return_counts=True)
            crowded = middles[members > reader.scope.projection.max_shared]
            if not len(in_doubt := np.setdiff1d(reader.cut_short, crowded)):
                return direct, links, dated
            reader.read_further(in_doubt)

    def _graph(
        self, nodes: DatabaseNodes, direct: list[Chunk], links: list[Chunk], dated: Dated | None
    ) -> Graph:
        scope, limit = self._reader.scope, size.Limit.of(nodes.projection)
        uses, events, graph = NO_EVENTS, NO_EVENTS, None
        if scope.types is not None:
            graph, events = assemble(nodes, direct, limit, alone=scope.via is None)
        if scope.via is not None:
            graph, uses = self._joined(nodes, links, graph)
        assert graph is not None
        graph = dated.attach(graph, events, uses) if dated else graph
        ends = Positions(nodes.numbers).of(np.concatenate([*_ends(direct), _ends(links)[0]]))
        seen = np.bincount(ends[ends >= 0], minlength=graph.node_count)
        if nodes.projection.max_degree is not None:
            graph = self._estimator.with_hubs_shown(graph, nodes, seen)
        graph = replace(leave_out(graph, nodes.projection), excerpt=None)
        return replace(graph, excerpt=self._estimator.excerpt(graph, nodes, seen))

    def _joined(
        self, nodes: DatabaseNodes, chunks: list[Chunk], direct: Graph | None
    ) -> tuple[Graph, Events]:
        """Join the members of each middle node. Also return each use of one, if there are times."""
        reader, projection = self._reader, nodes.projection
        middles = replace(middle_nodes(reader, nodes.candidates or ()), way_back=nodes.way_back)
        members, numbers = _ends(chunks)
        member, middle = (
            Positions(nodes.numbers).of(members),
            Positions(middles.numbers).of(numbers),
        )
        pairs = np.unique(np.column_stack([numbers, members]), axis=0) if reader.dating else None
        read, sizes = np.unique(numbers if pairs is None else pairs[:, 0], return_counts=True)
        crowded = read[sizes > projection.max_shared]
        kept = (member >= 0) & ~np.isin(numbers, crowded)
        links = Links.of(member[kept], middle[kept], middles, np.ones(len(middles.numbers)))
        links = without_excluded(replace(links, weight=None), nodes, projection.exclude)
        notes: tuple[str, ...] = ()
        if projection.weight and projection.aggregate != "count":
            links, notes = with_weights(reader.runner, links, middles)
        graph = collapse(
            len(nodes.numbers),
            nodes,
            links,
            max_shared=projection.max_shared,
            limit=size.Limit.of(projection).relationships,
            aggregate=projection.aggregate,
            direct=direct,
        )
        graph = replace(graph, notes=notes + graph.notes)
        graph = self._with_skipped(graph, middles, np.setdiff1d(crowded, self._named.excluded))
        if not reader.dating:
            return graph, NO_EVENTS
        times = np.concatenate([np.empty(0), *(c.times for c in chunks if c.times is not None)])
        return graph, Events(member, middle, times).where(kept)

    def _with_skipped(self, graph: Graph, middles: DatabaseNodes, crowded: Numbers) -> Graph:
        """Their members were not all read, so they are sized by their relationships."""
        if not len(crowded) or graph.sharing is None:
            return graph
        crowded, counts = self._reader.count(crowded, Cypher(), self._reader.scope.via or ())
        order = np.argsort(-counts, kind="stable")[:_SKIPPED_TO_NAME]
        captions = middles.captions(Positions(middles.numbers).of(crowded[order]).tolist())
        sized = zip(captions, counts[order].tolist(), strict=True)
        largest = tuple(Skipped(*caption, count) for caption, count in sized)
        named = ", ".join(
            f"{a} {b!r} (up to {count:,} members)".lstrip() for a, b, count in largest
        )
        note = (
            f"Skipped the middle nodes with more than {graph.sharing.max_shared:,} members, such "
            f"as {named}. To take in more, raise --max-shared."
        )
        sharing = replace(graph.sharing, skipped=len(crowded), largest_skipped=largest)
        return replace(graph, sharing=sharing, notes=(*graph.notes, note))


def _ends(chunks: list[Chunk]) -> tuple[Numbers, Numbers]:
    return (
        np.concatenate([NO_NUMBERS, *(chunk.sources for chunk in chunks)]),
        np.concatenate([NO_NUMBERS, *(chunk.targets for chunk in chunks)]),
    )
