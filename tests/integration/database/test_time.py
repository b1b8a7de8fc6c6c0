"""Pulls of a period, and what is checked and shown of the groups in them."""

from datetime import UTC, date, datetime, timedelta
from itertools import combinations
from random import Random

import pytest

from dcks_neo4j import DatabaseError, InputError, Projection, dense_bursts, write_back
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.members import describe
from dcks_neo4j.database.pull.edges import Chunk
from tests.integration.database.support import (
    KNOWS_QUERY,
    edges_of,
    group,
    labelled,
    load,
    pulled,
    watched_pull,
)

BY_LABELS = {"labels": "Person", "key": "name", "time": "at"}
BY_QUERY = {"query": f"{KNOWS_QUERY}, r.at AS at", "key": "name", "time": "at"}
VIA = BY_LABELS | {"via": "USED"}
MARCH = {"since": "2024-03-01", "until": "2024-04-01"}
# The days of a path from a to f. Only b, c and d meet in March.
DAYS = ["2024-02-29", "2024-03-01", "2024-03-31", "2024-04-01", "2023-01-15"]
IN_MARCH = {("b", "c"): None, ("c", "d"): None}
# Ways to store the datetime t, which the server can test by itself.
TESTABLE = {
    "datetime": "t",
    "west": "datetime({datetime: t, timezone: 'America/New_York'})",
    "local": "localdatetime(t)",
    "date": "date(t)",
    "seconds": "t.epochSeconds",
    "milliseconds": "toFloat(t.epochMillis)",
    "nanoseconds": "t.epochSeconds * 1000000000",
    "digits": "t.year * 10000 + t.month * 100 + t.day",
    "ISO": "toString(datetime({datetime: t, timezone: '-05:00'}))",
}
OTHERS = {
    "day first": "t.day + '/' + t.month + '/' + t.year",
    "mixed": "[t, date(t), toString(t), t.epochSeconds][(t.day + t.month) % 4]",
}


def load_days(cypher, stored="t", days=DAYS):
    load(cypher, list(zip("abcde", "bcdef", days, strict=True)))
    cypher(f"MATCH ()-[r]->() WITH r, datetime(r.w + 'T00:00Z') AS t SET r.at = {stored}")


def load_uses(cypher, uses):
    """Link each (name of a Person, id of a Device, day or None)."""
    cypher(
        """
        UNWIND $uses AS use MERGE (p:Person {name: use[0]}) MERGE (d:Device {id: use[1]})
        CREATE (p)-[:USED {at: date(use[2])}]->(d)
        """,
        uses=[list(use) for use in uses],
    )


def browsed(driver, subgraph):
    """The relationships that the group's Browser query shows."""
    description = BoltTransactions(driver, None).read(lambda runner: describe(runner, [subgraph]))
    rows = driver.execute_query(description.browser_queries[0]).records
    return [row["r"] for row in rows if row["r"] is not None]


@pytest.fixture
def received(monkeypatch):
    """The size of each chunk that the server sends."""
    sizes, read = [], Chunk.read
    monkeypatch.setattr(Chunk, "read", lambda *c: sizes.append(len(c[0])) or read(*c))
    return sizes


@pytest.mark.parametrize("kind", TESTABLE | OTHERS)
def test_every_kind_of_time_gives_the_same_period(driver, cypher, received, kind):
    load_days(cypher, (TESTABLE | OTHERS)[kind])
    graph = pulled(driver, **BY_LABELS, **MARCH)
    assert edges_of(graph) == IN_MARCH
    times = sorted(map(graph.timeline.period.moment, graph.timeline.direct.time))
    assert times == [datetime(2024, 3, day, tzinfo=UTC) for day in (1, 31)]
    if kind in TESTABLE:
        assert sum(received) <= (4 if kind == "ISO" else 3)
    assert any("UTC" in note for note in graph.notes) == (kind not in ("datetime", "west", "ISO"))
    shown = browsed(driver, group(graph, "abcdef"))
    assert sorted(one["w"] for one in shown) == ["2024-03-01", "2024-03-31"]
    assert write_back(driver, group(graph, "bcd"), "Ring").joined == ["b", "c", "d"]
    with pytest.raises(InputError, match=r"run from 2023-01-15 UTC to 2024-04-01 UTC"):
        pulled(driver, **BY_LABELS, since="30d")


@pytest.mark.usefixtures("each_path", "each_planner")
@pytest.mark.parametrize("options", [BY_LABELS, BY_QUERY])
def test_weights_stay_with_their_times_and_missing_times_are_counted(driver, cypher, options):
    load_days(cypher, days=[*DAYS[:4], None])
    cypher("MATCH ()-[r]->() SET r.amount = CASE r.at.month WHEN 3 THEN r.at.day ELSE 'n/a' END")
    options = options | {"weight": "amount"}
    if "query" in options:
        options["query"] += ", r.amount AS amount"
    graph = pulled(driver, **options, **MARCH, max_relationships=2)
    assert edges_of(graph) == {("b", "c"): 1, ("c", "d"): 31}
    events = graph.timeline.direct
    assert events.weight[events.time.argsort()].tolist() == [1, 31]
    assert graph.node_count == (3 if "query" in options else 6)
    assert "1 relationship has no time in 'at'. It is left out" in graph.notes[0]
    whole = pulled(driver, **options, default_weight=0)
    assert (whole.edge_count, len(whole.timeline.direct.time), whole.timeline.untimed) == (5, 4, 1)
    with pytest.raises(InputError, match="at least 2 relationships"):
        pulled(driver, **options, **MARCH, max_relationships=1)


def test_a_server_without_the_id_function_gives_the_same(driver, cypher):
    load_days(cypher)
    for options in (BY_LABELS, BY_QUERY):
        projection = Projection(**options, **MARCH)
        graph = watched_pull(driver, projection, lambda text: text.replace("'id'", "'gone'"))
        assert edges_of(graph) == IN_MARCH


def test_the_last_nanosecond_of_a_period_is_in_it(driver, cypher):
    load_days(cypher, "datetime(r.w + 'T23:59:59.999999999+01:00')")
    graph = pulled(
        driver, **BY_LABELS, since="2024-03-01T00:00+01:00", until="2024-04-01T00:00+01:00"
    )
    assert edges_of(graph) == IN_MARCH


def test_steps_and_ages(driver, cypher):
    load_days(cypher, "t.ordinalDay")
    graph = pulled(driver, **BY_QUERY, since=61, until=92)
    assert edges_of(graph) == IN_MARCH
    assert len(browsed(driver, group(graph, "bcd"))) == 2
    with pytest.raises(InputError, match="step numbers, so since"):
        pulled(driver, **BY_QUERY, since="30d")
    cypher("MATCH ()-[r]->() SET r.at = datetime() - duration({days: r.at})")
    graph = pulled(driver, **BY_LABELS, since=timedelta(days=30))
    assert edges_of(graph) == {("e", "f"): None}


@pytest.mark.parametrize(
    ("usual", "odd", "message"),
    [
        ("t", "'soon'", "between 'e' and 'f' has 'soon'"),
        ("t", "localtime('12:30')", "between 'e' and 'f' has '12:30"),
        ("t", "7", "between 'e' and 'f' has '7'.* bare number"),
        ("t", "date('+999999999-01-01')", "between 'e' and 'f' has '.999999999"),
        ("t.epochMillis", "1710000000", "'e' and 'f' has '1710000000'.* milliseconds"),
        ("'01/02/2024'", "'03/04/2024'", "order of day and month"),
    ],
)
def test_a_value_that_does_not_fit_is_refused_not_dropped(driver, cypher, usual, odd, message):
    load_days(cypher, usual)
    cypher(f"MATCH ({{name: 'e'}})-[r]->() SET r.at = {odd}")
    with pytest.raises(InputError, match=message):
        pulled(driver, **BY_LABELS, **MARCH)


def test_a_kind_that_the_sample_missed_is_still_read(driver, cypher):
    load(cypher, [("a", "b")] * 1100 + [("b", "c"), ("c", "d")])
    cypher("""
        MATCH (a)-[r]->() SET r.at = CASE a.name
          WHEN 'a' THEN date('2020-01-01') WHEN 'b' THEN '2024-03-05' ELSE 1710000000 END
    """)
    assert edges_of(pulled(driver, **BY_LABELS, **MARCH)) == IN_MARCH


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (BY_LABELS | {"time": "At"}, "a time in 'At'. Did you mean 'at'"),
        (BY_QUERY | {"time": "att"}, "column named 'att'.* Did you mean 'at'"),
        (BY_LABELS | {"time": "name"}, "a time in 'name'. They have 'at', 'w'"),
        (BY_LABELS | MARCH | {"exclude": ["z"]}, "Cannot exclude 'z'"),
        (BY_QUERY | {"until": "2020-01"}, "No relationship is in the period.* 2023-01-15"),
        (BY_QUERY | MARCH | {"query": f"{BY_QUERY['query']} LIMIT 0"}, "returned no rows"),
    ],
)
def test_mistakes(driver, cypher, options, message):
    load_days(cypher)
    with pytest.raises(InputError, match=message):
        pulled(driver, **options)


@pytest.mark.parametrize("options", [BY_LABELS, BY_QUERY])
def test_an_edge_outside_the_period_does_not_hold_a_group_together(driver, cypher, options):
    load_days(cypher)
    best = group(pulled(driver, **options, **MARCH), "bcd")
    cypher("MATCH ({name: 'c'})-[r]->() SET r.at = datetime('2024-04-01T00:00Z')")
    with pytest.raises(DatabaseError, match="no longer connected"):
        write_back(driver, best, "Ring")


@pytest.mark.usefixtures("each_planner")
def test_a_link_has_its_own_time_or_else_its_middle_nodes(driver, cypher):
    march, may = "2024-03-09", "2024-05-01"
    load_uses(cypher, [("a", "x", march), ("b", "x", march), ("c", "x", may), ("d", "x", None)])
    load_uses(cypher, [("b", "y", None), ("c", "y", None), ("e", "y", may), ("a", "z", may)])
    cypher("MATCH (y {id: 'y'}) SET y.at = date('2024-03-20')")
    graph = pulled(driver, **VIA, **MARCH, max_shared=2)
    assert edges_of(graph) == {("a", "b"): 1, ("b", "c"): 1}
    assert (len(graph.timeline.uses.time), graph.timeline.untimed) == (4, 1)
    assert len(browsed(driver, group(graph, "abc"))) == 4
    idle = pulled(driver, **VIA, **MARCH, exclude=["y", "z"])
    assert edges_of(idle) == {("a", "b"): 1}
    assert "names 'z', but the period has no such node" in idle.notes[-1]
    assert write_back(driver, group(graph, "abc"), "Ring").joined == ["a", "b", "c"]
    cypher("MATCH (y {id: 'y'}) SET y.at = date('2024-05-01')")
    with pytest.raises(DatabaseError, match="no longer connected"):
        write_back(driver, group(graph, "abc"), "Ring")
    cypher("MATCH ({name: 'b'})-[r]->({id: 'x'}) SET r.at = date('2024-01-01')")
    with pytest.raises(InputError, match="No middle node that two nodes share is in the period"):
        pulled(driver, **VIA, **MARCH)
    cypher("MATCH (d {name: 'd'}), (e {name: 'e'}) CREATE (d)-[:KNOWS {at: '2024-02-02'}]->(e)")
    graph = pulled(driver, **VIA, types="KNOWS", since="2024-02-01", until="2024-03-01")
    assert edges_of(graph) == {("d", "e"): 1}


def test_payments_that_are_nodes(driver, cypher):
    cypher("""
        CREATE (a:Account {name: 'a'}), (b:Account {name: 'b'})
        FOREACH (p IN [['2024-12-31', null], ['2025-01-01', 5], ['2025-02-01', 2.5]] |
          CREATE (a)-[:SENT]->(:Payment {day: date(p[0]), amount: p[1]})-[:TO]->(b))
    """)
    options = {"labels": "Account", "via": ["SENT", "TO"], "weight": "amount", "key": "name"}
    graph = pulled(driver, **options, time="day", since="2025-01-01")
    assert edges_of(graph) == {("a", "b"): 7.5}


@pytest.mark.parametrize("stored", [TESTABLE["west"], "toString(t)"])
def test_a_burst_is_shown_and_checked_within_its_window(driver, cypher, stored):
    random, ring = Random(0), list(combinations(range(8), 2))
    edges = [(*random.sample(range(200), 2), random.randrange(9000)) for _ in range(500)]
    edges += [(*pair, 4000 + at % 9) for at, pair in enumerate(ring)] + [(*p, 1) for p in ring[:7]]
    load(cypher, edges)
    hour = "datetime('2024-01-01T00:00Z') + duration({hours: r.w})"
    cypher(f"MATCH ()-[r]->() WITH r, {hour} AS t SET r.at = {stored}")
    burst = dense_bursts(pulled(driver, labels="Person", time="at"))[0]
    assert sorted(one["w"] for one in browsed(driver, burst)) == sorted(
        e[2] for e in edges[500:528]
    )
    assert write_back(driver, burst, "Ring").joined == list("01234567")
    cypher("MATCH ({name: 0})-[r]-() WHERE 3990 < r.w < 4020 DELETE r")
    with pytest.raises(DatabaseError, match="no longer connected"):
        write_back(driver, burst, "Other")
    assert labelled(cypher, "Other") == ""


def test_a_crowded_middle_node_joins_those_who_use_it_at_once(driver, cypher):
    random = Random(0)

    def day(number):
        return str(date(2020, 1, 1) + timedelta(number))

    uses = [(n, random.randrange(200), day(random.randrange(900))) for n in range(400)]
    for device in "vwxyz":
        users = [*range(9), *random.sample(range(9, 400), 6)]
        uses += [(n, device, day(400 if n < 9 else random.randrange(500, 900))) for n in users]
    load_uses(cypher, uses)
    cypher("MATCH (d:Device) WHERE d.id <> 'z' SET d.risk = 2")
    graph = pulled(driver, **VIA | {"key": None}, max_shared=12, weight="risk")
    assert any("unfit on 1 of the skipped middle nodes" in note for note in graph.notes)
    burst = dense_bursts(graph)[0]
    assert burst.weight == 36 * 8
    assert len(browsed(driver, burst)) == 45
    assert write_back(driver, burst, "Ring").joined == list("012345678")
