"""Runs the examples of the tutorial and of the references, on the sample graph."""

import subprocess
from pathlib import Path

import pytest

from tests.cli.support import eventually, json_lines, started
from tests.pages import blocks, commands


@pytest.fixture(autouse=True)
def sample(dcks, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "Loaded 2,000 accounts" in dcks("demo", "--load").stdout


def run_all(dcks, page, under=None):
    results = [dcks(*arguments) for arguments in commands(page, under)]
    assert [result.output for result in results if result.exit_code] == []
    return results


def test_the_tutorial(dcks, cypher):
    page = "docs/guide/tutorial.md"
    assert "already there" in dcks("demo", "--load").stdout
    printed = " ".join("".join(result.stdout for result in run_all(dcks, page)).split())
    for line in "".join(blocks(page, "text")).splitlines():
        assert " ".join(line.removesuffix("...").split()) in printed
    assert cypher("MATCH (result:DcksResult) RETURN result") == []

    run_all(dcks, page, under="Write it back")
    for query in blocks(page, "cypher"):
        assert cypher(query)


def test_the_readme(dcks):
    assert "Removed 'Ring' from 39 nodes" in run_all(dcks, "README.md")[-1].stdout
    assert "Group 2" in Path("rings.html").read_text(encoding="utf-8")


def test_the_command_reference(dcks):
    [making_the_file] = blocks("docs/reference/cli.md", "sh", under="Files")
    subprocess.run(making_the_file.splitlines()[0], shell=True, check=True)
    assert "Removed 'Ring' from 50 nodes" in run_all(dcks, "docs/reference/cli.md")[-1].stdout


def test_the_job_reference(dcks, cypher, server):
    page = "docs/reference/jobs.md"
    Path("jobs.toml").write_text(blocks(page, "toml")[0])
    everything = run_all(dcks, page)[-1]
    assert json_lines(everything.stdout)[-1]["succeeded"] == ["rings", "large-payments", "sizes"]

    create, follow = blocks(page, "cypher")
    cypher(create)
    with started("worker", "jobs.toml", env=server.environment()):
        eventually(lambda: cypher(follow)[0]["status"] in ("done", "failed"))
    assert len(cypher(follow)[0]["members"]) == 30
