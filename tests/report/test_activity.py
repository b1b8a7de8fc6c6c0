"""Time on the page."""

import re
from datetime import datetime
from types import SimpleNamespace

import numpy as np
import pytest

from dcks_neo4j.model.activity import times_within
from dcks_neo4j.model.sharing import Caption, Links
from dcks_neo4j.model.timeline import DAY, SECOND, Events, time_of
from dcks_neo4j.options import Projection
from dcks_neo4j.report.page import page_of, write_profile_html
from dcks_neo4j.report.time_axis import TimeAxis
from dcks_neo4j.sources.rules.middle_nodes import collapse
from dcks_neo4j.sources.rules.periods import with_timeline
from tests.report.support import Names, bow_tie, findings_of
from tests.report.timed import ALL_TIME, bursts, dated, in_steps, last_year, on, timed_graph


@pytest.mark.parametrize(
    ("first", "last", "width", "labels"),
    [
        (on(20), on(130), DAY, ["2024-02", "2024-03", "2024-04", "2024-05"]),
        (on(0, 72_000), on(1, 20_000), 300 * SECOND, ["21:00", "2024-01-02", "03:00"]),
        (on(0, 5), on(0, 47), SECOND, ["00:00:15", "00:00:30", "00:00:45"]),
        (on(-30_000), on(0), 180 * DAY, ["1950", "1970", "1990", "2010"]),
    ],
)
def test_a_calendar_axis_has_round_bins_and_ticks(first, last, width, labels):
    axis = TimeAxis.over(first, last, 200, calendar=True, grain=SECOND)
    assert axis.width == width
    assert axis.counts(np.array([first, last])).sum() == 2
    assert [label for _, label in axis.ticks(4.2)] == labels


@pytest.mark.parametrize("times", [(0.1, 0.7), (-5, -5), (1, 1e12), (3, 7), (0.3, 0.3)])
def test_an_axis_of_steps_holds_both_its_ends(times):
    axis = TimeAxis.over(*times, 200, calendar=False, grain=0)
    assert axis.counts(np.array(times, float)).sum() == 2
    assert axis.bins <= 202
    assert all(float(label) == pytest.approx(time) for time, label in axis.ticks(8))


def test_dates_that_stand_for_never_and_always_do_not_break_the_page():
    first, last = time_of(datetime(1, 1, 1)), time_of(datetime(9999, 12, 31))
    graph = timed_graph([("al", "bo", 1, first), ("bo", "cy", 1, last)])
    assert "0001-01-01 to 9999-12-31 UTC" in page_of(findings_of(dated(graph, None, first, last)))


def test_a_burst_counts_the_uses_of_a_value_that_is_skipped_for_all_time():
    member, middle = np.array([0, 1, 2, 0, 1], np.int32), np.array([0, 0, 0, 1, 1], np.int32)
    middles = SimpleNamespace(captions=lambda indices: [Caption("", "")] * len(indices))
    graph = collapse(3, Names("abc"), Links.of(member, middle, middles), max_shared=2, timed=True)
    uses = Events(member, middle, np.arange(5.0))
    graph = with_timeline(graph, Projection(time="at"), ALL_TIME, 0, uses=uses)
    found = times_within(graph, [[0, 1], [0, 1], [0, 2]], [None, [0], None])
    assert [times.tolist() for times in found] == [[3, 4], [0, 1], []]


def test_a_page_without_times_has_no_chart():
    assert 'class="activity"' not in page_of(bow_tie())


def test_a_group_shows_its_dates_and_its_activity(visit):
    page = visit(last_year())
    assert "(since 366d ago); 2 events have no time" in page.texts(".period")[0]
    assert page.texts(".dates") == ["First and last edge: 2024-01-10 to 2024-07-19 UTC."]
    bars = [page.find(f".activity .{lane}").get_attribute("d") for lane in ("own", "whole")]
    # In bins of two days from the last day of 2023: days 9, 100 and 200, and three more.
    assert re.findall(r"M(\d+) 100V(\d+)", bars[0]) == [("5", "34"), ("50", "0"), ("100", "67")]
    assert bars[1].count("M") == 6
    assert "up to 3 events in 2d" in page.find(".activity svg").accessible_name


def test_a_minute_in_a_year_is_marked_and_shown_close_up(visit):
    page = visit(bursts(), fragment="#group-1")
    page.wait_for_group(1)
    chart, pointer = page.find("#stage .activity svg").rect, page.find(".window path").rect
    assert pointer["width"] >= 8
    assert (pointer["x"] + 5 - chart["x"]) / chart["width"] == pytest.approx(100 / 366, abs=0.01)
    assert "00:01" in page.texts(".activity svg + svg .ticks text")
    assert "It holds 3 of the 6 events" in page.texts("#stage .activity .caption")[0]
    assert page.drawn("graph.edges().length") == 3
    assert page.texts(".members th")[-1] == "Degree in window"
    assert "times were shuffled" in page.texts(".surprise li")[1]
    assert page.find(".covers").is_displayed()
    assert "Edges between" not in page.texts(".contacts th")
    with page.on_a_phone():
        page.wait(lambda: page.run("return document.documentElement.scrollWidth") <= 380)
    page.click(".dates a")
    page.wait_for_group(3)


def test_the_overview_sorts_by_time_and_says_when_the_groups_happened(visit):
    page = visit(bursts())
    assert page.column("Start")[0] == "2024-04-10 00:00"
    # Groups 2 and 4 are joined by edges, but at other times.
    assert page.column("Touches") == ["3", "2", "3", "2"]
    for heading, order in [("Start", "3142"), ("Length", "3124")]:
        page.click(f".listing th:nth-child({page.texts('.listing th').index(heading) + 1}) button")
        assert page.column("Group") == [f"Group {rank}" for rank in order]
    assert page.find("#overview .activity .own").get_attribute("d").count("M") == 4


def test_a_profile_gives_the_dates_of_each_size(visit):
    page = visit(in_steps(), write_profile_html)
    assert page.texts(".profile td:nth-last-child(2)") == ["1 step", "5 steps"]
    assert page.texts(".period") == ["Period: all time; every event has a time."]
