"""Other versions and editions of Neo4j, as far as the server under test can stand in for them."""

import re

import neo4j
import pytest

from dcks_neo4j import DatabaseError, InputError, Projection, clear, project, write_back
from dcks_neo4j.database import bolt, dialect
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.options import Search, Write
from dcks_neo4j.pipeline import find
from tests.integration.database.support import (
    KNOWS_QUERY,
    PEOPLE,
    edges_of,
    group,
    labelled,
    pulled,
    write_groups,
)


@pytest.fixture
def sent(monkeypatch):
    """Every statement that goes to the server in an explicit transaction."""
    statements, run = [], neo4j.Transaction.run
    monkeypatch.setattr(
        neo4j.Transaction,
        "run",
        lambda self, text, *rest: statements.append(text) or run(self, text, *rest),
    )
    return statements


def test_every_statement_asks_for_the_slotted_runtime(driver, graph, sent):
    for projection in (PEOPLE, Projection(query=f"CYPHER planner=cost {KNOWS_QUERY}", key="name")):
        find(BoltTransactions(driver, None), projection, Search(k=2), Write(label="Ring"))
    clear(driver, "Ring")
    run = [text for text in sent if not text.startswith("EXPLAIN")]
    assert len(run) > 30
    start = r"CYPHER (planner=cost )?runtime=slotted \w"
    assert [text for text in run if not re.match(start, text)] == []


@pytest.mark.parametrize(
    "options", ["CYPHER runtime=parallel", "/* ! */ cypher RUNTIME = Parallel"]
)
def test_the_parallel_runtime_serves_the_pull_but_not_the_write(
    driver, cypher, graph, sent, options
):
    graph = pulled(driver, query=f"{options} {KNOWS_QUERY}", key="name")
    assert {"parallel" in text.lower() for text in sent if KNOWS_QUERY in text} == {True}
    sent.clear()
    write_back(driver, group(graph, "ab"), "Ring")
    assert any(KNOWS_QUERY in text for text in sent)
    assert [text for text in sent if "parallel" in text.lower()] == []
    assert labelled(cypher) == "ab"


@pytest.mark.usefixtures("each_path")
def test_version_5_20_gets_no_syntax_that_it_lacks(driver, cypher, graph, sent):
    bolt._acquaintances[driver].agent = "Neo4j/5.20.0"
    write = Write(label="Ring", groups="Gang")
    for projection in (PEOPLE, Projection(query=KNOWS_QUERY, key="name")):
        assert edges_of(project(driver, projection)) == edges_of(graph)
        find(BoltTransactions(driver, None), projection, Search(k=8), write)
    assert labelled(cypher) == "abcdefgh"
    cypher("MATCH (g:Gang) SET g.status = 'open'")
    assert write_groups(driver, graph, "ab", groups=None).kept_groups == [1]
    assert edges_of(project(driver, Projection(key="name"))) == edges_of(graph)
    assert any(re.search(r"CALL\s*\{", text) for text in sent)
    assert [text for text in sent if re.search(r"CALL\s*\(", text)] == []


def test_every_version_reads_a_period(driver, cypher, graph):
    cypher("""
        MATCH (a)-[r]->(b) SET r.at = date(CASE WHEN b.name < 'd' THEN '2024' ELSE '2020' END)
        MERGE (x:Device {at: datetime('2024')}) MERGE (y:Device {at: '2020-01-01'})
        WITH a, CASE WHEN a.name < 'd' THEN x ELSE y END AS device MERGE (a)-[:USED]->(device)
    """)
    ids = "RETURN id(a) AS source, id(b) AS target, r.at AS at ORDER BY source"
    for options in (
        {"labels": "Person&!Closed", "types": "KNOWS", "via": "USED"},
        {"query": f"MATCH (a)-[r:KNOWS]->(b) {ids}"},
    ):
        projection = Projection(**options, key="name", time="at", since="2023-01-01")
        find(BoltTransactions(driver, None), projection, Search(k=3), Write(label="Ring"))
        assert (project(driver, projection).edge_count, labelled(cypher)) == (3, "abc")
        with pytest.raises(InputError, match="run from 2020-01-01 UTC to 2024-01-01"):
            pulled(driver, **options, time="at", since="2025-01-01")


def test_a_server_that_is_too_old_is_told_both_versions(driver, monkeypatch):
    monkeypatch.setattr(dialect, "OLDEST", (2999, 1))
    version = driver.get_server_info().agent.removeprefix("Neo4j/")
    with pytest.raises(DatabaseError, match=f"is version {version}, and dcks needs 2999.1 or"):
        project(driver)


def test_a_database_without_a_graph_is_named_as_the_cause(driver):
    """Community has no composite databases, but its system database takes the same way."""
    for call in (project, lambda driver, **options: clear(driver, "Ring", **options)):
        with pytest.raises(DatabaseError, match=r"'system' holds no graph.*--database"):
            call(driver, database="System")


def test_a_composite_home_database_is_named_rather_than_a_label(driver, graph, monkeypatch):
    listing = bolt.own_statement("server/database_kind").replace(
        "RETURN name, type, constituents", "RETURN name, 'composite' AS kind, ['all.eu'] AS parts"
    )
    monkeypatch.setattr(bolt, "own_statement", lambda _: listing)
    with pytest.raises(DatabaseError, match=r"'neo4j' is a composite database.*: all\.eu"):
        pulled(driver, labels="Missing")
