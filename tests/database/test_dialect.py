import pytest

from dcks_neo4j import DatabaseError
from dcks_neo4j.database.dialect import for_version, pinned, sequential, supported_version


@pytest.mark.parametrize(
    ("given", "sent"),
    [
        ("RETURN 'runtime=x'", "CYPHER runtime=slotted RETURN 'runtime=x'"),
        ("CYPHER 25 RETURN 1", "CYPHER 25 runtime=slotted RETURN 1"),
        ("CYPHER 5 CYPHER runtime=pipelined RETURN 1",) * 2,
    ],
)
def test_the_runtime_is_pinned_unless_one_was_chosen(given, sent):
    assert pinned(given) == sent


def test_only_the_option_loses_its_parallel_runtime():
    body = " RETURN 'runtime=parallel'"
    assert sequential(f"CYPHER runtime=parallel{body}") == f"CYPHER runtime=slotted{body}"


def test_old_servers_get_old_subqueries_and_the_same_names():
    text = "CALL () { CALL (a, b) { MATCH (:`CALL () {`) RETURN 'CALL (x) {' } }"
    old = "CALL { CALL { WITH a, b MATCH (:`CALL () {`) RETURN 'CALL (x) {' } }"
    assert for_version(text, (5, 22)) == old
    assert for_version(text, (5, 23)) == for_version(text, None) == text


def test_versions_are_read_from_what_servers_call_themselves():
    agents = ["Neo4j/5.20.0", "Neo4j/5.27-aura", "Neo4j/2026.08.1", "Neo4j/dev"]
    assert [supported_version(agent, "") for agent in agents] == [(5, 20), (5, 27), (2026, 8), None]
    with pytest.raises(DatabaseError, match=r"is version 5\.9\.0, and dcks needs 5\.20"):
        supported_version("Neo4j/5.9.0", "Neo4j")
