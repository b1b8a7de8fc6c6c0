"""Runs the examples of the guide and of the references, on the sample graph."""

from pathlib import Path

import pytest

from tests.cli.support import eventually, json_lines, started
from tests.pages import ROOT, blocks, commands


@pytest.fixture(autouse=True)
def sample(dcks, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "Loaded 2,000 accounts" in dcks("demo", "--load").stdout


def run_all(dcks, page, under=None):
    results = [dcks(*arguments) for arguments in commands(page, under)]
    assert [result.output for result in results if result.exit_code] == []
    return results


def assert_printed_as_shown(page, results):
    printed = " ".join("".join(result.stdout for result in results).split())
    for line in "".join(blocks(page, "text")).splitlines():
        assert " ".join(line.removesuffix("...").split()) in printed


def test_the_tutorial(dcks, cypher):
    page = "docs/guide/tutorial.md"
    again = dcks("demo", "--load")
    assert (again.stdout, again.stderr) == ("The sample is already there.\n", "")
    assert_printed_as_shown(page, run_all(dcks, page))
    assert cypher("MATCH (result:DcksResult) RETURN result") == []

    run_all(dcks, page, under="Write it back")
    for query in blocks(page, "cypher"):
        assert cypher(query)


def test_periods_and_bursts(dcks, cypher):
    page = "docs/guide/time.md"
    results = run_all(dcks, page)
    assert_printed_as_shown(page, results)
    assert ["a burst of 12 nodes" in result.stdout for result in results[2:]] == [True] * 3

    cypher("MATCH ()-[payment:PAID]->() REMOVE payment.at")
    assert "an earlier sample" in dcks("demo", "--load").stderr


def test_the_sample_jobs(dcks, cypher):
    assert dcks("run", ROOT / "docker/jobs.toml").exit_code == 0
    [counts] = cypher("RETURN COUNT { (:FraudRing) } AS steady, COUNT { (:Rushed) } AS rushed")
    assert (counts["steady"], counts["rushed"]) == (39, 12)


def test_the_readme(dcks):
    assert "Removed 'Ring' from 39 nodes" in run_all(dcks, "README.md")[-1].stdout
    assert "Group 2" in Path("rings.html").read_text(encoding="utf-8")


def test_choosing_the_graph(dcks):
    page = "docs/guide/graph.md"
    Path("payments.csv").write_text(blocks(page, "csv")[0])
    for result in run_all(dcks, page):
        assert "edges (" in result.stdout, "It found no group."


def test_storing_and_scheduling(dcks, cypher, server):
    page = "docs/guide/storing.md"
    Path("jobs.toml").write_text(blocks(page, "toml")[0])
    ran = run_all(dcks, page)[-1]
    [success] = [line for line in json_lines(ran.stdout) if line["event"] == "job_succeeded"]
    assert success["new"] == [1, 2]

    call, create, follow = blocks(page, "cypher")
    assert [len(row["accounts"]) for row in cypher(call)] == [25, 14]
    cypher(create)
    with started("worker", "jobs.toml", env=server.environment()):
        eventually(lambda: cypher(follow)[0]["status"] in ("done", "failed"))
    assert len(cypher(follow)[0]["members"]) == 30
    assert len(cypher("MATCH (member:FraudRing) RETURN member")) == 39


def test_the_command_reference(dcks):
    assert "Removed 'Ring' from 50 nodes" in run_all(dcks, "docs/reference/cli.md")[-1].stdout


def test_the_job_reference(dcks):
    page = "docs/reference/jobs.md"
    Path("jobs.toml").write_text(blocks(page, "toml")[0])
    runs = [json_lines(result.stdout)[-1]["succeeded"] for result in run_all(dcks, page)]
    assert runs == [["sizes"], ["large-payments", "sizes"]]
