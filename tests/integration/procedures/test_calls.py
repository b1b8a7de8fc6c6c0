import pytest
from neo4j.exceptions import ClientError

from dcks_neo4j.database.bolt import Connection, Database
from dcks_neo4j.procedures.calls import outcome
from tests.integration.procedures.support import A, B

pytestmark = pytest.mark.usefixtures("cliques")

KNOWS = "MATCH (a)-[r:KNOWS]->(b) "


def names(rows):
    return sorted(row["node"]["name"] for row in rows)


def labelled(cypher):
    rows = cypher("MATCH (n:Core) RETURN n.name AS name, n.rank AS rank")
    return {row["name"]: row["rank"] for row in rows}


def test_stream_yields_the_members_as_nodes(call):
    rows = call("stream", k=5, nodeLabels=["Person"], relationshipTypes=["KNOWS"])
    assert names(rows) == A
    assert {(row["rank"], row["degree"], row["cutNode"], row["verdict"]) for row in rows} == {
        (1, 4, False, "optimal")
    }


def test_stats_yields_the_figures_of_each_group(call):
    heavy, light = call("stats", k=4, top=3, relationshipWeightProperty="strength")
    expected = {"rank": 1, "k": 4, "edgeCount": 6, "weight": 60, "density": 30, "upperBound": 60}
    assert heavy.items() >= (expected | {"optimal": True, "verdict": "optimal"}).items()
    assert (light["rank"], light["weight"]) == (2, 6)
    assert (heavy["graph"]["nodes"], heavy["graph"]["edges"]) == (10, 18)
    assert "Found 2 of the 3 groups" in heavy["notes"][0]


def test_an_unproved_answer_states_its_gap(call):
    query = (
        "UNWIND range(0, 99) AS source UNWIND range(0, source) AS target "
        "WITH * WHERE rand() < 0.5 RETURN source, target"
    )
    (row,) = call("stats", k=30, query=query, method="portfolio")
    assert not row["optimal"]
    assert row["weight"] < row["upperBound"]
    assert row["verdict"].endswith("% of the best possible")
    assert max(row["scores"].values()) == row["weight"]


@pytest.mark.parametrize(
    "given",
    ["include: ['bridge'], keyProperty: 'name'", "include: n", "include: [n], keyProperty: 'name'"],
)
def test_include_takes_keys_or_nodes(cypher, given):
    rows = cypher(
        "MATCH (n {name: 'bridge'}) "
        f"CALL dcks.stream({{k: 6, {given}}}) YIELD node, cutNode RETURN node, cutNode"
    )
    assert names(rows) == [*A, "bridge"]
    assert names(row for row in rows if row["cutNode"]) == ["a1"]


@pytest.mark.parametrize("sizes", ["4..6", [6, 4, 5]])
def test_profile_marks_where_density_drops(call, sizes):
    rows = call("profile", k=sizes)
    assert [(row["k"], row["edgeCount"], row["dropsAfter"]) for row in rows] == [
        (4, 6, False),
        (5, 10, True),
        (6, 11, False),
    ]
    assert rows[2]["edgeShare"] == pytest.approx(11 / 15)


def test_write_labels_the_members_and_clear_undoes_it(call, cypher):
    given = {"writeLabel": "Core", "writeProperty": "rank", "keyProperty": "name"}
    (first,) = call("write", k=5, **given)
    assert (first["nodeLabelsWritten"], first["weight"], first["density"]) == (5, 10, 4)
    assert labelled(cypher) == dict.fromkeys(A, 1)

    given |= {"k": 4, "relationshipWeightProperty": "strength"}
    (dry,) = call("write", dryRun=True, **given)
    assert (dry["nodeLabelsWritten"], sorted(dry["joined"]), sorted(dry["left"])) == (0, B, A)
    assert labelled(cypher) == dict.fromkeys(A, 1)

    assert [row["rank"] for row in call("write", top=2, **given)] == [1, 2]
    assert sorted((rank, name[0]) for name, rank in labelled(cypher).items()) == (
        [(1, "b")] * 4 + [(2, "a")] * 4
    )
    assert call("clear", writeLabel="Core") == [{"nodeLabelsRemoved": 8}]
    assert cypher("MATCH (n) WHERE n:Core OR n:DcksResult OR n.rank IS NOT NULL RETURN n") == []


def test_write_never_takes_over_a_label(call, cypher):
    with pytest.raises(ClientError, match="Person"):
        call("write", k=4, writeLabel="Person")
    assert cypher("MATCH (n:Person) RETURN count(n) AS count") == [{"count": 10}]


@pytest.mark.parametrize("procedure", ["stream({", "write({writeLabel: 'Core', "])
def test_a_query_gets_dates_and_nodes_as_parameters(cypher, procedure):
    query = KNOWS + "WHERE r.since > $after AND NOT a IN $skipped RETURN a AS source, b AS target"
    rows = cypher(
        "MATCH (n {name: 'b1'}) "
        f"CALL dcks.{procedure} k: 3, query: $query, "
        "parameters: {after: date('2005-01-01'), skipped: [n]}}) YIELD rank RETURN rank",
        query=query,
    )
    if procedure.startswith("write"):
        assert sorted(labelled(cypher)) == B[1:]
    else:
        assert len(rows) == 3


def test_stream_needs_a_query_that_returns_nodes(call):
    with pytest.raises(ClientError, match="no nodes to yield"):
        call("stream", k=2, query="RETURN 'a' AS source, 'b' AS target")


def test_a_result_of_many_batches_arrives_whole(call):
    query = "UNWIND range(1, 30000) AS n RETURN n AS source, n + 1 AS target, n / 2.0 AS weight"
    (row,) = call("stats", k=2, query=query, method="portfolio")
    assert (row["graph"]["edges"], row["weight"]) == (30000, 15000)


def test_long_lists_of_whole_ids_keys_and_weights_arrive_exactly(call, cypher):
    cypher("""
        UNWIND range(1, 1500) AS n
        CREATE (:Far {key: -n})-[:NEAR {w: n}]->(:Far {key: n + 4611686018427387904})
        """)
    rows = call("stream", k=2, nodeLabels="Far", keyProperty="key", relationshipWeightProperty="w")
    assert sorted(row["node"]["key"] for row in rows) == [-1500, 2**62 + 1500]
    (row,) = call("stats", k=2, nodeLabels="Far", keyProperty="key", include=[2**62 + 7])
    assert (row["graph"]["nodes"], row["graph"]["edges"]) == (3000, 1500)


def test_names_in_any_script_survive_the_relay(call, cypher):
    label = "ядро `100%s`\n\U0001f600 \\u0060"
    call("write", k=5, writeLabel=label)
    rows = cypher("MATCH (n) WHERE $label IN labels(n) RETURN n AS node", label=label)
    assert names(rows) == A


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (
            {"nodeLabel": "Person"},
            "Unknown configuration key 'nodeLabel'. Did you mean 'nodeLabels'?",
        ),
        ({"k": 2.5}, "k must be a positive integer"),
        ({"k": 11}, "10"),
        ({"nodeLabels": ["person"]}, "Did you mean 'Person'?"),
        ({"100%s": 1}, "'100%s'"),
        ({"maxRelationships": 2}, "maxRelationships"),
        ({"include": ["nobody"], "keyProperty": "name"}, "nobody"),
        ({"query": "RETRUN 1"}, "RETRUN"),
        ({"query": "RETURN 1 AS source, 2 AS target, 0.0 / 0.0 AS weight"}, "NaN"),
        ({"query": "UNWIND range(-20000, 0) AS n RETURN n AS source, 1 / n AS target"}, "by zero"),
        (
            {"query": "CALL dcks.stats({k: 2}) YIELD k RETURN k AS source, 1 AS target"},
            "cannot call",
        ),
    ],
)
def test_bad_input_gets_a_plain_message(call, given, message):
    with pytest.raises(ClientError) as refusal:
        call("stats", **{"k": 3} | given)
    assert message in refusal.value.message
    assert "Exception" not in refusal.value.message
    assert "a bug" not in refusal.value.message


RELEASED_FIGURES = "k edgeCount weight density upperBound optimal verdict computeMillis notes"
RELEASED_STATS = f"rank scores guarantee graph {RELEASED_FIGURES}"


@pytest.mark.parametrize(
    ("procedure", "given", "released"),
    [
        ("stream", {}, "node rank degree cutNode verdict"),
        ("stats", {}, RELEASED_STATS),
        ("profile", {}, f"edgeShare dropsAfter {RELEASED_FIGURES}"),
        ("write", {"writeLabel": "Core"}, f"nodeLabelsWritten joined left {RELEASED_STATS}"),
    ],
)
def test_the_released_columns_come_first_and_the_context_after(call, procedure, given, released):
    row = call(procedure, k=5, **given)[0]
    assert " ".join(row).startswith(released)
    assert row["expectedEdges"] == pytest.approx((6 * 4 * 4 + 4 * 4 * 5) / 36)
    assert (row["insideShare"], row["objective"], row["objectiveValue"]) == (20 / 21, "weight", 10)
    assert "connected" in row["boundCovers"]


@pytest.mark.parametrize(
    ("procedure", "given"),
    [
        ("stream", {"k": 5}),
        ("stats", {"k": 5}),
        ("profile", {"k": 5}),
        ("write", {"k": 5, "writeLabel": "Core", "stable": True}),
    ],
)
def test_python_fills_exactly_the_columns_of_the_jar(server, call, procedure, given):
    """The jar ignores a column that it lacks, so a misspelt one would otherwise go unnoticed."""
    with Database(Connection(server.uri, server.user, server.password)) as database:
        database.settle = lambda: None  # the one thing that a relay has and Bolt does not
        filled = outcome(procedure, given, database)["rows"][0]
    assert filled.keys() == call(procedure, **given)[0].keys()


def test_members_have_their_names_and_their_degrees_in_the_graph(call):
    expected = {name: 4 + (name == "a1") for name in A}
    for members in (call("stream", k=5), call("stats", k=5)[0]["members"]):
        assert {member["name"]: member["graphDegree"] for member in members} == expected


def test_a_stable_write_yields_lasting_numbers(call):
    given = {"k": 4, "writeLabel": "Core", "stable": True, "relationshipWeightProperty": "strength"}
    rows = call("write", top=2, **given)
    assert [(row["groupNumber"], row["groupStatus"]) for row in rows] == [(1, "new"), (2, "new")]
    (row,) = call("write", **given)
    changes = [(group["number"], group["status"]) for group in row["groups"]]
    assert changes == [(1, "unchanged"), (2, "gone")]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("'people', {k: 3}", "no graph catalog"),
        ("'people'", "no graph catalog"),
        ("{k: 3}, {top: 2}", "Give one map"),
        ("3", "Give one map"),
    ],
)
def test_anything_but_one_map_is_told_what_to_write(cypher, arguments, message):
    with pytest.raises(ClientError, match=message):
        cypher(f"CALL dcks.stream({arguments})")


def test_a_node_stands_for_the_map_of_its_properties(cypher):
    call = "CREATE (given:Settings {k: 5}) WITH given CALL dcks.stats(given) YIELD weight"
    assert cypher(f"{call} RETURN weight") == [{"weight": 10}]


def test_via_yields_what_is_shared_and_notes_in_keys(call, cypher):
    cypher("""
        UNWIND [['555', ['a1', 'b1', 'b2']], ['unknown', ['a1', 'a2', 'a3', 'a4']]] AS row
        CREATE (phone:Phone {number: row[0]})
        WITH * MATCH (person:Person) WHERE person.name IN row[1] CREATE (person)-[:HAS]->(phone)
        """)
    given = {"k": 3, "nodeLabels": "Person", "via": "HAS", "maxShared": 3}
    (row,) = call("stats", **given)
    (shared,) = row["shared"]
    assert (shared["label"], shared["name"]) == ("Phone", "555")
    assert sorted(shared["members"]) == ["a1", "b1", "b2"]
    assert row["graph"]["middleNodesSkipped"] == 1
    assert "'unknown'" in row["notes"][0]
    assert "raise maxShared" in row["notes"][0]
    members = [(member["label"], member["shared"]) for member in call("stream", **given)]
    assert members == [("Person", [{"label": "Phone", "name": "555"}])] * 3


def test_the_habits_of_gds_are_accepted(call):
    given = {"nodeLabels": ["*"], "relationshipTypes": "*", "orientation": "UNDIRECTED"}
    (row,) = call("stats", k=4, relationshipWeightProperty="strength", aggregation="SUM", **given)
    assert row["weight"] == 60


def test_exclude_takes_nodes_and_names(cypher):
    call = "CALL dcks.stream({k: 4, exclude: [n, 'a2']}) YIELD node RETURN node"
    assert names(cypher(f"MATCH (n {{name: 'a1'}}) {call}")) == B


@pytest.fixture
def street(cypher):
    """Enough ordinary nodes for the cliques to stand out."""
    cypher("""
        UNWIND range(0, 200) AS number CREATE (house:House {name: 'h' + number})
        WITH collect(house) AS houses UNWIND range(1, 200) AS at
        WITH houses[at - 1] AS one, houses[at] AS other CREATE (one)-[:NEXT]->(other)
        """)


@pytest.mark.usefixtures("street")
def test_groups_take_their_own_sizes(call, cypher):
    assert names(cypher("CALL dcks.stream() YIELD node, rank WHERE rank = 1 RETURN node")) == A
    rows = call("stats", k="4..9")
    assert [(row["k"], row["objective"]) for row in rows] == [(5, "discounted"), (4, "discounted")]
    assert call("stats", k="4..9", discountHubs=False)[0]["objective"] == "weight"
    assert names(call("stream", k=4, around="b2")) == B


@pytest.mark.usefixtures("street")
def test_no_group_is_one_row_that_says_so_and_empties_the_label(call, cypher):
    call("write", k=5, writeLabel="Core")
    assert call("stream", nodeLabels="House") == []
    (row,) = call("write", nodeLabels="House", writeLabel="Core")
    assert (row["rank"], row["k"], row["verdict"]) == (0, 0, "no group stands out")
    assert "chance explains" in row["notes"][0]
    assert (row["left"], labelled(cypher)) == (A, {})
