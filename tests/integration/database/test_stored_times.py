"""Periods and bursts, as a write stores them."""

import re
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest

from dcks_neo4j import InputError, clear, dense_bursts, dense_groups, write_back
from dcks_neo4j.database.statements import statement
from tests.integration.database.support import group, group_nodes, pulled, results, snapshot
from tests.integration.payments import RING, TODAY, days_ago, hide_burst, load_payments, step_of
from tests.pages import ROOT


@pytest.fixture(autouse=True)
def _payments(cypher):
    load_payments(cypher)


def accounts(driver, **options):
    return pulled(driver, labels="Account", key="name", **options)


def test_format_4_says_which_period_an_age_came_to_and_lasts_as_long_as_time_does(driver, cypher):
    first, last = hide_burst(cypher, RING, 10)
    write_back(driver, dense_groups(accounts(driver)), "Ring", groups="Gang")
    [untimed], untimed_node = results(cypher), group_nodes(cypher)[1]

    before = datetime.now(UTC).replace(microsecond=0)
    graph = accounts(driver, time="at", since="30d", until=days_ago(1))
    write_back(driver, dense_bursts(graph, "1h"), "Ring", groups="Gang")
    [result], node = results(cypher), group_nodes(cypher)[1]
    assert before <= result["dcksSince"].to_native() + timedelta(days=30) <= datetime.now(UTC)
    expected = {"formatVersion": 4, "dcksSinceAsGiven": "30d", "dcksUntil": days_ago(1)}
    expected |= {"dcksStartByRank": [first], "dcksWindow": "1h", "dcksBursts": True}
    assert {name: result[name] for name in expected} == expected
    assert node["dcksStart"] == result["dcksStart"] == first < last <= node["dcksEnd"]

    page = (ROOT / "docs/reference/stored-format.md").read_text()
    table = page.partition("### Format 4")[2].partition("\n###")[0]
    added = result.keys() - untimed.keys() | {"dcksTimeFormat"}
    assert set(re.findall(r"`(dcks\w+)`", table)) == added
    assert added | node.keys() - {"id"} <= set(
        re.findall(r"'(\w+)'", statement("write/create_names"))
    )

    write_back(driver, dense_groups(accounts(driver)), "Ring", groups="Gang")
    assert results(cypher)[0] | {"writtenAt": None} == untimed | {"writtenAt": None}
    assert group_nodes(cypher)[1].keys() == untimed_node.keys()


@pytest.mark.parametrize(("time", "as_stored"), [("at", lambda moment: moment), ("step", step_of)])
def test_members_that_burst_twice_are_two_groups_that_keep_their_numbers(
    driver, cypher, time, as_stored
):
    def write(since, until=TODAY, **options):
        graph = accounts(driver, time=time, since=as_stored(since), until=as_stored(until))
        bursts = dense_bursts(graph)
        return write_back(driver, bursts, "Ring", property="ring", stable=True, **options)

    before = snapshot(cypher)[0]
    early, _ = hide_burst(cypher, RING, 40)
    assert write(days_ago(60)).numbers("new") == [1]
    late, _ = hide_burst(cypher, RING, 10)
    summary = write(days_ago(60))
    assert (summary.numbers("unchanged"), summary.numbers("new"), summary.members) == ([1], [2], 8)
    assert "several bursts" in summary.notes[0]

    assert write(days_ago(60), groups="Gang").numbers("unchanged") == [1, 2]
    starts = {number: node["dcksStart"] for number, node in group_nodes(cypher).items()}
    assert starts == {1: as_stored(early), 2: as_stored(late)}

    cypher("MATCH (g:Gang {number: 1}) SET g.start = 'mine'")
    summary = write(days_ago(30), groups="Gang")
    assert (summary.numbers("gone"), summary.numbers("unchanged")) == ([1], [2])
    assert cypher("MATCH (n:Ring) RETURN DISTINCT n.ring AS ring") == [{"ring": 2}]
    # The kept node is that of the early burst, whoever bursts later.
    hide_burst(cypher, RING, 2)
    assert write(days_ago(30), groups="Gang").numbers("new") == [3]
    assert write(days_ago(60), days_ago(30), groups="Gang").numbers("new") == [1]

    cypher("MATCH (g:Gang) REMOVE g.start")
    assert (clear(driver, "Ring"), snapshot(cypher)[0]) == (8, before)


def test_a_group_without_times_is_stored_beside_one_with_them(driver, cypher):
    hide_burst(cypher, RING, 10)
    graph = accounts(driver, time="at")
    dated = replace(group(graph, [0, 1]), start=days_ago(10), end=days_ago(9))
    write_back(driver, [dated, group(graph, [2, 3])], "Ring", groups="Gang")
    [result] = results(cypher)
    assert (result["dcksEnd"], "dcksEndByRank" in result) == (days_ago(9), False)
    assert ["dcksEnd" in group_nodes(cypher)[number] for number in (1, 2)] == [True, False]


def test_bursts_that_may_overlap_at_one_time_need_group_nodes(driver, cypher):
    hide_burst(cypher, RING, 10)
    with pytest.raises(InputError, match="Give groups"):
        write_back(driver, dense_bursts(accounts(driver, time="at"), overlap=True), "Ring")
