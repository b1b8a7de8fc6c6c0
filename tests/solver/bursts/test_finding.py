"""Which bursts are found, and in which windows."""

import re
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from benchmarks.planting import f1
from benchmarks.timed_recipes import (
    overlap,
    repartnered,
    ring_on_busy_devices,
    shuffled,
    timed_graph,
    timed_sharing,
)
from dcks_neo4j import InputError, dense_bursts, dense_groups
from dcks_neo4j.solver.bursts import scanning
from tests.rings import NO_TIME
from tests.solver.bursts.traffic import (
    OTHER_RING,
    RING,
    SPAN,
    burst,
    episodes,
    events_of,
    graph_of,
    routine,
)

pytestmark = pytest.mark.usefixtures("loose_bounds")
TWO = routine(), burst(RING, 20_000), burst(OTHER_RING, 70_000)
BOTH = [(RING, 20_000, 20_132), (OTHER_RING, 70_000, 70_081)]


def test_it_finds_each_burst_with_its_window_and_nothing_else():
    bursts = dense_bursts(graph_of(*TWO))
    assert [(one.nodes, one.start, one.end) for one in bursts] == BOTH
    assert [(one.rank, one.edge_count) for one in bursts] == [(1, 45), (2, 28)]
    assert bursts.complete
    assert "within this group's window" in bursts[1].bound_covers


def test_a_club_is_dense_but_no_burst(caplog):
    club = burst(RING, 0, gap=SPAN // 45)
    club[:, 2] = np.random.default_rng(0).permutation(club[:, 2])
    graph = graph_of(routine(), club)
    assert dense_groups(graph)[0].nodes == RING
    assert dense_bursts(graph) == []
    assert "ignores time" in caplog.text


def test_a_broadcast_is_sudden_but_no_burst():
    assert dense_bursts(graph_of(routine(), burst([0], 500, 0, partners=range(1, 150)))) == []


@pytest.mark.parametrize("spoil", [shuffled, repartnered])
def test_nothing_stands_out_once_times_or_partners_are_shuffled(spoil):
    assert not any(dense_bursts(timed_graph(spoil(events_of(*TWO), seed))) for seed in range(2))


@pytest.mark.parametrize("times", [2, 3, 8])
def test_members_who_burst_again_are_a_group_each_time(times):
    starts = range(5_000, 5_000 + 11_000 * times, 11_000)
    bursts = dense_bursts(graph_of(routine(), *(burst(RING, start) for start in starts)))
    assert episodes(bursts) == [(RING, start, start + 132) for start in starts]


def test_the_member_who_acts_first_is_not_lost():
    for start in range(30_000, 31_200, 200):
        graph = graph_of(routine(events=450), burst(OTHER_RING, start))
        assert episodes(dense_bursts(graph)) == [(OTHER_RING, start, start + 81)]


def test_pairs_may_deal_many_times_within_a_burst():
    rounds = (burst(RING, 20_000 + 135 * turn) for turn in range(6))
    assert episodes(dense_bursts(graph_of(routine(), *rounds))) == [(RING, 20_000, 20_807)]


def test_a_burst_may_take_one_moment():
    assert episodes(dense_bursts(graph_of(routine(), burst(RING, 7, gap=0)))) == [(RING, 7, 7)]


def test_busy_members_do_not_explain_their_burst():
    rng = np.random.default_rng(1)
    cover = np.c_[np.repeat(RING, 55), rng.integers(20, 2000, 550), rng.integers(0, SPAN, 550)]
    ring = burst(RING, 40_000, gap=1)[rng.permutation(45)[:30]]
    (found,) = dense_bursts(graph_of(routine(0, 2000, 9000, 9000), cover, ring))
    assert found.nodes == RING


def test_a_lockstep_block_stands_out_in_a_small_dense_graph():
    block = burst(range(20), 50_000, gap=1, partners=range(20, 38))
    block = block[np.random.default_rng(0).random(len(block)) < 0.5]
    (found,) = dense_bursts(graph_of(routine(0, 120, 2000, 12_000), block))
    assert f1(found.nodes, range(38)) > 0.9


def test_a_rush_of_users_on_products_is_no_lockstep_block():
    """Its edges all go across, as all edges of this graph do."""
    rng = np.random.default_rng(0)
    usual = np.c_[
        rng.integers(0, 60, 6000), rng.integers(60, 120, 6000), rng.integers(0, SPAN, 6000)
    ]
    assert dense_bursts(timed_graph(repartnered(events_of(usual), 0, stretch=50))) == []


def test_a_burst_survives_the_stricter_peeling_of_a_large_history(monkeypatch):
    asked, stack = [], scanning._Stacker.stack
    monkeypatch.setattr(scanning, "_LEAST_BUDGET", 200)
    monkeypatch.setattr(
        scanning._Stacker, "stack", lambda *given: asked.append(given[2]) or stack(*given)
    )
    graph = graph_of(routine(0, 300, 6000, 6000), burst(RING, 20_000))
    assert episodes(dense_bursts(graph)) == [BOTH[0]]
    assert max(asked) > min(asked)


def test_the_order_of_the_rows_and_the_threads_change_nothing():
    rows = np.vstack(TWO)
    rows[:, 2] //= 40
    mixed = np.random.default_rng(0).permutation(rows)[:, [1, 0, 2]]
    one, other = dense_bursts(graph_of(rows), threads=1), dense_bursts(graph_of(mixed), threads=2)
    assert len(one) == 2
    assert one == other


def test_around_keeps_the_bursts_of_the_given_nodes(caplog):
    graph = graph_of(*TWO)
    assert episodes(dense_bursts(graph, around=OTHER_RING[0])) == [BOTH[1]]
    assert dense_bursts(graph, around=250) == []
    assert "that holds the given nodes" in caplog.text


def test_heavy_edges_rank_a_burst_first_and_light_ones_can_be_dropped():
    graph = graph_of(*TWO, weights=[10, 2, 500])
    assert [(one.nodes, one.weight) for one in dense_bursts(graph)] == [
        (OTHER_RING, 28 * 500),
        (RING, 45 * 2),
    ]
    assert episodes(dense_bursts(graph, min_weight=5)) == [BOTH[1]]


def test_excluded_nodes_are_in_no_burst():
    bursts = dense_bursts(graph_of(*TWO), exclude=RING[:1])
    assert episodes(bursts) == [(RING[1:], 20_027, 20_132), BOTH[1]]


def test_top_and_sizes_say_what_they_leave_out(caplog):
    graph = graph_of(*TWO)
    assert episodes(dense_bursts(graph, top=1)) == [BOTH[0]]
    assert "More bursts stand out" in caplog.text
    assert episodes(dense_bursts(graph, sizes=(10, 50))) == [BOTH[0]]
    assert "A smaller burst stands out: 8 nodes" in caplog.text
    assert [len(one.nodes) for one in dense_bursts(graph, sizes=(5, 8))] == [8, 8]
    assert re.search(r"Group \d goes on past", caplog.text)


def test_top_all_finds_many():
    rings = [list(range(first, first + 7)) for first in range(0, 280, 7)]
    graph = graph_of(routine(), *(burst(ring, 300 * ring[0]) for ring in rings))
    assert sorted(one.nodes for one in dense_bursts(graph, top="all")) == rings


def test_bursts_at_one_time_share_a_member_only_with_overlap():
    crossing = [RING[-1], *OTHER_RING]
    graph = graph_of(routine(), burst(RING, 20_000), burst(crossing, 20_001))
    assert sorted(one.nodes for one in dense_bursts(graph, overlap=True)) == [RING, crossing]
    members = [node for one in dense_bursts(graph) for node in one.nodes]
    assert sorted(members) == RING + OTHER_RING


def test_a_time_limit_marks_the_answer_incomplete(caplog):
    assert not dense_bursts(graph_of(*TWO), time_limit=NO_TIME).complete
    assert "time limit" in caplog.text


def test_a_fixed_window_counts_whole_steps_and_ends_with_the_data():
    graph = graph_of(routine(), burst(RING, 20_000), burst(OTHER_RING, SPAN))
    assert episodes(dense_bursts(graph, 500)) == [
        (RING, 20_000, 20_499),
        (OTHER_RING, SPAN, SPAN + 81),
    ]
    with pytest.raises(InputError, match="must be a number of steps"):
        dense_bursts(graph, "1d")


def test_a_fixed_window_on_dates_says_what_it_assumed(caplog):
    rows, start = np.vstack(TWO[:2]), datetime(2024, 1, 1, tzinfo=UTC)
    edges, times = rows[:, :2], [start + timedelta(minutes=step) for step in rows[:, 2].tolist()]
    (found,) = dense_bursts(edges, "6h", time=times)
    assert (found.nodes, found.end - found.start) == (RING, timedelta(hours=6))
    assert dense_bursts(edges, 30, time=times) == []
    assert "was taken as seconds" in caplog.text
    dense_bursts(edges, "1y", time=times)
    assert "over half as long as all the data" in caplog.text


def test_data_without_a_course_of_time_is_explained(caplog):
    assert dense_bursts(graph_of(burst(RING, 5, gap=0))) == []
    assert "All edges have the same time" in caplog.text
    assert dense_bursts(graph_of(burst([0, 1], 0), burst([2, 3], 1))) == []
    assert "nothing but lone pairs" in caplog.text


@pytest.mark.parametrize("seed", range(2))
def test_values_that_crowds_use_join_a_ring_within_its_window(seed):
    case = ring_on_busy_devices(seed, people=2500)
    graph = timed_sharing(case.events)
    assert not dense_groups(graph)
    (found,) = dense_bursts(graph)
    assert f1(found.nodes, case.members) > 0.85
    assert overlap(case, found) > 0.7


def test_three_shared_values_make_a_burst_in_a_short_history():
    uses = burst(RING, 50_000, gap=0, partners=range(400, 403))
    graph = timed_sharing(events_of(routine(pairs=4000, events=400), uses))
    assert episodes(dense_bursts(graph)) == [(RING, 50_000, 50_000)]


def test_one_use_of_a_ring_s_device_does_not_stretch_the_window():
    uses = burst(OTHER_RING, 50_000, gap=1, partners=range(400, 404))
    graph = timed_sharing(events_of(routine(), uses, [[200, 400, 49_900]]))
    assert episodes(dense_bursts(graph)) == [(OTHER_RING, 50_000, 50_031)]


def test_middle_nodes_that_have_one_time_count_once():
    """Five people at one meeting are one event. Ten meetings of them in a day are a burst."""
    rng = np.random.default_rng(0)
    times = rng.integers(0, SPAN, 800)
    meetings = [burst(rng.choice(300, 5), time, 0, [at]) for at, time in enumerate(times)]
    again = [burst(OTHER_RING, 30_000 + turn, 0, [800 + turn]) for turn in range(10)]
    assert dense_bursts(timed_sharing(events_of(*meetings, again[0]))) == []
    found = dense_bursts(timed_sharing(events_of(*meetings, *again)))
    assert episodes(found) == [(OTHER_RING, 30_000, 30_009)]
