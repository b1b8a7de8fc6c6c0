import pytest

from tests.cli.support import assert_refused, dcks, json_lines
from tests.integration.cli.graphs import CLIQUE, TRIANGLE, labelled


@pytest.fixture
def run(server, job_file):
    return lambda *arguments: dcks("run", job_file, *arguments, env=server.environment())


def test_a_failing_job_does_not_stop_the_rest(run, server, job_file, cypher):
    job_file.write_text("[jobs.too_large]\nk = 50\n" + job_file.read_text())
    result = run("too_large", "rings", "heavy")
    assert (result.exit_code, result.stderr) == (3, "")
    lines = [line for line in json_lines(result.stdout) if line["event"] != "job_started"]
    assert [(line["event"], line["level"], line.get("job")) for line in lines] == [
        ("job_failed", "error", "too_large"),
        ("job_succeeded", "info", "rings"),
        ("job_succeeded", "info", "heavy"),
        ("run_finished", "error", None),
    ]
    assert (lines[-1]["succeeded"], lines[-1]["failed"]) == (["rings", "heavy"], ["too_large"])
    assert (labelled(cypher, "Core"), labelled(cypher, "Heavy")) == (CLIQUE, TRIANGLE)
    assert server.password not in result.output


def test_a_mistake_anywhere_in_the_file_runs_nothing(run, job_file, cypher):
    job_file.write_text(job_file.read_text() + "[jobs.last]\nk = 0")
    assert_refused(run("rings"), 2, "job 'last'")
    assert labelled(cypher, "Core") == []


def test_check_runs_nothing(run, cypher):
    assert run("--check").exit_code == 0
    assert labelled(cypher, "Core") == []


def test_each_run_reports_who_joined_and_left(run, cypher):
    def changes():
        result = run("heavy")
        assert result.exit_code == 0
        line = json_lines(result.stdout)[-2]
        return sorted(line["joined"]), sorted(line["left"])

    assert changes() == (TRIANGLE, [])
    assert changes() == ([], [])
    cypher("""
        MATCH (max {name: 'max'}), (member) WHERE member.name IN ['xia', 'yan']
        CREATE (max)-[:KNOWS {calls: 99}]->(member)
    """)
    assert changes() == (["max"], ["zoe"])


def test_jobs_offer_top_include_profiles_and_files(run, job_file, cypher):
    job_file.write_text("""
        [jobs.groups]
        key = "name"
        k = 3
        top = 2
        include = "zoe"
        write_label = "Group"
        write_property = "rank"
        csv = "groups.csv"

        [jobs.sizes]
        profile = "2..5"
        csv = "sizes.csv"
        html = "sizes.html"
    """)
    assert run().exit_code == 0
    assert labelled(cypher, "Group {rank: 1}") == TRIANGLE
    assert len(labelled(cypher, "Group {rank: 2}")) == 3
    assert len(job_file.with_name("groups.csv").read_text().splitlines()) == 1 + 6
    assert len(job_file.with_name("sizes.csv").read_text().splitlines()) == 1 + 4
    assert "<html" in job_file.with_name("sizes.html").read_text()
