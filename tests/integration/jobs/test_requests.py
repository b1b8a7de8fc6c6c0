import json
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier, Event

import pytest

from dcks_neo4j.database.statements import statement
from dcks_neo4j.jobs.file import load_jobs
from dcks_neo4j.jobs.lease import Lease, waiting
from dcks_neo4j.jobs.requests import answer
from tests.cli.support import eventually
from tests.integration.cli.graphs import CLIQUE, labelled

END_LEASES = "MATCH (r:DcksRequest) SET r.leaseEndsAt = datetime() - duration({seconds: 1})"


@pytest.fixture
def request_id(cypher):
    return cypher("CREATE (r:DcksRequest {job: 'rings'}) RETURN elementId(r) AS id")[0]["id"]


def test_a_request_gets_its_result(cypher, job_file, start_worker, requests):
    job_file.write_text(job_file.read_text().replace("k = 4\n", "k = 5\n"))
    start_worker()
    cypher("CREATE (:DcksRequest {job: 'rings', k: 5})")
    [request] = eventually(lambda: requests("done"))
    assert sorted(request["members"]) == sorted(request["joined"]) == [*CLIQUE, "max"]
    assert (request["density"], request["optimal"], request["left"]) == (2.8, True, [])
    assert json.loads(request["result"])["k"] == 5
    assert labelled(cypher, "Core") == [*CLIQUE, "max"]


def test_a_bad_request_gets_its_error_and_changes_nothing(cypher, start_worker, requests):
    phrases = {
        "{job: 'rings', k: 7}": "over the limit of 6",
        "{job: 'rings', k: date()}": "positive integer",
        "{job: 'rings', writeLabel: 'Mine'}": "only job and k",
        "{job: 'ring'}": "Did you mean 'rings'",
        "{job: 'endless'}": "Hard",
        "{job: 'heavy', status: 'running', attempts: 3}": "never finished",
        "{}": "names no job",
    }
    for properties, phrase in phrases.items():
        cypher(f"CREATE (r:DcksRequest {properties}) SET r.expected = $phrase", phrase=phrase)
    start_worker()
    eventually(lambda: len(requests("failed")) == len(phrases))
    for request in requests("failed"):
        assert request["expected"] in request["error"]
    assert cypher("MATCH (result:DcksResult) RETURN result") == []


def test_two_workers_answer_each_request_once_and_in_order(cypher, start_worker, requests, events):
    cypher("""
        UNWIND [[3, 'rings'], [6, 'rings'], [5, 'rings'], [2, 'heavy'], [3, 'heavy']] AS asked
        CREATE (:DcksRequest {k: asked[0], job: asked[1], createdAt: asked[0]})
    """)
    start_worker()
    start_worker()
    eventually(lambda: len(events("request_done")) >= 5)
    assert [request["attempts"] for request in requests("done")] == [1] * 5
    assert len(events("job_started")) == 5
    rings = [line["result"]["k"] for line in events("job_succeeded") if line["job"] == "rings"]
    assert rings == [3, 5, 6]


def test_of_eight_simultaneous_claims_one_wins(cypher, database, request_id):
    together = Barrier(8)

    def claim(worker):
        together.wait()
        return Lease(database, request_id, 60).claim(str(worker))

    for _ in range(5):
        with ThreadPoolExecutor(8) as pool:
            assert len([won for won in pool.map(claim, range(8)) if won]) == 1
        assert waiting(database) == []
        cypher(END_LEASES)


def test_a_worker_that_was_replaced_can_neither_write_nor_finish(
    cypher, database, job_file, request_id, requests, events
):
    stalled, successor = Lease(database, request_id, 60), Lease(database, request_id, 60)
    request = stalled.claim("stalled")
    cypher(END_LEASES)
    assert successor.claim("successor")["attempts"] == 2

    answer(stalled, request, load_jobs(job_file), Event())

    assert len(events("request_lost")) == 1
    assert labelled(cypher, "Core") == []
    assert not stalled.finish({"status": "done"})
    assert [request["worker"] for request in requests("running")] == ["successor"]


@pytest.mark.usefixtures("hard_graph")
def test_a_long_run_keeps_its_lease_until_the_request_is_deleted(
    cypher, start_worker, requests, events
):
    cypher("CREATE (:DcksRequest {job: 'endless'})")
    start_worker(lease=1)
    [claimed] = eventually(lambda: requests("running"))
    eventually(lambda: requests("running")[0]["leaseEndsAt"] > claimed["leaseEndsAt"])
    cypher("MATCH (r:DcksRequest) DELETE r")
    eventually(lambda: events("request_lost"))
    assert labelled(cypher, "Never") == []


def test_the_example_statements(cypher, job_file, start_worker, requests, hard_graph):
    job_file.write_text("[jobs.rings]\nlabels = 'Hard'\nk = 30\nmethod = 'alg1'")
    [created] = cypher(statement("examples/request_create"))

    def status():
        return cypher(statement("examples/request_status"), **created)[0]

    assert status()["status"] == "pending"
    start_worker()
    eventually(lambda: status()["status"] == "done")
    assert len(status()["members"]) == 30

    cypher(statement("examples/request_clean_up"))
    assert len(requests("done")) == 1
    cypher("MATCH (r:DcksRequest) SET r.finishedAt = r.finishedAt - duration({days: 8})")
    cypher(statement("examples/request_clean_up"))
    assert requests("done") == []
