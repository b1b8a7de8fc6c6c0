import csv
import gzip
from itertools import combinations

import pytest

from tests.cli.support import assert_refused, dcks, printed_json


def groups(*arguments):
    found = printed_json(dcks("find", *arguments, "--json"))
    return ["".join(sorted(group["nodes"])) for group in found["subgraphs"]]


def test_json_is_one_object_with_the_promised_keys(edges):
    result = dcks("find", edges, "-k", 4, "--json")
    found = printed_json(result)
    assert result.stderr == ""
    assert (found["k"], found["graph"]["nodes"], found["graph"]["edges"]) == (4, 9, 12)
    expected = {"rank": 1, "edge_count": 6, "weight": 6, "density": 3, "upper_bound": 6}
    assert found["subgraphs"][0].items() >= (expected | {"optimal": True}).items()
    assert found["seconds"].keys() >= {"read", "solve", "total"}


def test_the_summary_names_the_members_and_states_the_gap(edges):
    result = dcks("find", edges, "-k", 3, "--weight", "amount")
    assert result.exit_code == 0
    assert "optimal" in result.stdout
    assert {"x", "y", "z"} <= set(result.stdout.replace(",", " ").split())


@pytest.mark.parametrize("column", ["amount", "3"])
def test_weight_is_a_column_by_name_or_position(edges, column):
    assert groups(edges, "-k", 3, "--weight", column) == ["xyz"]


def test_include_is_repeatable(edges):
    assert groups(edges, "-k", 4, "--include", "d", "--include", "x") == ["dmnx"]


def test_fewer_groups_than_asked_for_is_a_note(edges):
    assert groups(edges, "-k", 4, "--top", 3) == ["abcd", "nxyz"]
    assert "2 of the 3 groups" in dcks("find", edges, "-k", 4, "--top", 3).output


def test_layout_flags_reach_the_reader(tmp_path):
    path = tmp_path / "odd.txt.gz"
    path.write_bytes(gzip.compress("1|é|b|1,5\n2|b|c|0,5\n".encode("cp1252")))
    layout = "--no-header --delimiter | --encoding cp1252 --decimal , --source 2 --target 3"
    assert groups(path, "-k", 2, "--weight", 4, *layout.split()) == ["bé"]


def test_csv_and_html_are_saved_beside_json(edges, tmp_path):
    table, page = tmp_path / "members.csv", tmp_path / "report.html"
    printed_json(dcks("find", edges, "-k", 4, "--json", "--csv", table, "--html", page))
    assert len(list(csv.reader(table.read_text(encoding="utf-8-sig").splitlines()))) == 1 + 4
    assert "<html" in page.read_text()


def test_quiet_leaves_only_the_result(edges, tmp_path):
    result = dcks("find", edges, "-k", 4, "--quiet", "--csv", tmp_path / "members.csv")
    assert result.stderr == ""
    assert "optimal" in result.stdout


def test_a_full_disk_does_not_hide_the_answer(edges, tmp_path, monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", fail)
    result = dcks("find", edges, "-k", 4, "--csv", tmp_path / "members.csv")
    assert result.exit_code != 0
    assert "optimal" in result.stdout
    assert "No space left" in result.stderr


def test_a_profile_covers_the_sizes_that_fit_and_notes_the_rest(edges, tmp_path):
    table, page = tmp_path / "profile.csv", tmp_path / "profile.html"
    result = dcks("profile", edges, "-k", "3..5,50", "--csv", table, "--html", page)
    assert result.exit_code == 0
    assert "k = 50" in result.output
    rows = csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines())
    assert [(row["k"], float(row["density"])) for row in rows] == [("3", 2), ("4", 3), ("5", 2.8)]
    assert "<html" in page.read_text()


@pytest.mark.parametrize(("command", "k"), [("find", "10"), ("profile", "10..20")])
def test_too_large_a_k_gives_the_size_of_the_largest_component(edges, command, k):
    assert_refused(dcks(command, edges, "-k", k), 3, "9")


@pytest.fixture
def town(tmp_path):
    """A long street, with a clique of six and a clique of eight on it."""
    street = [(f"s{at}", f"s{at + 1}") for at in range(300)]
    cliques = [*combinations("abcdef", 2), *combinations("mnopqrtu", 2), ("a", "s9"), ("m", "s99")]
    path = tmp_path / "town.csv"
    path.write_text("".join(f"{one},{other}\n" for one, other in street + cliques))
    return path


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("", ["mnopqrtu", "abcdef"]),
        ("-k 5..20 --top 1", ["mnopqrtu"]),
        ("--around b", ["abcdef"]),
        ("-k 6 --exclude m --exclude n --exclude o", ["abcdef"]),
        ("-k 6 --max-degree 6", ["abcdef"]),
    ],
)
def test_each_kind_of_search_works_on_a_file(town, arguments, expected):
    assert groups(town, *arguments.split()) == expected


def test_no_group_is_an_answer_in_every_output(town, tmp_path):
    table, page = tmp_path / "members.csv", tmp_path / "report.html"
    result = dcks("find", town, "--max-degree", 3, "--csv", table, "--html", page)
    assert result.exit_code == 0
    assert "No group stands out" in result.stdout
    assert "chance explains" in page.read_text()
    assert len(table.read_text().splitlines()) == 1


def test_a_discounted_profile_is_in_the_units_of_its_bound(town):
    found = printed_json(dcks("profile", town, "-k", "7..9", "--discount-hubs", "--json"))
    assert [size["peak"] for size in found["subgraphs"]] == [False, True, False]
    assert "Discounted density" in dcks("profile", town, "-k", "7..9", "--discount-hubs").stdout


def test_explain_adds_the_scores(edges):
    assert "paper" not in dcks("find", edges, "-k", 4).stdout
    assert "Scores: " in dcks("find", edges, "-k", 4, "--explain").stdout


def test_via_joins_the_rows_that_share_a_value(tmp_path):
    path = tmp_path / "logins.csv"
    path.write_text("user,device\nal,d1\nbo,d1\ncy,d1\ndi,d2\n")
    result = dcks("find", path, "-k", 3, "--source", "user", "--via", "device")
    assert "Columns: source = user, via = device" in result.stdout
    assert "device d1: al, bo, cy" in result.stdout


def test_a_doubt_about_the_file_is_in_the_json_and_on_stderr(tmp_path):
    path = tmp_path / "ratings.csv"
    path.write_text("user_id,item_id\n1,1\n1,2\n2,1\n2,2\n")
    result = dcks("find", path, "-k", 2, "--json")
    found = printed_json(result)
    assert found["graph"]["columns"] == {"source": "user_id", "target": "item_id"}
    assert "--bipartite" in result.stderr
    assert found["notes"][0].startswith("The graph is nothing but lone pairs")
    assert sorted(result.stderr.splitlines()) == sorted(found["notes"])
