import datetime
import json
from dataclasses import replace

import numpy as np
import pytest

from dcks_neo4j.model.write_summary import WriteSummary
from dcks_neo4j.report.data import as_dict, profile_as_dict
from dcks_neo4j.report.facts import groups
from tests.report.support import (
    BOW_TIE,
    bow_tie,
    discounted,
    findings_of,
    graph_of,
    group_of,
    nothing,
    overlapping,
    profile,
    sharing,
    stable_write,
)


def test_members_are_ranked_and_cut_nodes_found():
    group = group_of(graph_of([*BOW_TIE, ("al", "out", 99)]), ["di", "al", "ed", "cy", "bo"])
    members = groups(findings_of(group))[0].members
    assert [each.graph_degree for each in members] == [4, 2, 2, 2, 3]
    assert [(each.node, each.degree, each.weight, each.cut_node) for each in members] == [
        ("cy", 4, 14, True),
        ("ed", 2, 11, False),
        ("di", 2, 10, False),
        ("bo", 2, 4.5, False),
        ("al", 2, 3.5, False),
    ]


def test_json_has_the_promised_fields():
    report = json.loads(json.dumps(as_dict(bow_tie(slack=0.5, notes=["A note."]))))
    promised = {
        "rank": 1,
        "nodes": ["al", "bo", "cy", "di", "ed"],
        "edge_count": 6,
        "weight": 21.5,
        "density": 8.6,
        "upper_bound": 22,
        "optimal": False,
        "verdict": "within 2.3% of the best possible",
    }
    assert report["subgraphs"][0].items() >= promised.items()
    assert report["graph"].items() >= {"nodes": 5, "edges": 6, "weighted": True}.items()
    assert (report["k"], report["seconds"], report["notes"]) == (5, {"total": 0.25}, ["A note."])


def test_json_says_who_joined_and_left():
    written = WriteSummary("Ring", None, 5, ["al"], ["zed"], dry_run=True)
    report = as_dict(bow_tie(written=written))["written"]
    assert (report["joined"], report["left"], report["dry_run"]) == (["al"], ["zed"], True)


def test_keys_of_any_type_become_json():
    group = group_of(graph_of(BOW_TIE), ["al", "bo", "cy"])
    group = replace(group, nodes=[np.int64(7), datetime.date(2024, 1, 2), float("inf")])
    text = json.dumps(as_dict(findings_of(group)), allow_nan=False)
    assert json.loads(text)["subgraphs"][0]["nodes"] == [7, "2024-01-02", "inf"]


def test_a_profile_marks_the_drops_and_their_start():
    report = profile_as_dict(profile())
    rows = report["subgraphs"]
    assert report["k"] == [3, 4, 5, 6]
    assert [row["drop"] for row in rows] == pytest.approx([0, 1 / 15, 1 / 21, 0])
    assert [row["peak"] for row in rows] == [False, True, False, False]
    assert [row["edge_share"] for row in rows] == pytest.approx([1, 1, 0.7, 8 / 15])
    assert rows[-1]["density_bound"] == 3


def test_json_says_why_a_group_matters():
    [group] = as_dict(findings_of(group_of(graph_of(BOW_TIE), ["al", "bo", "cy"])))["subgraphs"]
    assert group["expected_edges"] == pytest.approx((2 * 2 + 2 * 4 + 2 * 4) / 12)
    assert (group["inside_share"], group["members"][0]["graph_degree"]) == (6 / 8, 4)


def test_json_keeps_the_users_units_apart_from_the_objectives():
    [group] = as_dict(discounted())["subgraphs"]
    expected = {"weight": 21.5, "objective": "discounted", "objective_value": 0.75, "gap": 0.25}
    assert group.items() >= expected.items()
    assert "discounted" in group["bound_covers"]


def test_a_member_of_two_groups_has_its_own_figures_in_each():
    report = as_dict(overlapping())
    members = (member for group in report["subgraphs"] for member in group["members"])
    assert [member["weight"] for member in members if member["node"] == "cy"] == [5, 9]
    assert report["ungrouped"] == 1


def test_json_of_no_group():
    report = as_dict(nothing())
    assert (report["subgraphs"], report["k"], report["size_range"]) == ([], None, [5, 200])


def test_json_says_who_shares_what_and_what_was_skipped():
    report = json.loads(json.dumps(as_dict(sharing())))
    shared = report["subgraphs"][0]["shared"]
    assert [(one["label"], one["name"], one["members"]) for one in shared] == [
        ("Phone", "555", ["cy", "al", "bo"]),
        ("Card", "visa-1", ["cy", "di"]),
    ]
    largest = [{"label": "Phone", "name": "unknown", "members": 5}]
    assert report["graph"]["middle_nodes"] == {
        "joining": 2,
        "skipped": 1,
        "largest_skipped": largest,
    }


def test_json_has_the_lasting_numbers():
    report = as_dict(stable_write())
    groups = [(group["group_number"], group["group_status"]) for group in report["subgraphs"]]
    assert groups == [(7, "changed"), (8, "new")]
    assert report["written"]["groups"][2].items() >= {"number": 3, "status": "gone"}.items()
