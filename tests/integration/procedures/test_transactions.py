"""A procedure works inside its caller's transaction, and writes only what it should."""

from concurrent.futures import ThreadPoolExecutor

import neo4j
import pytest
from neo4j.exceptions import ClientError, TransientError

from tests.integration.procedures.support import TWO_CLIQUES, A, children
from tests.integration.processes import eventually

EVERYTHING = "MATCH (n) RETURN labels(n) AS labels, properties(n) AS properties ORDER BY n.name"
CORE = "MATCH (n:Core) RETURN n.name ORDER BY n.name"


def test_a_call_sees_uncommitted_data_and_rolls_back_with_it(driver, cypher):
    with driver.session() as session, session.begin_transaction() as transaction:
        transaction.run(TWO_CLIQUES)
        found = transaction.run("CALL dcks.stream({k: 5}) YIELD node RETURN node.name").value()
        assert sorted(found) == A
        transaction.run("CALL dcks.write({k: 5, writeLabel: 'Core'})").consume()
        assert transaction.run(CORE).value() == A
        assert cypher(EVERYTHING) == []
        transaction.rollback()
    assert cypher(EVERYTHING) == []


@pytest.mark.usefixtures("cliques")
def test_a_statement_that_fails_after_the_call_leaves_the_old_result(call, cypher):
    call("write", k=5, writeLabel="Core")
    before = cypher(EVERYTHING)
    with pytest.raises(ClientError, match="by zero"):
        cypher("CALL dcks.write({k: 3, writeLabel: 'Core'}) YIELD k RETURN 1 / (k - 3)")
    assert cypher(EVERYTHING) == before


@pytest.mark.usefixtures("cliques")
def test_reading_procedures_run_in_a_read_transaction_and_write_does_not(driver):
    with driver.session(default_access_mode=neo4j.READ_ACCESS) as session:
        for name, rows in {"stream": 5, "stats": 1, "profile": 1}.items():
            assert len(session.run(f"CALL dcks.{name}({{k: 5}})").data()) == rows
        with pytest.raises(ClientError, match=r"(?i)write|writing"):
            session.run("CALL dcks.write({k: 5, writeLabel: 'Core'})").consume()


@pytest.mark.usefixtures("cliques")
@pytest.mark.parametrize("procedure", ["stream", "stats", "profile", "write"])
@pytest.mark.parametrize(
    "change", ["SET a.name = 'changed'", "DELETE r", "CALL db.createLabel('Made')"]
)
def test_a_users_query_cannot_write(call, cypher, procedure, change):
    before = cypher(EVERYTHING)
    query = f"MATCH (a)-[r]->(b) {change} RETURN a AS source, b AS target"
    more = {"writeLabel": "Core"} if procedure == "write" else {}
    with pytest.raises(ClientError, match=r"(?i)read|change"):
        call(procedure, k=3, query=query, **more)
    assert cypher(EVERYTHING) == before
    assert cypher("MATCH ()-[r]->() RETURN count(r) AS count") == [{"count": 18}]


@pytest.mark.usefixtures("cliques")
def test_eight_callers_each_get_their_own_answer_from_at_most_four_processes(server, call):
    with ThreadPoolExecutor(8) as threads:
        answers = threads.map(lambda k: call("stats", k=k)[0]["edgeCount"], range(3, 11))
        assert list(answers) == [3, 6, 10, 11, 12, 13, 15, 18]
    assert 1 < len(children(server)) <= 4


@pytest.mark.usefixtures("cliques")
def test_eight_first_writers_of_one_label_leave_one_whole_answer(driver, cypher):
    def write(k):
        driver.execute_query("CALL dcks.write({k: $k, writeLabel: 'Core'})", k=k)

    with ThreadPoolExecutor(8) as threads:
        list(threads.map(write, range(3, 11)))
    (stored,) = cypher("MATCH (result:DcksResult) RETURN result.k AS k")
    assert len(cypher(CORE)) == stored["k"]


@pytest.mark.usefixtures("cliques")
def test_a_deadlock_stays_an_error_that_drivers_retry(driver, call, cypher):
    write = "CALL dcks.write({k: 5, writeLabel: $label})"
    blocked = "SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN status"
    call("write", k=3, writeLabel="Core")

    def attempt(transaction, statement):
        try:
            transaction.run(statement, label="Core").consume()
        except TransientError as error:
            return error.code
        return None

    with (
        ThreadPoolExecutor(1) as threads,
        driver.session() as one,
        driver.session() as other,
        one.begin_transaction() as holds_result,
        other.begin_transaction() as holds_people,
    ):
        touch = "MATCH (n:{}) SET n.touched = true".format
        holds_result.run(touch("DcksResult")).consume()
        holds_people.run(touch("Person")).consume()
        # Neo4j sacrifices the one with fewer locks, and that is the caller of the procedure.
        waiting = threads.submit(attempt, holds_people, touch("DcksResult"))
        eventually(lambda: cypher(blocked))
        assert attempt(holds_result, write) == "Neo.TransientError.Transaction.DeadlockDetected"
        holds_result.close()
        assert waiting.result() is None
