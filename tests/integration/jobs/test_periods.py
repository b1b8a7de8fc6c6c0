"""A stable job for the last thirty days, as the days pass."""

import json

import pytest
from neo4j.time import Duration

from dcks_neo4j.jobs.file import load_jobs
from dcks_neo4j.jobs.running import run_jobs
from tests.integration.cli.graphs import everything
from tests.integration.database.support import results
from tests.integration.payments import OTHER_RING, RING, hide_burst, load_payments

JOBS = """
[jobs.rings]
labels = "Account"
key = "name"
time = "at"
since = "30d"
write_label = "Ring"
stable = true
"""


@pytest.fixture(autouse=True)
def _payments(cypher, job_file):
    job_file.write_text(JOBS)
    load_payments(cypher)


@pytest.mark.parametrize("bursts", ["true", "false"])
def test_numbers_last_as_the_period_slides(database, job_file, cypher, events, bursts):
    def night(since):
        job_file.write_text(JOBS.replace("30d", since) + f"bursts = {bursts}")
        assert run_jobs(database, load_jobs(job_file).values()) == 0
        line = events("job_succeeded")[-1]
        return {name: line[name] for name in ("new", "gone") if line[name]}

    hide_burst(cypher, RING, 25)
    assert night("30d") == {"new": [1]}
    hide_burst(cypher, OTHER_RING, 3)
    assert night("28d") == {"new": [2]}
    assert night("20d") == {"gone": [1]}
    assert results(cypher)[0]["groupNumberByRank"] == [2]


def test_a_period_without_data_fails_and_keeps_the_groups(database, job_file, cypher, events):
    hide_burst(cypher, RING, 25)
    assert run_jobs(database, load_jobs(job_file).values()) == 0
    cypher("MATCH ()-[r:PAID]->() SET r.at = r.at - duration({days: 100})")
    before = everything(cypher)
    assert run_jobs(database, load_jobs(job_file).values()) == 2
    assert ("period" in events("job_failed")[0]["error"], everything(cypher)) == (True, before)


def test_a_request_for_another_period_only_reads(cypher, ask):
    hide_burst(cypher, RING, 25)
    window = hide_burst(cypher, OTHER_RING, 3)
    assert ask(since=Duration(days=30))["newGroups"] == [1, 2]
    before = results(cypher)
    recent = ask(since=Duration(days=8), bursts=True)
    assert sorted(map(int, recent["members"])) == OTHER_RING
    assert (recent["dcksStart"], recent["dcksEnd"]) == window
    assert (json.loads(recent["result"])["written"], results(cypher)) == (None, before)
