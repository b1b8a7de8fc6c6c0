import csv

import pytest

from dcks_neo4j.report.spreadsheet import write_csv, write_profile_csv
from tests.report.support import (
    BOW_TIE,
    discounted,
    findings_of,
    graph_of,
    group_of,
    nothing,
    overlapping,
    profile,
    sharing,
    stable_write,
    star_of,
)


@pytest.fixture
def written(tmp_path):
    def written(findings, write=write_csv):
        write(findings, tmp_path / "out.csv")
        with open(tmp_path / "out.csv", newline="", encoding="utf-8-sig") as file:
            return list(csv.DictReader(file))

    return written


def test_each_member_of_each_group_has_a_row(written):
    graph = graph_of([*BOW_TIE, ("x", "y", 0.125)])
    first, second = group_of(graph, ["al", "cy", "di"]), group_of(graph, ["x", "y"], rank=2)
    assert [",".join(list(row.values())[:6]) for row in written(findings_of(first, second))] == [
        "1,cy,cy,2,6,true",
        "1,di,di,1,4,false",
        "1,al,al,1,2,false",
        "2,x,x,1,0.125,false",
        "2,y,y,1,0.125,false",
    ]


def test_a_member_has_a_row_in_each_of_its_groups_and_the_ungrouped_are_counted(written):
    rows = written(overlapping())
    assert [(row["rank"], row["k"]) for row in rows if row["node"] == "cy"] == [
        ("1", "3"),
        ("2", "3"),
    ]
    assert {row["ungrouped"] for row in rows} == {"1"}
    assert {row["ungrouped"] for row in written(stable_write())} == {""}


@pytest.mark.parametrize("name", ["=SUM(A1)", "+1+1", "-2+3", "@SUM(A1)", "\uff1d1+1", " =1"])
def test_formulas_become_text(written, name):
    findings = star_of(["other"])
    findings.names[1] = findings.subgraphs[0].nodes[1] = name
    row = written(findings)[1]
    assert row["name"] == row["node"] == "'" + name


def test_other_names_come_back_unchanged(written):
    names = ["007", 'Lee, "Al"', "a=b", "Zo\xeb", "<script>"]
    assert {row["name"] for row in written(star_of(names))} == {"hub", *names}


@pytest.mark.parametrize(("name", "start"), [("Zo\xeb", b"\xef\xbb\xbfrank"), ("Zoe", b"rank")])
def test_excel_is_told_the_encoding_only_when_it_matters(tmp_path, name, start):
    write_csv(star_of([name]), tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_bytes().startswith(start)


def test_a_profile_has_a_row_for_each_size(written):
    rows = written(profile(), write_profile_csv)
    assert [(row["k"], row["peak"]) for row in rows[:2]] == [("3", "false"), ("4", "true")]
    assert [row["density"] for row in rows[:3]] == ["2", "3", "2.8"]


def test_a_row_has_its_groups_figures_beside_the_members_own(written):
    row = written(discounted())[0]
    expected = {"name": "cy", "weight": "14", "graph_degree": "4", "inside_share": "1"}
    assert row.items() >= (expected | {"objective": "discounted", "upper_bound": "1"}).items()


def test_a_row_names_what_the_member_shares(written):
    shared = {row["name"]: row["shared"] for row in written(sharing())}
    assert (shared["cy"], shared["ed"]) == ("Phone 555; Card visa-1", "")


def test_a_row_has_its_groups_lasting_number(written):
    rows = {
        (row["rank"], row["group_number"], row["group_status"]) for row in written(stable_write())
    }
    assert rows == {("1", "7", "changed"), ("2", "8", "new")}


def test_no_group_leaves_the_header_alone(tmp_path):
    write_csv(nothing(), tmp_path / "out.csv")
    [header] = (tmp_path / "out.csv").read_text().splitlines()
    assert header.startswith("rank,node,name,degree,weight,cut_node,")
