"""Wherever the time limit falls, the search ends soon, with true bounds, and says what it left.

No test here reads the real time. The clock moves on by one tick whenever it is read, so it counts
work.
"""

import itertools
import math
from dataclasses import replace
from functools import partial
from itertools import combinations
from types import SimpleNamespace

import igraph
import numpy as np
import pytest

from dcks_neo4j import (
    dense_bursts,
    dense_groups,
    densest_subgraph,
    densest_subgraphs,
    density_profile,
)
from dcks_neo4j.errors import NoSubgraphError
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.options import Search
from dcks_neo4j.pipeline import find_in_graph, profile_in_graph
from dcks_neo4j.report.data import as_dict, profile_as_dict
from dcks_neo4j.solver.driver import bound_scheduler, rounds
from dcks_neo4j.solver.driver.last_resort import crudely_bounded
from dcks_neo4j.solver.objectives.discount import Discount
from dcks_neo4j.solver.objectives.objective import Objective
from dcks_neo4j.solver.runtime import clock, threads
from dcks_neo4j.solver.runtime.clock import Clock
from dcks_neo4j.solver.runtime.threads import Workers, interruptibly

NO_TIME = 1e-9
TICK = 0.002


@pytest.fixture
def now(monkeypatch):
    ticks = itertools.count()
    fake = SimpleNamespace(monotonic=lambda: next(ticks) * TICK)
    for module in (clock, threads, rounds, bound_scheduler):
        monkeypatch.setattr(module, "time", fake)
    return fake.monotonic


@pytest.fixture
def every_call_is_long(monkeypatch):
    monkeypatch.setattr(threads, "_LONG_CALL", 0)


def graph_of(shape, weights=None):
    return Graph.from_edges(shape.vcount(), *np.array(shape.get_edgelist()).T, weights)


def cliques_on_a_ring(count, nodes):
    return igraph.Graph.Ring(nodes) | igraph.Graph.Full(7) * count


MANY = cliques_on_a_ring(150, 3000)
FEW = cliques_on_a_ring(12, 300)
PATH = igraph.Graph.Ring(40, circular=False)
SERIES = {
    "top": partial(densest_subgraphs, k=5, top=500),
    "top, include": partial(densest_subgraphs, k=5, top=500, include=[0]),
    "top, portfolio": partial(densest_subgraphs, k=5, top=500, method="portfolio"),
    "profile": partial(density_profile, sizes=range(5, 500)),
    "profile, include": partial(density_profile, sizes=range(5, 500), include=[0]),
    "profile, discounted": partial(density_profile, sizes=range(5, 500), discount_hubs=True),
    "profile, around": partial(density_profile, sizes=range(5, 500), around=[0]),
}
FREE = {
    "all": partial(dense_groups, top="all"),
    "all, overlap": partial(dense_groups, top="all", overlap=True),
    "all, exact": partial(dense_groups, top="all", method="exact"),
}


def assert_valid(shape, groups):
    for group in groups:
        inner = shape.induced_subgraph(group.nodes)
        assert (inner.is_connected(), inner.ecount()) == (True, group.edge_count)
        assert group.objective_value <= group.upper_bound


@pytest.mark.parametrize("name", SERIES | FREE)
def test_every_loop_ends_within_the_grace_and_keeps_what_it_has(now, name, caplog):
    groups = (SERIES | FREE)[name](MANY, time_limit=0.5, threads=1)
    assert now() < 1.2
    assert len(groups) > 1
    assert not groups.complete
    assert "The time limit cut the search short" in caplog.text
    assert_valid(MANY, groups)


@pytest.mark.parametrize("name", SERIES)
def test_without_any_time_a_series_gives_its_first_answer(name):
    groups = SERIES[name](FEW, time_limit=NO_TIME)
    assert ([len(group.nodes) for group in groups], groups.complete) == ([5], False)
    assert_valid(FEW, groups)


def test_a_series_that_ends_in_time_is_complete(now, caplog):
    assert densest_subgraphs(FEW, 7, top=3, time_limit=20).complete
    assert density_profile(FEW, [5, 6, 7], discount_hubs=True, time_limit=20).complete
    assert densest_subgraphs(igraph.Graph.Full(9), 5, top=3, time_limit=NO_TIME).complete
    assert len(dense_groups(FEW, top="all", time_limit=20)) == 12
    assert not caplog.text


def test_ranks_that_got_no_time_are_not_said_to_be_missing_from_the_graph():
    findings = find_in_graph(graph_of(FEW), Search(k=7, top=5, time_limit=NO_TIME))
    [note] = findings.notes
    assert note.startswith("The time limit cut the search short. There may be other groups")
    assert as_dict(findings)["complete"] is False


def test_sizes_that_got_no_time_are_not_said_to_have_no_group():
    findings = profile_in_graph(graph_of(FEW), [5, 6, 9], Search(k=1, time_limit=NO_TIME))
    [note] = findings.notes
    assert "no answer for 2 of the sizes, from k = 6 to 9, which does not mean" in note
    assert profile_as_dict(findings)["complete"] is False


@pytest.mark.parametrize("given", ["include", "around"])
def test_a_profile_that_ran_out_of_time_among_sizes_too_small_says_so(given):
    search = partial(density_profile, PATH, [3, 4, 10], **{given: [0, 9]})
    assert [len(group.nodes) for group in search()] == [10]
    with pytest.raises(NoSubgraphError, match=r"time limit cut the search short.*one may exist"):
        search(time_limit=NO_TIME)


@pytest.mark.parametrize("limit", [0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.5])
@pytest.mark.parametrize("weighted", [False, True])
def test_bounds_hold_wherever_a_long_call_is_given_up(now, every_call_is_long, limit, weighted):
    shape = igraph.Graph.Famous("Zachary")
    weights = np.random.default_rng(0).random(shape.ecount()) if weighted else None
    best = {k: densest_subgraph(shape, k, weights=weights).weight for k in (4, 5)}
    options = {"weights": weights, "time_limit": limit, "threads": 1}
    profile = density_profile(shape, best, **options)
    ranked = densest_subgraphs(shape, 5, top=3, **options)
    assert_valid(shape, [*profile, *ranked])
    for group in (*profile, ranked[0]):
        assert group.upper_bound >= best[len(group.nodes)]
    assert len(profile) == 2 or not profile.complete
    assert len(ranked) == 3 or not ranked.complete


@pytest.mark.parametrize("limit", [0.02, 0.1, 0.2, 0.4, 0.8, 1.6])
def test_free_sizes_survive_giving_up_anywhere(now, every_call_is_long, limit):
    groups = dense_groups(FEW, top="all", time_limit=limit, threads=1)
    assert_valid(FEW, groups)
    assert [group.rank for group in groups] == list(range(1, len(groups) + 1))
    assert len(groups) == 12 or not groups.complete


def test_a_large_graph_without_time_gives_a_hasty_answer_and_no_all_clear(every_call_is_long):
    [hasty] = groups = densest_subgraphs(FEW, 8, top=1, time_limit=NO_TIME)
    assert (groups.complete, hasty.upper_bound, hasty.guarantee) == (False, 28, None)
    assert "It is a quick bound" in hasty.bound_covers
    assert_valid(FEW, groups)
    nothing = dense_groups(FEW, time_limit=NO_TIME)
    assert (nothing, nothing.complete) == ([], False)
    with pytest.raises(NoSubgraphError, match="the largest component has 300"):
        densest_subgraphs(FEW, 301, time_limit=NO_TIME)


def test_bursts_are_given_up_too_and_give_no_all_clear(every_call_is_long, caplog):
    shape = igraph.Graph.Ring(200) + igraph.Graph.Full(8)
    search = partial(dense_bursts, shape, time=[*range(200), *[70, 71] * 14])
    assert len(search()) == 1
    nothing = search(time_limit=NO_TIME)
    assert (nothing, nothing.complete) == ([], False)
    assert "does not mean that nothing is there" in caplog.text


def test_the_crude_bound_is_not_rounded_under_the_heaviest_edges():
    weights = np.full(45, 0.1)
    graph = replace(graph_of(igraph.Graph.Full(10)), weight=weights)
    assert weights.cumsum()[9] < math.fsum(weights[:10])
    members = np.arange(5, dtype=np.int32)
    [group] = crudely_bounded(Objective.plain(graph), [members], "auto", "shaping")
    assert group.weight <= group.upper_bound == pytest.approx(1.0)


@pytest.mark.parametrize("seed", range(10))
def test_the_crude_bound_holds_with_hubs_discounted(seed):
    rng = np.random.default_rng(seed)
    weights = rng.lognormal(0, 2, 30) if seed % 2 else None
    objective = Discount(Graph.from_edges(9, *rng.integers(0, 9, (2, 30)), weights)).objective(4)
    sets = [np.array(nodes, np.int32) for nodes in combinations(range(9), 4)]
    groups = list(crudely_bounded(objective, sets, "auto", "shaping"))
    assert 0 < max(group.weight for group in groups) <= min(group.upper_bound for group in groups)


def test_a_long_call_is_given_up_only_where_that_was_asked_for():
    calls = []
    with Workers(1) as workers:
        late = Clock(NO_TIME, workers)
        with late.giving_up():
            interruptibly(10, calls.append, "short")
            interruptibly(10**9, calls.append, "long")
            calls.append("after it")
        interruptibly(10**9, calls.append, "outside")
    assert calls == ["short", "outside"]
