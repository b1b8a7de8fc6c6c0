"""A table's times, and the period that picks its rows."""

from datetime import UTC, date, datetime, timedelta

import pandas as pd
import pytest

from dcks_neo4j import read_graph
from tests.sources.files.support import cases, edges, names, notes

ROWS = [
    ("a", "b", 1, 1),
    ("b", "c", 2, 13),
    ("b", "a", 4, 14),
    ("c", "d", 8, 15),
    ("x", "y", 9, 20),
]
MIDDLE = {"since": "2024-03-13", "until": date(2024, 3, 20)}
TABLE = "from,to,amount,at\n" + "".join("{},{},{},2024-03-{:02}\n".format(*row) for row in ROWS)
FRAME = pd.DataFrame(
    [(*row[:3], datetime(2024, 3, row[3])) for row in ROWS], columns=["from", "to", "amount", "at"]
)


def written(form, header=""):
    return header + "".join(form.format(*r[:3], datetime(2024, 3, r[3])) + "\n" for r in ROWS)


def events(graph, kind="direct"):
    """Each event's first node and its day of the month."""
    found, period = getattr(graph.timeline, kind), graph.timeline.period
    sources = graph.nodes.identities(found.source.tolist())
    return sorted(zip(sources, [period.moment(time).day for time in found.time], strict=True))


@pytest.mark.parametrize(
    ("content", "weight", "time"),
    **cases(
        iso=(TABLE, "amount", "at"),
        no_header=(written("{} {} {} {:%Y%m%d}"), 3, 4),
        german=(written("{};{};{};{:%d.%m.%Y %H:%M}", "wer;wem;Betrag;Tag\n"), "betrag", "tag"),
        networkx=(written("{} {} {{'w': {}, 'at': '{}'}}"), "w", "at"),
        parquet=(FRAME.to_parquet(), "amount", "at"),
    ),
)
def test_a_period_gives_the_graph_of_its_rows(read, content, weight, time):
    graph = read(content, weight=weight, time=time, **MIDDLE)
    assert edges(graph) == {("b", "c"): 2, ("a", "b"): 4, ("c", "d"): 8}
    assert names(graph) == ["a", "b", "c", "d"]
    assert events(graph) == [("b", 13), ("b", 14), ("c", 15)]
    assert list(graph.timeline.direct.weight) == [2, 4, 8]
    assert "taken as UTC" in notes(graph)


def test_a_data_frame_has_times_too():
    graph = read_graph(FRAME, time="at", **MIDDLE)
    assert events(graph) == [("b", 13), ("b", 14), ("c", 15)]
    assert graph.columns["time"] == "at"


def test_objects_keep_their_names_when_rows_are_left_out():
    rows = [((0,), (1,), 1), ((2,), None, 7), *(((n,), (n + 1,), 7) for n in range(3, 14))]
    graph = read_graph(rows, time=3, since=5)
    assert edges(graph) == {row[:2] for row in rows[2:]}


def test_an_age_counts_back_from_now(read):
    now = datetime.now(UTC).timestamp()
    content = f"a,b,{now - 3600:.0f}\nb,c,{now - 3 * 86_400:.0f}\n"
    for since in ("2d", timedelta(days=2)):
        assert edges(read(content, time=3, since=since)) == {("a", "b")}


def test_a_limit_may_be_written_as_the_dates_are(read):
    assert edges(read("a,b,20240301\nb,c,20240302\n", time=3, since=20240302)) == {("b", "c")}


def test_steps_and_two_sides(read):
    graph = read("user,item,step\n1,1,0\n1,2,5\n2,1,6\n", time="step", since=5, bipartite=True)
    assert edges(graph) == {("item:2", "user:1"), ("item:1", "user:2")}
    assert list(graph.timeline.direct.time) == [5, 6]


def test_rows_without_a_time_are_counted(read):
    content = TABLE + "d,e,1,\ne,f,1,NA\n"
    whole, limited = read(content, time="at"), read(content, time="at", **MIDDLE)
    assert (whole.edge_count, len(events(whole)), limited.edge_count) == (6, 5, 3)
    assert "2 rows have no time in 'at'. They are in the graph" in notes(whole)
    assert "2 rows have no time in 'at'. They are left out" in notes(limited)


def test_only_uses_within_the_period_join_nodes(read):
    content = "who,ip,at\na,1,2024-03-01\nb,1,2024-03-13\nc,1,2024-03-14\nd,,2024-03-15\n"
    graph = read(content, source="who", via="ip", time="at", **MIDDLE)
    assert edges(graph) == {("b", "c"): 1}
    assert events(graph, "uses") == [("b", 13), ("c", 14)]


def test_only_the_rows_of_the_period_need_a_weight(read, refusal):
    options = {"weight": "amount", "time": "at", **MIDDLE}
    assert read(TABLE.replace("a,b,1", "a,b,-1"), **options).edge_count == 3
    assert "Line 5 ('c,d,?" in refusal(TABLE.replace("c,d,8", "c,d,?"), **options)


def test_a_node_to_exclude_may_be_idle_in_the_period(read, refusal):
    assert read(TABLE, time="at", exclude=["x", "d"], **MIDDLE).edge_count == 2
    assert "no such node" in refusal(TABLE, time="at", exclude="z")


def test_a_pair_at_two_times_is_not_doubled(read):
    content = "a,b,5,1\nb,c,5,2\nb,a,5,{}\nc,b,5,{}\n"
    assert "came twice" in notes(read(content.format(1, 2), weight=3, time=4))
    assert "came twice" not in notes(read(content.format(3, 4), weight=3, time=4))


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (TABLE, {"since": "2025-01"}, "run from 2024-03-01 UTC to 2024-03-20 UTC"),
        (TABLE, {"since": "30d"}, "30d counts back from now"),
        (TABLE, {"time": "att"}, "Did you mean 'at'?"),
        (TABLE, {"time": "to"}, "holds nodes"),
        (TABLE + "a,c,1,soon\n", {}, "Line 7 ('a,c,1,soon') has 'soon'"),
        ("from,to,at\na,b,\n", {}, "No row has a time in 'at'"),
        ("from,to,at\na,b,1/2/2024\n", {}, "time_format='day-first' or"),
        ("a b c\nb c\n", {"name": "g.adjlist"}, "adjacency list, which has no times"),
    ],
)
def test_mistakes(refusal, content, options, expected):
    assert expected in refusal(content, **{"time": "at", **options})
