import subprocess
import sys
from importlib.metadata import version

import pytest

from dcks_neo4j.options import Projection, Search, Write
from tests.cli.support import dcks


@pytest.fixture
def parsed(monkeypatch):
    """The source, search and write that a command line turns into."""

    def parse(*arguments):
        calls = []
        monkeypatch.setattr("dcks_neo4j.cli.searching.find", lambda *given: calls.append(given))
        assert dcks(*arguments).exit_code == 0
        return calls[0][:3]

    return parse


def test_flags_fill_the_models(parsed):
    source, search, write = parsed(
        *("write", "-k", 25, "--label", "A", "--label", "B,C", "--weight", 3, "--seed", -1),
        *("--include", "007", "--time-limit", 0.5, "--write-label", "L", "--dry-run"),
    )
    assert source.projection == Projection(labels=["A", "B,C"], weight="3")
    assert search == Search(k=25, seed=-1, include=["007"], time_limit=0.5)
    assert write == Write(label="L", dry_run=True)


def test_a_range_a_switch_and_several_keys(parsed):
    source, search, _ = parsed(
        *("find", "-k", "10..60", "--no-discount-hubs", "--key", "A.id", "--key", "B.code")
    )
    assert search == Search(k=(10, 60), discount_hubs=False)
    assert source.projection.key == "A.id,B.code"


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("5", 5),
        ("1.5", 1.5),
        ("true", True),
        ('["a", 1]', ["a", 1]),
        ('"5"', "5"),
        ("007", "007"),
        ("9" * 20, "9" * 20),
        ("NaN", "NaN"),
        ("a=b", "a=b"),
        ("", ""),
    ],
)
def test_a_parameter_is_json_or_else_text(parsed, text, value):
    source, _, _ = parsed("find", "-k", 3, "--query", "Q", "--param", f"p={text}")
    assert source.projection.params == {"p": value}


@pytest.mark.parametrize("model", [Projection, Search, Write])
def test_help_lists_every_option(model):
    listed = dcks("write", "--help").stdout.split()
    assert set("/".join(model.names("flag").values()).split("/")) <= set(listed)


def test_version():
    assert dcks("--version").stdout == f"dcks {version('dcks-neo4j')}\n"


def test_help_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "dcks_neo4j", "find", "--help"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"numpy", "numba", "igraph", "neo4j", "pyarrow", "rich", "apscheduler"}
