import io
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest
from rich.console import Console

from dcks_neo4j.model.write_summary import WriteSummary
from dcks_neo4j.report.terminal import show, show_profile
from dcks_neo4j.report.text import number, percent
from tests.report.support import (
    BOW_TIE,
    bow_tie,
    chains,
    discounted,
    findings_of,
    graph_of,
    group_of,
    hubs,
    nothing,
    overlapping,
    profile,
    sharing,
    stable_write,
    star_of,
)


def shown(findings, how=show, encoding="utf-8", **options):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    how(findings, Console(file=stream, width=80, **options))
    stream.seek(0)
    return stream.read()


def test_the_summary_tells_the_whole_story():
    graph = graph_of([*BOW_TIE, ("al", "al", 1), ("bo", "al", 0), ("al", "bo", 0)])
    text = shown(findings_of(group_of(graph, slack=0.5), notes=["Only one group exists."]))
    for expected in [
        "5 nodes, 6 weighted edges (1 self-loop dropped, 2 parallel edges merged)",
        "within 2.3% of the best possible",
        "weight 21.50, upper bound 22, density 8.60",
        "4.7 edges expected from the members' degrees; 100% of their edges stay inside",
        "splits the group: cy",
        "Note: Only one group exists.",
    ]:
        assert expected in text
    assert ["cy", "4", "14.00", "4"] in [line.split() for line in text.splitlines()]


@pytest.mark.parametrize(
    ("method", "explain", "wanted"),
    [("auto", False, False), ("exact", False, False), ("auto", True, True), ("alg1", False, True)],
)
def test_scores_and_the_ratio_are_for_those_who_ask(method, explain, wanted):
    findings = findings_of(replace(group_of(graph_of(BOW_TIE)), method=method))
    text = shown(findings, partial(show, explain=explain))
    assert ("alg1 10.75, alg3 21.50" in text, "7.50 times" in text) == (wanted, wanted)


def test_a_bound_stands_beside_what_it_bounds():
    assert "weight 21.50, density 8.60; discounted weight 0.75, upper bound 1" in shown(
        discounted()
    )


def test_more_expected_edges_than_pairs_is_explained():
    assert "5.4 edges expected from the members' degrees (more than their 1 pair:" in shown(hubs())


def test_no_group_is_a_statement():
    text = shown(nothing(notes=["Chance explains the rest."]))
    assert "No group stands out.\n\nNote: Chance explains the rest." in text


def test_ten_groups_get_an_overview_and_a_paragraph_each():
    rings = [[f"member {ring}-{at}" for at in range(5 + 2 * ring)] for ring in range(10)]
    graph = graph_of([(ring[at - 1], ring[at], 1) for ring in rings for at in range(len(ring))])
    found = [group_of(graph, ring, rank=at + 1) for at, ring in enumerate(rings)]
    text = shown(findings_of(*found))
    lines = text.splitlines()
    assert ["10", "23", "23", "3.6", "100%", "23", "optimal"] in [line.split() for line in lines]
    assert all(f"{name} (2/2)" in text for ring in rings for name in ring)
    assert max(len(line) for line in lines if "member " in line) <= 80
    assert len(lines) < 110


def test_what_a_bound_covers_is_said_whenever_it_is_new():
    graph = graph_of([(f"a{at}", f"b{at}", 1) for at in range(5)] + [("a4", "c", 1)])
    names = [[f"a{at}", f"b{at}"] for at in range(4)] + [["a4", "b4", "c"]]
    found = [group_of(graph, each, rank=rank) for rank, each in enumerate(names, 1)]
    said = [line for line in shown(findings_of(*found)).splitlines() if "The bound is" in line]
    assert said == [found[at].bound_covers for at in (0, 1, 4)]


def test_many_groups_end_with_where_the_rest_are():
    text = shown(chains(500))
    assert ("Group 20," in text, "Group 21," in text) == (True, False)
    assert "Not shown: 480 more groups. To get them all, add --html FILE" in text
    assert "1 node is in no group (<0.1%)." in text
    saved = shown(chains(21), partial(show, saved=[Path("a.csv"), Path("b.html")]))
    assert "Not shown: 1 more group. All 21 are in a.csv and b.html." in saved
    assert "Not shown" not in shown(chains(20))


def test_overlap_is_counted_only_if_it_was_asked_for():
    assert "1 node is in more than one group." in shown(overlapping())
    assert "more than one" not in shown(chains(3))
    assert "in no group" not in shown(stable_write())


def test_labels_are_shown_unless_all_have_the_one_asked_for():
    people = dict.fromkeys(range(5), "Person")
    assert "Person" not in shown(bow_tie(labels=people, asked_labels=("Person",)))
    assert "Person" in shown(bow_tie(labels=people))
    lines = shown(bow_tie(labels={0: "Person", 2: "Phone"})).splitlines()
    assert ["cy", "Phone"] in [line.split()[:2] for line in lines]


def test_shared_nodes_are_listed_with_who_shares_them():
    text = shown(sharing())
    assert "2 shared nodes:\n  Phone 555: cy, al, bo\n  Card visa-1: cy, di\n" in text
    assert "Skipped 1 middle node" in text


def test_the_columns_that_were_read_are_named():
    graph = replace(graph_of(BOW_TIE, weighted=False), columns={"source": "from", "target": "to"})
    assert "Columns: source = from, target = to, no weight" in shown(findings_of(group_of(graph)))


def test_a_stable_write_says_what_became_of_each_group():
    text = shown(stable_write())
    assert "Group 1, 3 nodes: optimal (no. 7, changed)" in text
    assert "No. 7 (group 1 above) is changed; joined: al; left: zed\n" in text
    assert "No. 8 (group 2 above) is new\nNo. 3 is gone\n" in text


def test_members_go_by_name_rather_than_identity():
    findings = bow_tie()
    findings.names[0] = "Alice Lee"
    assert "Alice Lee" in shown(findings)


@pytest.mark.parametrize(
    ("dry_run", "expected"),
    [
        (False, "Labelled 5 nodes :Ring, with the rank in r.\nJoined (2): al, bo\nLeft: nobody"),
        (True, "would label 5 nodes :Ring, with the rank in r.\nWould join (2): al, bo"),
    ],
)
def test_a_write_says_who_joined_and_left(dry_run, expected):
    written = WriteSummary("Ring", "r", 5, ["al", "bo"], [], dry_run)
    assert expected in shown(bow_tie(written=written))


def test_users_text_does_nothing():
    hostile = "[red]:smile:\x1b]0;x\x07\r\u202e\x9b"
    written = WriteSummary(hostile, hostile, 1, [hostile], [hostile])
    findings = star_of([hostile, "[/]"], notes=[hostile], written=written)
    text = shown(findings, force_terminal=True, color_system=None)
    assert text.count(r"[red]:smile:\x1b]0;x\x07\r\u202e\x9b") == 6
    assert "[/]" in text
    assert not set(text) & set("\x1b\x07\r\u202e\x9b")


def test_a_large_group_is_listed_compactly_and_whole():
    names = [f"member-{at:03}" for at in range(399)]
    text = shown(star_of(names))
    assert all(name in text for name in names)
    assert text.count("\n") < 70


def test_an_ascii_terminal_gets_ascii():
    assert r"Zo\xeb" in shown(star_of(["Zo\xeb"]), encoding="ascii")
    assert "####" in shown(profile(), show_profile, encoding="ascii")


def test_a_profile_has_a_table_and_a_marked_chart():
    lines = shown(profile(), show_profile).splitlines()
    row = ["5", "2.80", "2.80", "70.0%", "7", "5.6", "93.3%", "optimal"]
    assert row in [line.split() for line in lines]
    bars = [line for line in lines if line[:1].isdigit() and "\u2588" in line]
    lengths = [bar.count("\u2588") for bar in bars]
    assert lengths[0] < lengths[3] < lengths[2] < lengths[1]
    assert ["drops" in bar for bar in bars] == [False, True, True, False]
    assert bars[1].endswith("peak, then drops 6.7%")
    assert "Density starts to drop after k = 4." in lines


def test_rounding_never_makes_something_nothing_or_everything():
    assert [number(value) for value in (1e-9, 0.25, 1234.5, 1e6)] == [
        *["1e-09", "0.25", "1,234.50", "1,000,000"]
    ]
    assert [percent(share) for share in (1e-6, 0.99999, 1)] == ["<0.1%", "99.9%", "100%"]


def test_a_table_too_wide_for_the_terminal_keeps_its_numbers_whole():
    graph = graph_of([("a", "b", 123_456_789_012_345), ("b", "c", 0)])
    text = shown(findings_of(group_of(graph, "ab"), group_of(graph, slack=1)), show_profile)
    assert text.count("123,456,789,012,345.00") == 2
