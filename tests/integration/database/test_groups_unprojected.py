"""Group nodes and their links are in no projection, and a user's own look-alikes are."""

import pytest

from dcks_neo4j import InputError, clear
from tests.integration.database.support import (
    edges_of,
    load_uses,
    pulled,
    snapshot,
    write_groups,
)

EVERY_PAIR = "MATCH (a)-[r]->(b) WHERE type(r) <> 'KNOWS' RETURN a AS source, b AS target"
PROJECTIONS = [
    {},
    {"max_relationships": 32},
    {"labels": "!Device", "max_relationships": 30},
    {"labels": "Person", "max_relationships": 28},
    {"types": "IN_GROUP", "max_relationships": 2},
    {"labels": ["Person", "Club"], "key": "name", "weight": "w", "default_weight": 1},
    {"labels": "Person", "via": "IN_GROUP"},
    {"labels": "Person", "via": "*"},
    {"query": EVERY_PAIR},
]


def seen(driver, **options):
    graph = pulled(driver, **options)
    return graph.node_count, edges_of(graph), graph.notes


@pytest.mark.usefixtures("each_path")
def test_a_write_changes_no_projection(driver, cypher, graph):
    load_uses(cypher, [("a", "x"), ("b", "x")])
    cypher("""
        CREATE (club:Club {name: 'chess'}) WITH club
        MATCH (n:Person) WHERE n.name IN ['a', 'h'] CREATE (n)-[:IN_GROUP {w: 2}]->(club)
    """)
    before = [seen(driver, **options) for options in PROJECTIONS]
    assert "A likely projection: --label Person --via IN_GROUP --via USED" in before[0][2]
    write_groups(driver, graph, "abc cde fg")
    cypher("MATCH (g:Gang {number: 1}), (h {name: 'h'}) SET g:Person:Seen CREATE (g)-[:USED]->(h)")
    assert [seen(driver, **options) for options in PROJECTIONS] == before


def test_a_users_own_node_with_the_group_label_is_projected_and_kept(driver, cypher, graph, caplog):
    write_groups(driver, graph, "abc")
    with pytest.raises(InputError, match="it has no nodes"):
        pulled(driver, labels="Gang")
    with pytest.raises(InputError, match="every row of the query has one of dcks's own nodes"):
        pulled(driver, query=EVERY_PAIR)
    cypher("MATCH (a {name: 'a'}) CREATE (a)-[:IN_GROUP]->(:Gang {name: 'mine', number: 1})")
    assert edges_of(pulled(driver, types="IN_GROUP", key="name")) == {("a", "mine"): None}
    write_groups(driver, graph, "de")
    assert "'Gang' is also on 1 node(s)" in caplog.text
    clear(driver, "Ring")
    nodes, relationships, _ = snapshot(cypher)
    assert (len(nodes), len(relationships)) == (9, 29)
