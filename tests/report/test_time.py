"""Time in the terminal, the JSON, the CSV and the data frame."""

import csv
import io
import json
from datetime import UTC, datetime, timedelta
from random import Random

import pytest
from rich.console import Console

from dcks_neo4j.model.description import Description
from dcks_neo4j.model.findings import Findings
from dcks_neo4j.model.subgraph import Groups, NoGroups
from dcks_neo4j.options import Search
from dcks_neo4j.options.times import read_length
from dcks_neo4j.report.data import as_dict, profile_as_dict
from dcks_neo4j.report.repeats import repeats_of
from dcks_neo4j.report.spreadsheet import write_csv, write_profile_csv
from dcks_neo4j.report.terminal import show, show_profile
from dcks_neo4j.report.time_wording import date_cells, describe_length
from tests.report.support import bow_tie, findings_of, group_of
from tests.report.timed import burst, bursts, in_steps, last_year, on, timed_graph


def printed(findings, printer=show):
    console = Console(file=io.StringIO(), width=80)
    printer(findings, console)
    return console.file.getvalue()


def rows_of(findings, path, write=write_csv):
    write(findings, path / "saved.csv")
    return list(csv.DictReader((path / "saved.csv").read_text().splitlines()))


def test_the_summary_gives_the_period_and_each_group_its_dates():
    text = printed(last_year())
    assert (
        "Period: from 2024-01-01 UTC up to, but not including, 2025-01-01 UTC (since 366d ago); "
        "2 events have no time\n"
    ) in text
    assert "First and last edge: 2024-01-10 to 2024-07-19 UTC\n" in text
    assert "Period" not in printed(bow_tie())


def test_json_gives_the_period_and_the_dates():
    report = json.loads(json.dumps(as_dict(last_year())))
    assert report["period"] == {
        "since": "2024-01-01T00:00:00+00:00",
        "until": "2025-01-01T00:00:00+00:00",
        "since_given": "366d",
        "until_given": "2025-01-01",
        "untimed": 2,
    }
    [group] = report["subgraphs"]
    assert (group["start"], group["end"][:10]) == ("2024-01-10T00:00:00+00:00", "2024-07-19")
    assert (group["burst"], report["bursts"]) == (None, False)


def test_only_json_with_times_has_their_fields():
    timed, plain = as_dict(last_year()), as_dict(bow_tie())
    assert timed.keys() - plain.keys() == {"period", "bursts"}
    assert timed["subgraphs"][0].keys() - plain["subgraphs"][0].keys() == {"start", "end", "burst"}


def test_only_a_csv_with_times_has_their_columns(tmp_path):
    plain = list(rows_of(bow_tie(), tmp_path)[0])
    assert plain[-1] == "ungrouped"
    assert list(rows_of(last_year(), tmp_path)[0].items())[len(plain) :] == [
        ("start", "2024-01-10T00:00:00+00:00"),
        ("end", "2024-07-19T00:00:00+00:00"),
        ("since", "2024-01-01T00:00:00+00:00"),
        ("until", "2025-01-01T00:00:00+00:00"),
        ("untimed", "2"),
    ]
    first = rows_of(bursts(), tmp_path)[0]
    assert list(first.values())[-3:] == ["7.5", "3.2", "3"]


def test_a_profile_in_steps(tmp_path):
    text = printed(in_steps(), show_profile)
    assert "Period: all time; every event has a time" in text
    assert (
        "k = 2. Its edges were all at step 3\nk = 3. First and last edge: step 3 to step 7" in text
    )
    assert [(row["start"], row["end"]) for row in profile_as_dict(in_steps())["subgraphs"]] == [
        (3, 3),
        (3, 7),
    ]
    assert [row["end"] for row in rows_of(in_steps(), tmp_path, write_profile_csv)] == ["3", "7"]


def test_a_group_whose_edges_have_no_time_says_so():
    assert "None of its edges has a time" in printed(findings_of(group_of(timed_graph())))


def test_a_data_frame_has_real_times_and_its_columns_when_empty():
    frame = Groups(bursts().subgraphs).to_pandas()
    assert frame["end"].dt.tz is not None
    assert frame["end"][0] == datetime(2024, 4, 10, 0, 1, tzinfo=UTC)
    empty = NoGroups(timed_graph(), Search(bursts=True), True).to_pandas()
    assert list(empty.columns) == list(frame.columns)


def test_a_burst_counts_only_its_window():
    first, _, third, _ = as_dict(bursts())["subgraphs"]

    def members(group):
        figures = ("degree", "graph_degree", "weight", "cut_node")
        return {one["name"]: tuple(one[name] for name in figures) for one in group["members"]}

    assert members(first) == {
        "al": (2, 2, 4, False),
        "bo": (2, 2, 3, False),
        "cy": (2, 3, 5, False),
    }
    assert members(third) == {
        "al": (1, 1, 10, False),
        "bo": (2, 2, 30, True),
        "cy": (1, 1, 20, False),
    }
    assert first["burst"] == {
        "degree_surprise": 7.5,
        "timing_surprise": 3.2,
        "same_members": [3],
        "similar_members": [4],
    }


def test_the_terminal_explains_a_burst():
    text = printed(bursts())
    for sentence in [
        "4 bursts that stand out, best first",
        "Group 1, a burst of 3 nodes: beyond chance",
        "Window: 2024-04-10 00:00:00 to 00:01:00 UTC, 1min long.",
        "The same members also burst as group 3\nMost of these members also burst as group 4\n",
        "For its members' degrees, 7.5: if that time's edges were rewired, at most 1 random",
        "For its timing, 3.2: if the times were shuffled, at most 1",
        "optimal at this size, in this window.",
        "within this group's window, and in no other window",
        "3 nodes are in more than one group.",
    ]:
        assert sentence in text
    assert "3 2024-01-10 00:00 3h 20min 3 2" in " ".join(text.split())


def test_a_burst_is_set_against_its_window_and_not_against_expected_edges():
    text = printed(findings_of(bursts().subgraphs[0], search=Search(bursts=True)))
    assert "These members have 3 of the window's 4 edges" in text
    assert "expected" not in text + printed(bursts()).lower()


def test_a_length_in_whole_days_counts_the_first_and_the_last():
    graph = timed_graph([("al", "bo", 1, on(0)), ("bo", "cy", 1, on(6))])
    week = burst(graph, ["al", "bo", "cy"], on(0), on(6))
    assert date_cells(week) == {"Start": "2024-01-01", "Length": "7d"}


def test_an_empty_answer_is_worded_for_bursts():
    findings = Findings(timed_graph(), [], Description(), search=Search(bursts=True))
    assert "No burst stands out." in printed(findings)
    assert as_dict(findings)["bursts"] is True


def test_repeats_agree_with_comparing_every_pair():
    dice, graph = Random(0), timed_graph()
    sets = [set(dice.sample(graph.nodes, dice.randint(1, 6))) for _ in range(40)]
    found = [burst(graph, sorted(one), on(0), on(1), rank) for rank, one in enumerate(sets, 1)]
    for own, (same, similar) in zip(sets, repeats_of(found), strict=True):
        assert len(same) == sets.count(own) - 1
        assert similar == [
            rank
            for rank, other in enumerate(sets, 1)
            if other != own and len(own & other) > max(len(own), len(other)) / 2
        ]


@pytest.mark.parametrize("text", ["3h 20min", "1d", "2d 5h", "45s", "250ms", "0.5ms", "1s 5ms"])
def test_a_length_is_spelled_as_the_window_option_takes_it(text):
    assert describe_length(read_length(text)) == text


def test_a_length_has_at_most_two_neighbouring_units():
    assert describe_length(timedelta(days=2, minutes=5)) == "2d"
