import json
import signal
from threading import Timer

import neo4j
import pytest

from tests.cli.support import assert_refused, dcks, eventually, json_lines, started
from tests.integration.cli.graphs import CLIQUE, labelled, load_friends

EVERY_SECOND = 'schedule = "* * * * * *"\n'


def read_until(process, *events):
    """Read the log until each of the events has come."""
    watchdog = Timer(180, process.kill)
    watchdog.start()
    awaited = set(events)
    try:
        while awaited:
            line = process.stdout.readline()
            assert line, f"The worker ended before {awaited}: {process.stderr.read()}"
            awaited.discard(json.loads(line)["event"])
    finally:
        watchdog.cancel()


@pytest.mark.usefixtures("hard_graph")
def test_a_job_never_overlaps_itself(cypher, job_file, start_worker, events, requests):
    job_file.write_text(job_file.read_text() + EVERY_SECOND)
    start_worker()
    eventually(lambda: events("job_started"))
    cypher("CREATE (:DcksRequest {job: 'endless'}), (:DcksRequest {job: 'heavy'})")
    eventually(lambda: events("job_skipped") and requests("done"))
    assert [line["job"] for line in events("job_started")] == ["endless", "heavy"]
    assert [request["job"] for request in requests(None)] == ["endless"]


@pytest.mark.usefixtures("hard_graph")
def test_sigterm_hands_the_request_back_and_exits_cleanly(server, cypher, job_file, requests):
    cypher("CREATE (:DcksRequest {job: 'endless'})")
    with started("worker", job_file, env=server.environment()) as worker:
        read_until(worker, "job_started")
        worker.send_signal(signal.SIGTERM)
        log, errors = worker.communicate(timeout=60)
    assert (worker.returncode, errors) == (0, "")
    ending = [line["event"] for line in json_lines(log)][-3:]
    assert ending == ["job_stopped", "request_released", "worker_stopped"]
    assert requests("pending") == [{"job": "endless", "status": "pending", "attempts": 0}]
    assert labelled(cypher, "Never") == []


@pytest.mark.usefixtures("hard_graph")
def test_a_dead_workers_request_is_taken_over(server, cypher, job_file, start_worker, requests):
    cypher("CREATE (:DcksRequest {job: 'endless'})")
    with started("worker", job_file, "--lease", 1, env=server.environment()) as doomed:
        read_until(doomed, "job_started")
        doomed.kill()
    job_file.write_text(job_file.read_text().replace("time_limit = 600", "method = 'alg1'"))
    start_worker()
    [request] = eventually(lambda: requests("done"))
    assert request["attempts"] == 2
    assert len(labelled(cypher, "Never")) == 40


def test_a_worker_with_a_wrong_password_does_not_start(server, job_file):
    result = dcks("worker", job_file, env=server.environment() | {"NEO4J_PASSWORD": "hunter2"})
    assert_refused(result, 4, "password")


def test_a_worker_outlives_a_database_restart(own_server, job_file):
    def cypher(text, **parameters):
        login = own_server.user, own_server.password
        with neo4j.GraphDatabase.driver(own_server.uri, auth=login) as driver:
            return [row.data() for row in driver.execute_query(text, parameters).records]

    cypher("MATCH (n) DETACH DELETE n")
    load_friends(cypher)
    job_file.write_text(
        f"[jobs.heavy]\nk = 3\n[jobs.rings]\nk = 4\nwrite_label = 'Core'\n{EVERY_SECOND}"
    )
    with started("worker", job_file, "--poll", 0.1, env=own_server.environment()) as worker:
        read_until(worker, "job_succeeded")
        own_server.restart()
        cypher("MATCH (n:Core) REMOVE n:Core")
        cypher("CREATE (:DcksRequest {job: 'heavy'})")
        read_until(worker, "request_done")
        eventually(lambda: labelled(cypher, "Core") == CLIQUE)
        worker.terminate()
        log, errors = worker.communicate(timeout=60)
    assert (worker.returncode, errors) == (0, "")
    assert own_server.password not in log
