"""Runs `dcks` in this process, or in its own where signals or a terminal matter."""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from itertools import combinations
from random import Random

from typer.testing import CliRunner

from dcks_neo4j.cli.commands import app

COMMAND = [sys.executable, "-m", "dcks_neo4j"]


def dcks(*arguments, env=None, **options):
    return CliRunner().invoke(
        app, list(map(str, arguments)), env=env, catch_exceptions=False, **options
    )


def printed_json(result):
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def assert_refused(result, exit_code, *phrases):
    assert (result.exit_code, result.stdout) == (exit_code, ""), result.stderr
    assert result.stderr.count("Error: ") == 1
    assert "Unexpected" not in result.stderr
    for phrase in phrases:
        assert phrase in result.stderr


@contextmanager
def started(*arguments, env=None, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    command = [*COMMAND, *map(str, arguments)]
    with subprocess.Popen(command, env=os.environ | (env or {}), text=True, **streams) as process:
        try:
            yield process
        finally:
            process.kill()


def eventually(condition, patience=120):
    """Wait for a true value, and return it."""
    deadline = time.monotonic() + patience
    while not (value := condition()):
        assert time.monotonic() < deadline, "It never happened."
        time.sleep(0.05)
    return value


def hard_edges():
    """A random graph whose densest 40 nodes no search can prove, so it uses all its time."""
    random = Random(1).random
    return [[one, other] for one, other in combinations(range(200), 2) if random() < 0.2]
