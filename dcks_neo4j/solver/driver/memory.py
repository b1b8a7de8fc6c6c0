"""How much memory a search needs at its peak, the graph included.

The figures are bytes, and a little above the worst that benchmarks/memory.py measures.
"""

from typing import NamedTuple

from ...model.graph import Graph
from ...options import Search
from ..runtime.threads import ROUND_WIDTH, usable_processors


class _Rates(NamedTuple):
    edge: int
    weight: int  # more for each edge, if there are weights
    node: int


_AROUND = _Rates(edge=20, weight=10, node=40)
_PLAIN = _Rates(edge=35, weight=70, node=130)
_DISCOUNTED = _Rates(edge=60, weight=30, node=130)
_FREE_SIZE = _Rates(edge=65, weight=40, node=260)
_A_WALKER = 110  # for each node, and each thread of the local search
_A_REMAINDER = 30  # for each edge: later groups are sought in a copy of the graph
_A_LINK = 130  # to a middle node
_AN_EVENT, _AN_EVENT_IN_BURSTS = 20, 90
# The prover and the slow bounds take so much for each edge, up to so many edges.
_USUAL_PROOFS, _TIMED_PROOFS, _EXACT_PROOFS = (180, 1_000_000), (180, 3_000_000), (300, 12_000_000)


def bytes_needed(graph: Graph, search: Search) -> int:
    edges, rates = graph.edge_count, _rates(search)
    needed = edges * (rates.edge + rates.weight * (graph.weight is not None))
    needed += graph.node_count * rates.node
    if rates in (_PLAIN, _DISCOUNTED):
        threads = search.threads or usable_processors()
        walkers = threads if search.time_limit else min(threads, ROUND_WIDTH)
        needed += graph.node_count * _A_WALKER * walkers
        needed += edges * _A_REMAINDER * (search.group_count > 1)
    if rates is not _AROUND:
        proofs = _TIMED_PROOFS if search.time_limit else _USUAL_PROOFS
        each, most = _EXACT_PROOFS if search.method == "exact" else proofs
        needed += each * min(edges, most)
    if graph.sharing is not None:
        needed += _A_LINK * len(graph.sharing.links.members)
    if graph.timeline is not None:
        events = len(graph.timeline.direct.time) + len(graph.timeline.uses.time)
        needed += events * (_AN_EVENT_IN_BURSTS if search.bursts else _AN_EVENT)
    return needed


def _rates(search: Search) -> _Rates:
    if search.around and not search.bursts:
        return _AROUND
    if search.size_range is not None:
        return _FREE_SIZE
    return _DISCOUNTED if search.discounted else _PLAIN
