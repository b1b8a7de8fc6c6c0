"""The Python processes: reused, replaced, and stopped with their transaction."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from neo4j.exceptions import ClientError, Neo4jError

from tests.integration.procedures.support import children, start_endless_call
from tests.integration.processes import eventually, has_ended

pytestmark = pytest.mark.usefixtures("cliques")


@pytest.fixture
def threads():
    with ThreadPoolExecutor(1) as pool:
        yield pool


def test_a_warm_process_is_reused_even_after_an_error(server, call):
    call("stats", k=5)
    warm = children(server)
    for mistake in [{"k": 0}, {"k": 3, "query": "RETRUN 1"}]:
        with pytest.raises(ClientError):
            call("stats", **mistake)
    call("stats", k=5)
    assert children(server) == warm


def test_processes_that_died_while_idle_are_replaced_unnoticed(server, call):
    call("stats", k=5)
    for child in children(server):
        child.kill()
    assert call("stats", k=5)[0]["edgeCount"] == 10


def test_a_process_killed_during_a_call_fails_that_call_alone(server, driver, call, threads):
    future, child = start_endless_call(server, driver, threads)
    child.kill()
    with pytest.raises(ClientError, match="was lost during the call: it ended with status 137"):
        future.result()
    assert call("stats", k=5)[0]["edgeCount"] == 10


def test_terminating_the_transaction_stops_the_search(server, driver, cypher, threads):
    future, child = start_endless_call(server, driver, threads, metadata={"endless": True})
    (running,) = cypher(
        "SHOW TRANSACTIONS YIELD transactionId AS id, metaData WHERE metaData.endless RETURN id"
    )
    cypher("TERMINATE TRANSACTION $id", **running)
    eventually(lambda: has_ended(child), seconds=2)
    with pytest.raises(Neo4jError) as failure:
        future.result()
    assert failure.value.code == "Neo.ClientError.Transaction.Terminated"


def test_a_timeout_stops_the_search(server, driver, threads):
    future, child = start_endless_call(server, driver, threads, timeout=3)
    searching_since = time.monotonic()
    with pytest.raises(Neo4jError) as failure:
        future.result()
    assert "TransactionTimedOut" in failure.value.code
    eventually(lambda: has_ended(child), seconds=1)
    assert time.monotonic() - searching_since < 3 + 2
