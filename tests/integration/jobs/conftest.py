import logging
from contextlib import ExitStack
from functools import cache

import pytest

from dcks_neo4j.database.bolt import Connection, Database
from dcks_neo4j.jobs.events import JsonLines, is_worth_a_line
from dcks_neo4j.jobs.file import load_jobs
from dcks_neo4j.jobs.worker import Worker
from tests.cli.support import eventually, hard_edges, json_lines
from tests.integration.cli.graphs import load, load_friends

JOBS = """
[jobs.rings]
labels = "Person"
k = 4
max_k = 6
write_label = "Core"

[jobs.heavy]
labels = "Person"
weight = "calls"
k = 3
write_label = "Heavy"

[jobs.endless]
labels = "Hard"
k = 40
time_limit = 600
write_label = "Never"
"""


@pytest.fixture(autouse=True)
def friends(cypher):
    load_friends(cypher)


@pytest.fixture
def hard_graph(cypher):
    load(cypher, "Hard", list(map(str, range(200))), hard_edges())


@pytest.fixture
def job_file(tmp_path):
    path = tmp_path / "jobs.toml"
    path.write_text(JOBS)
    return path


@pytest.fixture
def database(server):
    with Database(Connection(server.uri, server.user, server.password)) as opened:
        yield opened


@pytest.fixture
def start_worker(database, job_file):
    """Starts a worker in this process, which runs until the test ends."""
    with ExitStack() as workers:

        def start(lease=60, **options):
            worker = Worker(database, load_jobs(job_file), poll=0.05, lease=lease, **options)
            return workers.enter_context(worker)

        yield start


@pytest.fixture
def events(caplog):
    """The lines of one kind that have been logged in this process."""
    lines = []

    class Collector(logging.Handler):
        def emit(self, record):
            if is_worth_a_line(record):
                lines.extend(json_lines(JsonLines().format(record)))

    log, collector = logging.getLogger("dcks_neo4j"), Collector()
    caplog.set_level(logging.INFO, log.name)
    log.addHandler(collector)
    yield lambda event: [line for line in lines if line["event"] == event]
    log.removeHandler(collector)


@pytest.fixture
def requests(cypher):
    """The properties of the requests that have a status."""

    def having(status):
        rows = cypher("MATCH (r:DcksRequest) RETURN properties(r) AS request")
        return [row["request"] for row in rows if row["request"].get("status") == status]

    return having


@pytest.fixture
def ask(cypher, start_worker, requests):
    """Makes a request for the job `rings`, in place of all others, and returns it when it ends."""
    started = cache(start_worker)

    def request(**properties):
        started()
        cypher("MATCH (r:DcksRequest) DELETE r")
        cypher("CREATE (:DcksRequest $properties)", properties={"job": "rings"} | properties)
        return eventually(lambda: requests("done") + requests("failed"))[0]

    return request
