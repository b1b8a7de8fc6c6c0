"""A search around a node of a large graph reads a part of it, and answers as the whole would."""

from itertools import combinations

import neo4j
import numpy as np
import pytest

from dcks_neo4j import InputError, NoSubgraphError, Projection, pipeline, project
from dcks_neo4j.database.around import growing
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.model.subgraph import degrees_of
from dcks_neo4j.options import Search, Write
from tests.integration.conftest import empty
from tests.integration.database.support import KNOWS_QUERY, edges_of

PEOPLE, HUB, SUSPECT = 6000, 0, "p101"
RING, SHARERS = range(101, 113), range(201, 207)
CHAIN = range(PEOPLE, PEOPLE + 100)
PAIR = (PEOPLE + 100, PEOPLE + 101)
# A clique whose only other neighbour is the hub, and one whose members mostly pay one partner each.
CELL, BUSY = range(PEOPLE + 102, PEOPLE + 108), range(401, 407)
FANS = range(CELL.stop, CELL.stop + 8000)
KNOWS = {"labels": "Person", "types": "KNOWS", "key": "name"}
USED = {"labels": "Person", "via": "USED", "key": "name", "max_shared": 20}
RECENT = {"time": "at", "since": "2024-01-06"}

LOAD = """
CALL { UNWIND range(0, $people - 1) AS i
  CREATE (n:Person {name: 'p' + i, email: i + '@example.org'})
  FOREACH (_ IN CASE WHEN i % 7 = 0 THEN [1] ELSE [] END | SET n:Closed)
  RETURN collect(n) AS people }
CALL { UNWIND range(0, $devices - 1) AS i
  CREATE (n:Device {name: 'd' + i, risk: 1 + i % 3}) RETURN collect(n) AS devices }
CALL { WITH people UNWIND $knows AS row WITH row, people[row[0]] AS a, people[row[1]] AS b
  CREATE (a)-[:KNOWS {w: row[2], at: date('2024-01-01') + duration({days: row[2]})}]->(b) }
CALL { WITH people, devices UNWIND $uses AS row WITH row, people[row[0]] AS a, devices[row[1]] AS b
  CREATE (a)-[:USED {at: date('2024-01-01') + duration({days: row[2]})}]->(b) }
"""


def rows():
    """Each is two ends and a number, which is both a weight and a day."""
    random = np.random.default_rng(0)

    def some(count, ends):
        ends = (random.integers(one, size=count) for one in ends)
        return np.column_stack([*ends, random.integers(1, 10, count)]).tolist()

    knows = some(12_000, (PEOPLE, PEOPLE)) + [[HUB, i, 6] for i in range(1, PEOPLE, 2)]
    knows += [[a, b, 6 + a % 3] for a, b in combinations(RING, 2) if (a + b) % 5]
    knows += [[b, a, day] for a, b in combinations(RING[:5], 2) for day in (2, 7)]
    knows += [[101, 101, 7], [*PAIR, 7], *([i, i + 1, 7] for i in CHAIN[:-1])]
    knows += [[HUB, i, 6] for i in (*CELL, *FANS)]
    knows += [[a, b, 7] for clique in (CELL, BUSY) for a, b in combinations(clique, 2)]
    knows += [[i, i + 100, 7] for i in BUSY[1:]] * 500 + [[BUSY[0], i, 7] for i in range(600, 620)]
    uses = some(8000, (PEOPLE, PEOPLE)) + [[i, 0, 7] for i in range(1, PEOPLE, 8)]
    uses += [[one, device, 7] for one in SHARERS for device in (1, 2, 3, 4) if one % 5 != device]
    # Device 1 has many links but few members, and device 5 is crowded only outside the period.
    uses += [[201, 1, 8]] * 100 + [[i, 5, 1] for i in range(300, 400)] + [[201, 5, 7], [202, 5, 7]]
    return {"knows": knows, "uses": uses, "people": FANS.stop, "devices": PEOPLE}


@pytest.fixture(scope="module")
def driver(server):
    with neo4j.GraphDatabase.driver(server.uri, auth=(server.user, server.password)) as opened:
        with opened.session(notifications_min_severity="OFF") as session:
            empty(session)
            session.run(LOAD, rows()).consume()
        yield opened


@pytest.fixture(autouse=True)
def counts_as_large(monkeypatch):
    monkeypatch.setattr(growing, "SMALL", 1000)


def find(driver, options, write=None, **search):
    database = BoltTransactions(driver, None)
    return pipeline.find(database, Projection(**options), Search(**search), write)


def edges_at(graph, names):
    return {ends: weight for ends, weight in edges_of(graph).items() if names & set(ends)}


@pytest.mark.parametrize(
    ("options", "search"),
    [
        (KNOWS, {"around": SUSPECT}),
        (KNOWS, {"around": [SUSPECT, "p109"], "k": 12}),
        (KNOWS, {"around": f"p{CELL[0]}"}),
        (KNOWS, {"around": f"p{BUSY[0]}"}),
        (KNOWS | {"key": None}, {"around": "Person:p101"}),
        (KNOWS | {"weight": "w", "min_weight": 3}, {"around": SUSPECT}),
        (KNOWS | {"labels": "Person&!Closed", "aggregate": "count"}, {"around": SUSPECT}),
        (KNOWS | {"exclude": ["p102", "p5998"], "max_degree": 16}, {"around": "p110"}),
        (KNOWS | RECENT | {"weight": "w"}, {"around": SUSPECT}),
        ({"key": "name"}, {"around": SUSPECT}),
        (USED, {"around": "p201"}),
        (USED | {"labels": "Person&!Closed", "weight": "risk"}, {"around": "p201"}),
        (USED | {"exclude": ["d2", "d0", "d5", "p206"]}, {"around": "p201"}),
        (USED | RECENT, {"around": "p201"}),
        (USED | {"types": "KNOWS", "time": "at"}, {"around": SUSPECT}),
    ],
)
def test_a_part_gives_the_group_that_the_whole_gives(driver, options, search):
    near = find(driver, options, **search)
    whole = pipeline.find_in_graph(project(driver, Projection(**options)), Search(**search))
    [group], [expected], excerpt = near.subgraphs, whole.subgraphs, near.graph.excerpt
    assert "are estimates" in near.notes[0]
    assert len(group.nodes) >= 4
    for figure in ("nodes", "edge_count", "weight", "start", "end"):
        assert getattr(group, figure) == getattr(expected, figure)
    assert degrees_of(group).tolist() == degrees_of(expected).tolist()
    assert group.surprise == pytest.approx(expected.surprise, rel=0.15, abs=1)
    # The sample follows the ids, which earlier tests leave. Allow four of its standard errors.
    sampled_edges = whole.graph.edge_count * len(excerpt.sample) / whole.graph.node_count
    error = max(4 * (2 / sampled_edges) ** 0.5, 0.25)
    assert near.graph.whole_edge_count == pytest.approx(whole.graph.edge_count, rel=error)
    # The bound is a proof only if no edge of an opened node is missing.
    opened = set(near.graph.nodes.identities(np.flatnonzero(excerpt.opened)))
    assert edges_at(near.graph, opened) == edges_at(whole.graph, opened)
    assert len(opened) < PEOPLE / 3


@pytest.mark.parametrize("around", [SUSPECT, f"p{CELL[0]}", [SUSPECT, "p109"]])
def test_a_hub_next_to_the_suspect_is_not_opened(driver, around):
    graph = find(driver, KNOWS, around=around).graph
    assert not graph.excerpt.opened[graph.nodes.index_of(f"p{HUB}")]


def test_a_crowded_middle_node_is_named_but_not_read(driver):
    found = find(driver, USED, around="p201")
    assert found.graph.sharing.largest_skipped[0].name == "d0"
    assert found.graph.sharing.links.sizes.max() <= 20
    assert any("Device 'd0' (up to 75" in note for note in found.notes)


def test_a_graph_past_the_limit_can_be_searched(driver):
    options = KNOWS | {"max_relationships": 20_000}
    with pytest.raises(InputError, match="the limit is 20,000"):
        find(driver, options)
    assert len(find(driver, options, around=SUSPECT).subgraphs[0].nodes) == len(RING)
    with pytest.raises(InputError, match=r"the limit is 20,000.*around was not found"):
        find(driver, options, around="nobody")


def test_a_profile_reads_enough_for_its_largest_size(driver):
    database, search = BoltTransactions(driver, None), Search(around=SUSPECT, k=1, time_limit=0.3)
    found = pipeline.profile(database, Projection(**KNOWS), [12, 300], search)
    assert [len(group.nodes) for group in found.subgraphs] == [12, 300]
    assert found.graph.excerpt is not None


@pytest.mark.parametrize(
    ("options", "search", "why"),
    [
        ({"query": KNOWS_QUERY, "key": "name"}, {"around": SUSPECT}, None),
        (KNOWS | {"time": "at"}, {"around": SUSPECT, "bursts": True}, None),
        (USED | {"max_degree": 50}, {"around": "p201"}, "--max-degree is combined"),
        (KNOWS, {"around": f"p{CHAIN[0]}", "k": 90}, "long chains"),
    ],
)
def test_what_a_part_cannot_answer_gets_the_whole_graph(driver, options, search, why):
    found = find(driver, options, **search)
    assert found.graph.excerpt is None
    assert why is None or any(why in note for note in found.notes)


def test_a_small_graph_is_pulled_whole(driver, monkeypatch):
    monkeypatch.undo()
    assert find(driver, KNOWS, around=SUSPECT).graph.excerpt is None


@pytest.mark.parametrize(
    ("options", "search", "error", "message"),
    [
        ({}, {"around": "nobody"}, InputError, "Cannot search around 'nobody'"),
        ({"exclude": "nobody"}, {"around": SUSPECT}, InputError, "Cannot exclude 'nobody'"),
        ({"max_degree": 99}, {"around": f"p{HUB}"}, InputError, "leaves it out"),
        ({}, {"around": f"p{PAIR[0]}", "k": 3}, NoSubgraphError, "its component has 2"),
        ({}, {"around": [SUSPECT, f"p{PAIR[0]}"]}, NoSubgraphError, "different components"),
    ],
)
def test_errors_are_those_of_the_whole_graph(driver, options, search, error, message):
    with pytest.raises(error, match=message):
        find(driver, KNOWS | options, **search)


def test_a_write_checks_the_members_and_starts_again_if_one_changed(driver, cypher, monkeypatch):
    describe, graphs = pipeline.members.describe, []

    def rename_once(runner, subgraphs):
        if not graphs:
            cypher("MATCH (n:Person {name: 'p105'}) SET n.name = 'renamed'")
        graphs.append(subgraphs)
        return describe(runner, subgraphs)

    monkeypatch.setattr(pipeline.members, "describe", rename_once)
    found = find(driver, KNOWS, Write(label="Ring", stable=True, property="ring"), around=SUSPECT)
    labelled = {row["name"] for row in cypher("MATCH (n:Ring) RETURN n.name AS name")}
    [stored] = cypher("MATCH (r:DcksResult) RETURN r.graphNodes AS nodes")
    cypher("MATCH (n:Person {name: 'renamed'}) SET n.name = 'p105'")
    assert (len(graphs), found.graph.excerpt is not None) == (2, True)
    assert labelled == {f"p{i}" for i in RING} - {"p105"} | {"renamed"}
    assert stored["nodes"] == FANS.stop
