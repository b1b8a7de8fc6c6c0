"""What is refused before Spark starts."""

import subprocess
import sys

import pytest

from tests.cli.support import assert_refused, dcks


@pytest.mark.parametrize(
    ("flags", "phrase"),
    [
        (["--label", "Client", "--via", "HAS"], "cannot take --via"),
        (["--query", "RETURN 1"], "cannot take --query"),
        (["--time", "at", "--bursts"], "cannot take --time, --bursts"),
        (["--around", "ann"], "cannot take --around"),
        (["-k", "5", "--top", "2"], "cannot take --top above 1 with one size"),
    ],
)
def test_an_option_is_refused_by_name(flags, phrase):
    assert_refused(dcks("write", "--write-label", "Ring", "--spark", "yarn", *flags), 2, phrase)


@pytest.mark.parametrize(
    ("master", "phrase"),
    [("sc://localhost", "Spark Connect is not supported"), ("locale", "takes a Spark master")],
)
def test_only_a_master_is_taken(master, phrase):
    assert_refused(dcks("find", "edges", "--spark", master), 2, phrase)


@pytest.mark.parametrize(
    ("line", "phrase"),
    [("time_limit = 5", "cannot take time_limit"), ('profile = "5..9"', "combined with spark")],
)
def test_a_job_file_is_checked(tmp_path, line, phrase):
    (tmp_path / "jobs.toml").write_text(f'[jobs.large]\nspark = "yarn"\n{line}\n')
    assert_refused(dcks("run", tmp_path / "jobs.toml", "--check"), 2, phrase)


def test_without_the_extra_only_spark_is_missing(tmp_path):
    (tmp_path / "edges.csv").write_text("source,target\n1,2\n2,3\n")
    program = "import sys; sys.modules['pyspark'] = None; from dcks_neo4j.cli import main; main()"
    command = [sys.executable, "-c", program, "find", tmp_path, "-k", "2"]
    assert subprocess.run(command, capture_output=True).returncode == 0
    refused = subprocess.run([*command, "--spark", "local"], capture_output=True, text=True)
    assert (refused.returncode, "dcks-neo4j[spark]" in refused.stderr) == (2, True)
