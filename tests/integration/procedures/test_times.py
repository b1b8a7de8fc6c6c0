import pytest
from neo4j.exceptions import ClientError

from tests.integration.payments import RING, days_ago, hide_burst, load_payments, step_of


@pytest.fixture
def windows(cypher):
    load_payments(cypher)
    return [hide_burst(cypher, RING, days) for days in (40, 10)]


def test_options_and_columns_are_temporal_values(cypher, call, windows):
    def stats(options):
        return cypher(
            f"CALL dcks.stats({{time: 'at', {options}}}) YIELD start, end, since, until "
            "RETURN start, end, since, until ORDER BY start",
            day=days_ago(20),
        )

    assert [(row["start"], row["end"]) for row in stats("bursts: true")] == windows
    for day in (
        "date($day)",
        "localdatetime($day)",
        "datetime({datetime: $day, timezone: 'Asia/Tokyo'})",
    ):
        [row] = stats(f"since: {day}, window: duration('PT1H')")
        assert (row["start"], row["since"], row["until"]) == (windows[1][0], days_ago(20), None)
    [row] = stats("until: duration({days: 20}), bursts: true")
    assert (row["end"], row["until"] >= days_ago(20)) == (windows[0][1], True)
    with pytest.raises(ClientError, match=r"since should be .* an age such as 30d"):
        stats("since: duration({months: 1})")

    members = call("stream", time="step", bursts=True, since=100)
    expected = [(name, step_of(start), 100) for name in RING for start, _ in windows]
    assert sorted((row["node"]["name"], row["start"], row["since"]) for row in members) == expected
    [size] = call("profile", k=[8], time="at", since=days_ago(20))
    assert size["start"] <= windows[1][0] < windows[1][1] <= size["end"]
    assert {row["start"] for row in call("stats")} == {None}


def test_a_call_matches_the_bursts_that_it_stored(cypher, call, windows):
    def write(**period):
        given = {"time": "at", "bursts": True, "writeLabel": "Ring", "writeGroups": "Gang"}
        return {
            row["start"].to_native(): row["groupNumber"] for row in call("write", **given, **period)
        }

    (early, _), (late, _) = windows
    assert write(until=days_ago(20)) == {early: 1}
    cypher("MATCH (g:Gang) SET g.status = 'seen'")
    assert write(since=days_ago(20)) == {late: 2}
    assert write() == {early: 1, late: 2}
    stored = cypher("MATCH (g:Gang) RETURN g.dcksStart AS start ORDER BY start")
    assert [row["start"] for row in stored] == [early, late]
