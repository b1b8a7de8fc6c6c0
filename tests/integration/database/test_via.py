"""Projections that join the nodes which share a middle node."""

from random import Random

import pytest

from dcks_neo4j import DatabaseError, InputError, Projection, densest_subgraph, write_back
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.members import describe
from dcks_neo4j.database.pull import size
from tests.integration.database.support import edges_of, group, labelled, pulled, watched_pull

CLIENTS = {"labels": "Client", "key": "name"}
SHARING = CLIENTS | {"via": ["HAS_PHONE", "USED"]}
PAYING = CLIENTS | {"via": ["PERFORMED", "TO"], "weight": "amount"}


@pytest.fixture
def _clients(cypher):
    """a, b and c share a phone, a and b a device too, and everyone the phone 'unknown'."""
    cypher("""
        UNWIND ['a', 'b', 'c', 'd', 'e'] AS name CREATE (n:Client {name: name})
        WITH collect(n) AS all
        WITH all, all[0] AS a, all[1] AS b, all[2] AS c, all[3] AS d
        CREATE (p:Phone {phoneNumber: '555'}), (a)-[:HAS_PHONE]->(p), (a)-[:HAS_PHONE]->(p),
          (b)-[:HAS_PHONE]->(p), (c)-[:HAS_PHONE]->(p),
          (a)-[:USED]->(:Device {imei: 'x'})-[:USED]->(b),
          (c)-[:USED]->(d), (c)-[:KNOWS]->(d), (d)-[:KNOWS]->(c), (a)-[:KNOWS]->(b),
          (c)-[:USED]->(:DcksRequest)<-[:USED]-(d), (u:Phone {phoneNumber: 'unknown'})
        FOREACH (n IN all | CREATE (n)-[:HAS_PHONE]->(u))
    """)


def pay(cypher, *payments):
    cypher(
        """
        UNWIND $payments AS p MERGE (a:Client {name: p[0]}) MERGE (b:Client {name: p[1]})
        CREATE (a)-[:PERFORMED]->(:Payment {id: p[0] + p[1], amount: p[2]})-[:TO]->(b)
        """,
        payments=[list(payment) for payment in payments],
    )


def described(driver, subgraph):
    return BoltTransactions(driver, None).read(lambda runner: describe(runner, [subgraph]))


def browsed(driver, subgraph):
    """The relationships that the group's Browser query shows."""
    [query] = described(driver, subgraph).browser_queries
    rows = driver.execute_query(query).records
    return {(r["a"]["name"], r["r"].type, *r["b"].values()) for r in rows if r["r"] is not None}


@pytest.mark.usefixtures("_clients")
def test_the_weight_is_the_number_of_middle_nodes_shared(driver):
    graph = pulled(driver, **SHARING, max_shared=4)
    assert edges_of(graph) == {("a", "b"): 2, ("a", "c"): 1, ("b", "c"): 1}
    assert graph.sharing.largest_skipped == (("Phone", "unknown", 5),)
    assert "1 middle node with more than 4 members: Phone 'unknown' (5" in graph.notes[0]
    assert pulled(driver, **SHARING, max_shared=5).edge_count == 10
    direct = edges_of(pulled(driver, **SHARING, max_shared=4, types="KNOWS"))
    assert direct == {("a", "b"): 3, ("a", "c"): 1, ("b", "c"): 1, ("c", "d"): 1}


@pytest.mark.usefixtures("_clients")
def test_a_group_shows_what_holds_it_together(driver):
    best = densest_subgraph(pulled(driver, **SHARING, max_shared=4, types="KNOWS"), 3)
    assert described(driver, best).shared == [
        [("Phone", "555", [0, 1, 2]), ("Device", "x", [0, 1])]
    ]
    phone, device = {(n, "HAS_PHONE", "555") for n in "abc"}, {(n, "USED", "x") for n in "ab"}
    assert browsed(driver, best) == phone | device | {("a", "KNOWS", "b")}
    graph = pulled(driver, **SHARING, exclude=["Phone:unknown", "x"])
    assert edges_of(graph) == {("a", "b"): 1, ("a", "c"): 1, ("b", "c"): 1}
    assert browsed(driver, group(graph, "abc")) == phone


@pytest.mark.usefixtures("_clients")
@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            SHARING | {"max_relationships": 5},
            "14 pairs.* limit is 5.* max_shared=4, which makes 4",
        ),
        ({"via": "HAS_PHONE"}, "needs labels.*Client.* via.*HAS_PHONE"),
        (CLIENTS | {"via": "KNOWS"}, "both ends among its nodes.* types"),
        (CLIENTS | {"via": "HAS_PHONE", "max_shared": 2}, "empty.* Skipped 2 middle nodes"),
        (CLIENTS | {"via": "has_phone"}, "Did you mean 'HAS_PHONE'"),
        (SHARING | {"weight": "name", "default_weight": 1}, "No middle node has a number"),
        (
            CLIENTS | {"types": "HAS_PHONE"},
            r"empty.*\]->\(:Phone.* suggests.*Client.* via.*HAS_PHONE",
        ),
    ],
)
def test_mistakes_name_their_cure(driver, options, message):
    with pytest.raises(InputError, match=message):
        pulled(driver, **options)


@pytest.mark.usefixtures("_clients")
@pytest.mark.parametrize("key", [None, "name"])
def test_a_name_to_exclude_that_fits_a_node_and_a_middle_node_is_refused(driver, cypher, key):
    cypher("MATCH (e {name: 'e'}) SET e.phoneNumber = '555'" + ", e.name = '555'" * bool(key))
    options, node = SHARING | {"key": key}, "Client:555" if key else "Client:e"
    with pytest.raises(InputError, match=f"'{node}'.*'Phone:555'"):
        pulled(driver, **options, exclude=["555"])
    assert pulled(driver, **options, exclude=[node]).edge_count == 6
    assert pulled(driver, **options, exclude=["Phone:555"]).weight.sum() == 11


@pytest.mark.usefixtures("_clients")
def test_an_excluded_middle_node_needs_no_weight_and_makes_no_pairs(driver, cypher):
    cypher("MATCH (n) WHERE n.phoneNumber = '555' OR n:Device SET n.risk = 2")
    graph = pulled(driver, **SHARING, weight="risk", exclude=["unknown"], max_relationships=4)
    assert edges_of(graph) == {("a", "b"): 4, ("a", "c"): 2, ("b", "c"): 2}
    assert graph.notes == ("Left out 1 middle node, as asked.",)


@pytest.mark.usefixtures("_clients")
def test_a_client_that_is_left_out_or_new_is_no_middle_node(driver, cypher):
    options = SHARING | {"exclude": ["unknown"]}
    expected = edges_of(pulled(driver, **options))
    [note, _] = pulled(driver, **options | {"labels": "Client&!Closed"}).notes
    assert "No node has the label 'Closed'" in note
    arrive = """
        MATCH (a {name: 'a'}), (e {name: 'e'}) MERGE (z:Client:Closed {name: 'z'})
        MERGE (a)-[:USED]->(z) MERGE (e)-[:USED]->(z)
    """

    def during_the_pull(text):
        if "collect(id(a))" in text:
            cypher(arrive)

    assert edges_of(watched_pull(driver, Projection(**options), during_the_pull)) == expected
    graph = pulled(driver, **options | {"labels": "Client&!Closed"})
    assert edges_of(graph) == expected
    assert "not taken for middle nodes (such nodes: 1)" in graph.notes[0]
    assert browsed(driver, group(graph, "ae")) == set()
    cypher("MATCH (d:Device) DETACH DELETE d")
    with pytest.raises(InputError, match="empty"):
        pulled(driver, labels="Client&!Closed", via="USED")


@pytest.mark.usefixtures("_clients")
def test_middle_nodes_may_share_a_general_label_with_the_members(driver, cypher):
    cypher("MATCH (n:Client|Phone) SET n:Entity")
    assert pulled(driver, labels="Entity&!Phone", via="HAS_PHONE", max_shared=4).edge_count == 3


def test_a_weight_is_read_from_the_middle_node(driver, cypher):
    pay(cypher, ("a", "b", 10), ("b", "a", "$1,000.50"), ("b", "c", 2.5), ("c", "c", None))
    assert edges_of(pulled(driver, **PAYING)) == {("a", "b"): 1010.5, ("b", "c"): 2.5}
    for aggregate, weights in {"MAX": [1000.5, 2.5], "min": [10, 2.5], "Count": [2, 1]}.items():
        assert pulled(driver, **PAYING, aggregate=aggregate).weight.tolist() == weights
    pay(cypher, ("c", "d", "n/a"))
    with pytest.raises(InputError, match=r"on 1 of the 4 .* Payment 'cd', which has 'n/a'"):
        pulled(driver, **PAYING)
    pay(cypher, ("d", "e", None))
    cypher("MATCH (a {name: 'a'}), (e {name: 'e'}) CREATE (a)-[:KNOWS]->(e)")
    graph = pulled(driver, **PAYING, default_weight=7, types="KNOWS")
    assert graph.weight.tolist() == [1010.5, 7, 2.5, 7, 7]
    assert "on 2 of the 5 shared middle nodes, which count as 7" in graph.notes[0]
    pay(cypher, ("a", "b", -1))
    with pytest.raises(InputError, match=r"negative.* Payment 'ab'"):
        pulled(driver, **PAYING, default_weight=7)


@pytest.mark.parametrize("id_function", ["'id'", "'gone'"])
def test_it_agrees_with_a_self_join_when_read_in_pieces(driver, cypher, monkeypatch, id_function):
    random = Random(1)
    pay(cypher, *((*random.choices("abcdefghijkl", k=2), random.randrange(9)) for _ in range(90)))
    query = """
        MATCH (source:Client)--(p:Payment)--(target:Client) WHERE source.name < target.name
        RETURN source, target, p.amount AS weight
    """
    expected = edges_of(pulled(driver, query=query, key="name"))
    monkeypatch.setattr(size, "SLICE", 16)
    monkeypatch.setattr(size, "SERVER_BYTES", 5000)
    graph = watched_pull(driver, Projection(**PAYING), lambda s: s.replace("'id'", id_function))
    assert edges_of(graph) == expected


@pytest.mark.usefixtures("_clients")
@pytest.mark.parametrize(
    ("change", "key", "message"),
    [
        ("MATCH ({name: 'c'})-[r]->({phoneNumber: '555'}) DELETE r", "name", "no longer connected"),
        ("MATCH (p {phoneNumber: '555'}) SET p:Client", "name", "no longer connected"),
        ("MATCH (p {phoneNumber: '555'}) CREATE (:Client)-[:USED]->(p)", "name", "no longer conn"),
        ("MATCH ({name: 'a'})-[r]->({phoneNumber: '555'}) DELETE r", None, "lost an edge"),
    ],
)
def test_a_write_checks_the_middle_nodes_again(driver, cypher, change, key, message):
    best = densest_subgraph(pulled(driver, **SHARING | {"key": key}, max_shared=3), 3)
    assert write_back(driver, best, "Ring").joined == ["a", "b", "c"]
    # A relationship that the projection does not take must not hold the group together.
    cypher("MATCH (b {name: 'b'}), (c {name: 'c'}) CREATE (b)-[:USED]->(c)")
    cypher(change)
    with pytest.raises(DatabaseError, match=message):
        write_back(driver, best, "Other")
    assert (labelled(cypher), labelled(cypher, "Other")) == ("abc", "")
