"""A stable job without k, from night to night and on request."""

import json
from itertools import combinations

import pytest

from dcks_neo4j.jobs.file import load_jobs
from dcks_neo4j.jobs.running import run_jobs
from tests.cli.support import eventually
from tests.integration.cli.graphs import everything, labelled
from tests.integration.database.support import results

JOBS = """
[jobs.rings]
labels = "Account"
key = "name"
write_label = "Ring"
write_property = "ring"
stable = true
"""


@pytest.fixture(autouse=True)
def _accounts(cypher, job_file):
    """A cycle, in which nothing stands out."""
    job_file.write_text(JOBS)
    cypher("""
        UNWIND range(0, 299) AS name CREATE (account:Account {name: name})
        WITH collect(account) AS accounts
        UNWIND range(0, 299) AS place
        WITH accounts[place] AS payer, accounts[place - 1] AS payee
        CREATE (payer)-[:PAID]->(payee)
    """)


@pytest.fixture
def hide_ring(cypher):
    def hide(members):
        cypher(
            """
            UNWIND $pairs AS pair
            MATCH (a:Account {name: pair[0]}), (b:Account {name: pair[1]}) MERGE (a)-[:RING]->(b)
            """,
            pairs=list(combinations(members, 2)),
        )
        return list(members)

    return hide


def test_the_log_follows_the_groups(database, job_file, cypher, events, hide_ring):
    def night():
        assert run_jobs(database, load_jobs(job_file).values()) == 0
        line = events("job_succeeded")[-1]
        return {name: line[name] for name in ("new", "changed", "gone") if line[name]}

    hide_ring(range(0, 80, 10))
    assert night() == {"new": [1]}
    assert night() == {}
    first, larger = hide_ring(range(0, 90, 10)), hide_ring(range(100, 220, 10))
    assert night() == {"new": [2], "changed": [1]}
    assert [labelled(cypher, f"Ring {{ring: {number}}}") for number in (1, 2)] == [first, larger]
    cypher("MATCH ()-[r:RING]->() DELETE r")
    assert night() == {"gone": [1, 2]}
    assert labelled(cypher, "Ring") == []


def test_a_request_for_another_size_leaves_the_numbers_alone(cypher, ask, hide_ring):
    hide_ring(range(0, 80, 10)), hide_ring(range(100, 220, 10))
    assert ask()["newGroups"] == [1, 2]
    before = results(cypher)
    other = ask(k=30)
    assert (len(other["members"]), "left" in other, results(cypher)) == (30, False, before)
    assert [ask()[name] for name in ("newGroups", "goneGroups")] == [[], []]


def test_a_request_keeps_the_users_properties_when_it_is_run_again(
    cypher, ask, requests, hide_ring
):
    hide_ring(range(0, 80, 10))
    own = {"via": "e-mail", "objective": "audit", "goneGroups": [7], "time": "noon", "since": 2020}
    own |= {"start": "Monday", "window": 4}
    first = ask(**own)
    assert (first["dcksObjective"], first["dcksGoneGroups"]) == ("discounted", [])
    assert (first | own, first["newGroups"]) == (first, [1])

    cypher("MATCH (r:DcksRequest) SET r.status = 'pending', r.k = 8, r.discountHubs = false")
    [again] = eventually(lambda: requests("done"))
    assert again | own == again
    assert not {"dcksObjective", "dcksGoneGroups", "newGroups"} & again.keys()


def test_requests_for_nothing_a_range_and_a_suspect(cypher, ask, hide_ring):
    nothing = ask()
    assert (nothing["members"], nothing["verdict"]) == ([], "no group stands out")

    small, large = hide_ring(range(0, 80, 10)), hide_ring(range(100, 220, 10))
    rings = ask(k="5..200")
    assert (rings["newGroups"], rings["objective"]) == ([1, 2], "discounted")

    suspect = ask(around=30)
    assert (sorted(map(int, suspect["members"])), suspect["objective"]) == (small, "local")
    assert json.loads(suspect["result"])["written"] is None
    assert labelled(cypher, "Ring") == small + large

    assert json.loads(ask(top="all")["result"])["written"] is None
    assert ask(writeGroups="Gang")["status"] == "done"
    assert len(cypher("MATCH (:Ring)-[link:IN_GROUP]->(:Gang) RETURN 1")) == len(small + large)

    choosy = json.loads(ask(minSurprise=500)["result"])
    assert (choosy["subgraphs"], choosy["written"]) == ([], None)
    assert "min_weight needs weights" in ask(minWeight=2)["error"]
    assert labelled(cypher, "Ring") == small + large


def test_a_job_that_was_cut_short_keeps_its_label(database, job_file, cypher, events, hide_ring):
    ring = hide_ring(range(0, 80, 10))
    assert run_jobs(database, load_jobs(job_file).values()) == 0
    cypher("MATCH ()-[r:RING]->() DELETE r")
    before = everything(cypher)
    job_file.write_text(f"{JOBS}time_limit = 1e-9")
    assert run_jobs(database, load_jobs(job_file).values()) == 3
    assert "Nothing was written. Raise time_limit" in events("job_failed")[0]["error"]
    assert (everything(cypher), labelled(cypher, "Ring")) == (before, ring)


def test_new_groups_are_logged_even_if_a_file_cannot_be_saved(
    database, job_file, events, hide_ring
):
    hide_ring(range(0, 80, 10))
    job_file.write_text(f'{JOBS}csv = "rings.csv"')
    jobs = load_jobs(job_file)
    job_file.with_name("rings.csv").mkdir()
    assert run_jobs(database, jobs.values()) != 0
    assert events("job_failed")[0]["new"] == [1]


def test_errors_and_notes_name_the_jobs_keys(database, job_file, events):
    job_file.write_text("""
        jobs.large = {k = 3, max_relationships = 5}
        jobs.none = {labels = "Account"}
    """)
    assert run_jobs(database, load_jobs(job_file).values()) == 2
    error = events("job_failed")[0]["error"]
    notes = " ".join(events("job_succeeded")[0]["result"]["notes"])
    assert "max_relationships" in error
    assert "search with that one k" in notes
    assert "--" not in error + notes


def test_a_job_stores_every_group_as_a_node(database, job_file, cypher, events, hide_ring):
    ring = hide_ring(range(0, 80, 10))
    job_file.write_text(f'{JOBS}top = "all"\noverlap = true\nwrite_groups = "Gang"')
    assert run_jobs(database, load_jobs(job_file).values()) == 0
    [line] = events("job_succeeded")
    assert (line["new"], line["ungrouped"]) == ([1], 300 - len(ring))
    assert cypher("MATCH (g:Gang) RETURN g.size AS size") == [{"size": len(ring)}]
