"""The executors pull a projection from a real Neo4j, and the usual write stores the answer."""

import os
from pathlib import Path

import numpy as np
import pytest

from dcks_neo4j.database.pull import relationships
from dcks_neo4j.spark import limits
from tests.cli.support import assert_refused, dcks, json_lines, printed_json
from tests.integration.spark.support import MASTER
from tests.solver.planted import even_edges, ring_edges

pytestmark = pytest.mark.usefixtures("spark")
RING = list(range(700, 712))
GRAPH = ["--label", "Account", "--type", "PAID", "--key", "number"]
JOBS = f"""
[jobs.rings]
spark = "{MASTER}"
labels = "Account"
key = "number"
write_label = "Ring"
write_property = "ring"
stable = true
"""


@pytest.fixture(autouse=True)
def _accounts(cypher, server, monkeypatch):
    """More relationships than one block of ids holds, and some to nodes of another label."""
    for name, value in server.environment().items():
        monkeypatch.setenv(name, value)
    cypher(
        """
        UNWIND range(0, 7999) AS number CREATE (account:Account {number: number})
        WITH collect(account) AS accounts
        CREATE (shop:Shop)
        FOREACH (account IN accounts[..50] | CREATE (account)-[:PAID]->(shop))
        WITH accounts UNWIND $pairs AS pair
        WITH accounts[pair[0]] AS payer, accounts[pair[1]] AS payee
        CREATE (payer)-[:PAID {amount: 1 + payer.number % 7}]->(payee)
        """,
        pairs=np.vstack([even_edges(0, 8000, 24_000), ring_edges(0, RING)]).tolist(),
    )


def labelled(cypher):
    return [row["n"] for row in cypher("MATCH (a:Ring) RETURN a.number AS n ORDER BY n")]


def test_a_write_by_scanning_keeps_the_password_from_spark(cypher, server, spark, event_logs):
    flags = [*GRAPH, "--weight", "amount", "--json"]
    found = printed_json(dcks("write", "--write-label", "Ring", "--spark", MASTER, *flags))
    expected = printed_json(dcks("find", *flags))
    assert (found["graph"], found["subgraphs"]) == (expected["graph"], expected["subgraphs"])
    assert labelled(cypher) == RING
    work = Path(os.environ["SPARK_HOME"], "work", spark.sparkContext.applicationId)
    logs = [path for path in (*event_logs.rglob("*"), *work.rglob("*")) if path.is_file()]
    told = (
        b"".join(map(Path.read_bytes, logs)) + str(spark.sparkContext.getConf().getAll()).encode()
    )
    assert b"counting the edges" in told
    assert b"CoarseGrainedExecutorBackend" in told
    assert server.password.encode() not in told


def test_a_pull_by_expansion_reads_and_replaces_weights(cypher, monkeypatch):
    monkeypatch.setattr(relationships, "_affordable_blocks", lambda *_: 0)
    cypher("MATCH ({number: 700})-[p]->({number: 701}) SET p.amount = '$1,250.50'")
    cypher("MATCH ({number: 700})-[p]->({number: 702}) REMOVE p.amount")
    flags = ["find", *GRAPH, "--weight", "amount", "--exclude", "711", "-k", "11", "--json"]
    refused = dcks(*flags, "--spark", MASTER)
    assert_refused(refused, 2, "weights is missing or unreadable. The relationship from")
    flags += ["--default-weight", "3"]
    found = printed_json(dcks(*flags, "--spark", MASTER))
    assert found["subgraphs"] == printed_json(dcks(*flags))["subgraphs"]
    assert found["subgraphs"][0]["weight"] > 1250
    assert "--default-weight 3 stood in" in found["notes"][0]


def test_a_stable_job_on_a_graph_that_stays_on_the_cluster(cypher, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "_EDGES_FOR_TEN_GROUPS", 10_000)
    flags = ["--write-label", "Ring", "--write-property", "ring", "--stable"]
    expected = printed_json(dcks("write", *GRAPH, *flags, "--json"))
    (tmp_path / "jobs.toml").write_text(JOBS)
    events = {
        line["event"]: line for line in json_lines(dcks("run", tmp_path / "jobs.toml").stdout)
    }
    done = events["job_succeeded"]
    assert (done["joined"], done["left"], done["new"], done["gone"]) == ([], [], [], [])
    assert done["result"]["graph"] == expected["graph"]
    assert labelled(cypher) == RING
