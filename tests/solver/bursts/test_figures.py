"""A burst's bound and its surprises, against brute force."""

import math
from itertools import combinations

import igraph
import numpy as np
import pytest

from dcks_neo4j import dense_bursts
from dcks_neo4j.solver.bursts.history import History, Window, _sorted
from dcks_neo4j.solver.bursts.timing import TimingTest
from dcks_neo4j.solver.objectives.discount import FREE_OFFSET
from tests.solver.bursts.traffic import burst, graph_of, routine
from tests.solver.objectives.test_discount import by_the_formula, check_bound


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("weights", [None, [3, 1, 7]])
def test_the_bound_holds_for_every_group_in_the_window(weights, method):
    checked = 0
    for seed in range(3):
        rng = np.random.default_rng(seed)
        rings = (burst(rng.choice(13, 6, replace=False), at, gap=100) for at in (10_000, 11_000))
        parts = routine(seed, nodes=13, pairs=20, events=600), *rings
        graph = graph_of(*parts, weights=weights)
        events = graph.timeline.direct
        for group in dense_bursts(graph, min_surprise=-20, method=method, sizes=(4, 8), top=3):
            within = events.where((group.start <= events.time) & (events.time <= group.end))
            window = igraph.Graph(13, np.column_stack(within[:2]).tolist())
            if weights:
                window.es["w"] = within.weight.tolist()
            window.simplify(combine_edges="sum")
            assert group.edge_count == window.induced_subgraph(group.nodes).ecount()
            best = check_bound(group, by_the_formula(window, FREE_OFFSET))
            assert method == "auto" or group.upper_bound == pytest.approx(best)
            checked += 1
    assert checked >= 3


def test_shuffled_times_make_the_odds_one_at_most_on_average():
    """Every way to give three of nine events the window's times."""
    ends, odds = np.array([(0, 1)] * 3 + [(1, 2)] * 2 + [(0, 2)] + [(3, 4)] * 3), []
    for early in combinations(range(9), 3):
        graph = graph_of(np.c_[ends, ~np.isin(range(9), early)])
        history = History(graph, graph.timeline)
        inner = history.among(np.arange(3, dtype=np.int32))
        odds.append(math.exp(TimingTest(history, None).log_odds(inner, Window(0, 3))))
    assert 0.5 < np.mean(odds) <= 1 < max(odds)


@pytest.mark.parametrize(
    "values", [[0.0] * 3, [1e18, 3.0, 2.0, 3.0, -1e18], [2**62, 7, 6, 2**62 - 1]]
)
def test_values_that_differ_in_their_last_bits_are_sorted_stably(values):
    ordered, order = _sorted(np.array(values))
    assert (ordered.tolist(), order.tolist()) == (
        sorted(values),
        np.argsort(values, stable=True).tolist(),
    )
