"""`run` and `worker` when the database is down."""

import json

import pytest

from tests.cli.support import dcks, json_lines, started


@pytest.fixture
def job_file(tmp_path):
    path = tmp_path / "jobs.toml"
    path.write_text("[jobs.rings]\nk = 3\nschedule = '* * * * * *'")
    return path


def test_run_logs_the_failure_and_exits_with_4(job_file):
    result = dcks("run", job_file)
    assert (result.exit_code, result.stderr) == (4, "")
    _, failure, _ = json_lines(result.stdout)
    assert (failure["event"], failure["job"], failure["exit_code"]) == ("job_failed", "rings", 4)


def test_a_worker_keeps_trying_and_still_stops_cleanly(job_file):
    with started("worker", job_file, "--poll", 0.05) as worker:
        events = []
        while events.count("job_failed") < 2 or "polling_failed" not in events:
            events.append(json.loads(worker.stdout.readline())["event"])
        worker.terminate()
        assert worker.wait(60) == 0
        assert worker.stderr.read() == ""
    assert events.count("polling_failed") == 1
