"""From a file with times to every output, through the real search."""

import csv
from datetime import UTC, datetime, timedelta
from itertools import combinations
from random import Random

import pytest

from tests.cli.support import dcks, printed_json

START = datetime(2024, 1, 1, tzinfo=UTC)
RING = [f"r{at}" for at in range(9)]


@pytest.fixture
def payments(tmp_path):
    """A year of noise, one row without a time, and a ring that acts on day 50 and on day 300."""
    dice = Random(0)
    rows = [
        (f"n{dice.randrange(400)}", f"n{dice.randrange(400)}", timedelta(365 * dice.random()))
        for _ in range(2000)
    ]
    for day in (50, 300):
        pairs = enumerate(combinations(RING, 2))
        rows += [(*pair, timedelta(days=day, minutes=minute)) for minute, pair in pairs]
    lines = [f"{one},{other},{(START + age).isoformat()}" for one, other, age in rows]
    (tmp_path / "paid.csv").write_text("\n".join(["source,target,at", *lines, "n1,n2,"]))
    return tmp_path / "paid.csv"


def test_members_that_burst_twice_are_two_groups_that_name_each_other(payments, tmp_path):
    saved = ["--csv", tmp_path / "out.csv", "--html", tmp_path / "out.html"]
    report = printed_json(dcks("find", payments, "--time", "at", "--bursts", "--json", *saved))
    groups = report["subgraphs"]
    assert [sorted(group["nodes"]) for group in groups] == [RING, RING]
    assert [group["burst"]["same_members"] for group in groups] == [[2], [1]]
    windows = {(group["start"], group["end"]) for group in groups}
    assert windows == {
        ("2024-02-20T00:00:00+00:00", "2024-02-20T00:35:00+00:00"),
        ("2024-10-27T00:00:00+00:00", "2024-10-27T00:35:00+00:00"),
    }
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert {(row["start"], row["end"]) for row in rows} == windows
    assert (report["period"]["untimed"], rows[0]["untimed"]) == (1, "1")
    page = (tmp_path / "out.html").read_text("utf-8")
    assert page.count("It holds 36 of the 72 events among these members") == 2


def test_a_period_limits_a_groups_first_and_last_edge(payments):
    summary = dcks("find", payments, "--time", "at", "--since", "2024-06-01").stdout
    assert "Period: from 2024-06-01 UTC on; 1 event has no time\n" in summary
    assert "First and last edge: 2024-10-27 00:00:00 to 00:35:00 UTC\n" in summary
