"""What the search without k says, in each output."""

import csv
import re

import networkx
import pytest

from dcks_neo4j import dense_groups, read_graph
from tests.cli.support import assert_refused, dcks, printed_json
from tests.rings import CYCLE, LARGE, NAMES, NO_TIME, RINGS, TRIO, USES, ring

SHARED = ("--source", "account", "--via", "device")


@pytest.fixture
def saved(tmp_path):
    def save(rows, header="source,target,amount"):
        path = tmp_path / "graph.csv"
        path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
        return path

    return save


def test_surprise_leads_and_the_bound_needs_explain(saved):
    path = saved(CYCLE + RINGS + ring(NAMES[230:290:10], 1))
    plain, explained = dcks("find", path).stdout, dcks("find", path, "--explain").stdout
    assert "3 groups that stand out" in plain
    assert "Group 1, 10 nodes: far beyond chance\nSurprise " in plain
    for words in ("upper bound", "The bound is on", "Answer"):
        assert words not in plain
        assert words in explained


def test_the_outputs_agree_on_surprise_and_rank_score(saved, tmp_path):
    path, table, page = saved(CYCLE + RINGS), tmp_path / "members.csv", tmp_path / "page.html"
    found = printed_json(dcks("find", path, "--json", "--csv", table, "--html", page))

    def standing(rows):
        return {(float(row["surprise"]), float(row["rank_score"])) for row in rows}

    rows = csv.DictReader(table.read_text().splitlines())
    records = dense_groups(read_graph(path)).to_records()
    assert standing(found["subgraphs"]) == standing(rows) == standing(records)
    assert (len(standing(records)), found["complete"]) == (2, True)
    shown, _, folded = page.read_text("utf-8").partition("<summary>The bound at this size")
    assert f"Surprise {found['subgraphs'][0]['surprise']:.1f}: at most 1 random graph" in shown
    assert "upper bound" not in shown
    assert "upper bound" in folded


def test_a_search_that_was_cut_short_gives_no_all_clear(saved, tmp_path):
    hurried, page = ("find", saved(CYCLE), "--time-limit", NO_TIME), tmp_path / "page.html"
    for text in (dcks(*hurried, "--html", page).stdout, page.read_text("utf-8")):
        assert "The search was cut short" in text
        assert "stands out" not in text
    assert printed_json(dcks(*hurried, "--json"))["complete"] is False


@pytest.mark.parametrize(
    ("flags", "note"),
    [
        (("--top", 1), "1 more group stands out"),
        (("-k", "5..8"), "on past the largest size"),
        (("--min-surprise", 500), f"Near miss, not a finding: 10 nodes ('{LARGE[0]}'"),
    ],
)
def test_notes_say_what_is_not_shown(saved, flags, note):
    assert note in dcks("find", saved(CYCLE + RINGS), *flags).stdout


def test_a_group_under_the_least_size_is_a_note(saved):
    printed = dcks("find", saved(USES, "account,device"), *SHARED, "-k", "5..50").stdout
    assert "1 smaller group stands out, with under 5 nodes" in printed


def test_groups_that_chance_explains_are_not_said_to_stand_out(tmp_path):
    path, page = tmp_path / "club.txt", tmp_path / "page.html"
    networkx.write_edgelist(networkx.karate_club_graph(), path, data=False)
    printed = dcks("find", path, "--min-surprise", -4, "--html", page).stdout
    assert "nodes: chance could explain it" in printed
    assert re.search(r"<h1>\d groups, of which none stands out</h1>", page.read_text("utf-8"))


def test_three_who_share_values_are_a_ring_and_a_crowd_is_a_note(saved):
    path = saved(USES, "account,device")
    found = printed_json(dcks("find", path, *SHARED, "--json"))
    assert [sorted(group["nodes"]) for group in found["subgraphs"]] == [TRIO]
    assert found["size_range"] == [3, 200]
    assert "'kiosk' (30 members)" in " ".join(found["notes"])


def test_thresholds_on_a_file(edges):
    heavy = dcks("find", edges, "-k", 3, "--weight", "amount", "--min-weight", 10, "--json")
    assert printed_json(heavy)["graph"]["edges"] == 3
    assert_refused(dcks("find", edges, "--min-weight", 2), 2, "needs weights")
    assert_refused(dcks("find", edges, "-k", 3, "--min-surprise", 2), 2, "no effect with one size")


def test_the_terminal_says_where_the_rest_of_all_groups_are(saved, tmp_path):
    path = saved([edge for first in range(0, 150, 6) for edge in ring(NAMES[first : first + 6], 1)])
    assert "Not shown: 5 more groups. To get them all" in dcks("find", path, "--top", "all").stdout
    printed = dcks("find", path, "--top", "all", "--csv", tmp_path / "members.csv").stdout
    assert "Not shown: 5 more groups. All 25 are in" in printed
