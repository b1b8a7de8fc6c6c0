import re
from datetime import UTC, datetime, timedelta

import pytest

from dcks_neo4j import dense_bursts, dense_groups, densest_subgraph
from dcks_neo4j.demo.sample import generate
from tests.cli.support import dcks


@pytest.fixture
def bare_machine(monkeypatch, tmp_path):
    """No Maven, and nothing downloaded earlier."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("DCKS_SERVER", "java")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))


@pytest.mark.usefixtures("bare_machine")
def test_without_a_server_the_demo_runs_in_memory_and_says_what_to_install():
    result = dcks("demo")
    assert result.exit_code == 0
    assert "25 of the hidden ring's 25 accounts were found" in result.stdout
    assert "12 of the hidden ring's 12 accounts were found" in result.stdout
    assert re.search(r"install\s+(Maven|a\s+JDK)", result.stdout)


@pytest.mark.usefixtures("bare_machine")
def test_keep_fails_when_there_is_no_server_to_keep():
    result = dcks("demo", "--keep")
    assert result.exit_code == 1
    assert "install" in result.stderr


def test_the_sample_is_always_the_same_and_its_names_are_unique():
    sample = generate()
    assert sample == generate()
    assert len(set(sample.names)) == len(sample.names)


def test_the_plain_search_finds_the_hubs_and_the_free_one_the_rings():
    sample = generate()
    graph = sample.graph()
    assert set(densest_subgraph(graph, 25).nodes) == set(sample.identities(sample.hubs))
    rings = [set(sample.identities(ring)) for ring in sample.rings]
    assert [set(group.nodes) for group in dense_groups(graph)] == rings


def test_only_time_reveals_the_mules():
    sample = generate()
    graph, mules = sample.graph(timed=True), set(sample.identities(sample.mules))
    assert not any(mules & set(group.nodes) for group in dense_groups(graph, top="all"))
    [burst] = dense_bursts(graph)
    assert set(burst.nodes) == mules
    assert (burst.start.hour, burst.end.hour) == (2, 2)
    assert timedelta(days=8) < datetime.now(UTC) - burst.start < timedelta(days=11)
