"""Every kind of object gives the same events, whatever type its times have."""

from datetime import UTC, date, datetime, timedelta, timezone

import igraph
import neo4j.time
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from dcks_neo4j import InputError, dense_bursts, dense_groups, read_graph
from dcks_neo4j.sources.python import as_graph
from tests.sources.files.support import cases, edges, notes

DAYS = [datetime(2024, 3, day, tzinfo=UTC) for day in (1, 2, 3)]
PAIRS = [(0, 1), (1, 2), (1, 2), (2, 3)]
TIMES = [*DAYS, None]
ROWS = [(*pair, time) for pair, time in zip(PAIRS, TIMES, strict=True)]
FRAME = pd.DataFrame(ROWS, columns=["source", "target", "time"])
NETWORK = nx.MultiGraph([(a, b, {"time": time} if time else {}) for a, b, time in ROWS])
TIMED = cases(
    pandas=FRAME,
    indexed=FRAME.set_index("time"),
    polars=pl.DataFrame(FRAME),
    arrow=pa.table(FRAME),
    tuples=ROWS,
    time_first=[(time, a, b) for a, b, time in ROWS],
    records=FRAME.to_dict("records"),
    networkx=NETWORK,
    edge_view=NETWORK.edges,
    igraph=igraph.Graph(PAIRS, edge_attrs={"time": TIMES}),
)


def events(graph):
    direct, moment = graph.timeline.direct, graph.timeline.period.moment
    ends = (graph.nodes.identities(end.tolist()) for end in (direct.source, direct.target))
    return sorted(zip(*ends, map(moment, direct.time), strict=True))


@pytest.mark.parametrize("graph", **TIMED)
def test_a_named_time(graph):
    timed = as_graph(graph, None, "time")
    assert (events(timed), edges(timed)) == (ROWS[:3], set(PAIRS))
    assert "has no time" in notes(timed)


@pytest.mark.parametrize(
    "graph", [FRAME, pl.DataFrame(FRAME), NETWORK, igraph.Graph.from_networkx(NETWORK)]
)
def test_read_graph_limits_the_period(graph):
    limited = read_graph(graph, time="time", since=date(2024, 3, 2), until="2024-03-03")
    assert (events(limited), edges(limited)) == ([ROWS[1]], {(1, 2)})


@pytest.mark.parametrize("graph", [PAIRS, FRAME, igraph.Graph(PAIRS), NETWORK])
@pytest.mark.parametrize(
    "times",
    **cases(
        datetimes=TIMES,
        dates=[day and day.date() for day in TIMES],
        zones=[d and d.astimezone(timezone(timedelta(hours=d.day))) for d in TIMES],
        text=[day and day.isoformat() for day in TIMES],
        seconds=[day.timestamp() if day else np.nan for day in TIMES],
        driver=[day and neo4j.time.DateTime.from_native(day) for day in TIMES],
        numpy_days=np.array(["2024-03-01", "2024-03-02", "2024-03-03", "NaT"], "M8[D]"),
        numpy_minutes=np.array(["2024-03-01", "2024-03-02", "2024-03-03", "NaT"], "M8[m]"),
        pandas_zone=FRAME.time.dt.tz_convert("Asia/Tokyo"),
        pandas_periods=FRAME.time.dt.tz_localize(None).dt.to_period("D"),
        pandas_categories=FRAME.time.astype("category"),
        polars_dates=pl.Series(FRAME.time).dt.date(),
        arrow=pa.array(TIMES, pa.timestamp("ns", "America/Lima")),
    ),
)
def test_one_time_for_each_edge(graph, times):
    assert events(as_graph(graph, None, times)) == ROWS[:3]


def test_steps_and_weights_in_plain_tuples():
    rows = [("a", "b", 2.5, 7), ("b", "c", 1.5, 9)]
    graph = as_graph(rows, True, "time")
    assert events(graph) == [("a", "b", 7), ("b", "c", 9)]
    assert edges(graph) == {("a", "b"): 2.5, ("b", "c"): 1.5}
    assert "from column 4" in notes(graph)
    assert events(as_graph(rows, [1, 2], [timedelta(0), timedelta(minutes=1)]))[1][2] == 60


@pytest.mark.parametrize(
    ("graph", "time", "expected"),
    **cases(
        graph=(read_graph(PAIRS), "time", "pass time= to Projection or read_graph"),
        column=(FRAME, "tiem", "Did you mean 'time'"),
        attribute=(NETWORK, "tiem", "Did you mean 'time'"),
        no_attribute=(igraph.Graph(PAIRS), None, "no attribute 'time'"),
        pairs=(PAIRS, None, "which of their values is the time"),
        too_few=(NETWORK, DAYS, "4 edges but 3 times"),
        no_time=(NETWORK, [1, 2, "soon", 4], r"The edge \(1, 2\) has 'soon'"),
        order=(PAIRS, ["01/02/2024"] * 4, "time_format='day-first'.* read_graph takes a table"),
    ),
)
def test_mistakes(graph, time, expected):
    with pytest.raises(InputError, match=expected):
        dense_bursts(graph, time=time)


def test_searches_date_their_groups():
    pairs = (igraph.Graph.Ring(200) + igraph.Graph.Full(8)).get_edgelist()
    days = pd.to_datetime([*range(200), *[70, 71] * 14], unit="D", origin="2024-01-01", utc=True)
    frame = pd.DataFrame(pairs, columns=["payer", "payee"]).assign(at=days)
    expected = [(list(range(200, 208)), days[70], days[71])]
    for groups in (dense_bursts(frame, time="at"), dense_groups(read_graph(frame, time="at"))):
        assert [(sorted(group.nodes), group.start, group.end) for group in groups] == expected
