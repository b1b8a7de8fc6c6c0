import pytest

from dcks_neo4j import project
from dcks_neo4j.database.pull import batching, relationships
from dcks_neo4j.database.statements import Cypher
from tests.integration.database.support import PEOPLE, clique, load


@pytest.fixture
def graph(driver, cypher):
    """Everyone from a to h knows everyone else."""
    load(cypher, clique("abcdefgh"))
    return project(driver, PEOPLE)


@pytest.fixture(params=["scan", "expansion"])
def each_path(request, monkeypatch):
    """Both ways to pull relationships. Community's store would nearly always get the scan."""
    blocks = 10**6 if request.param == "scan" else 0
    monkeypatch.setattr(relationships, "_affordable_blocks", lambda *_: blocks)


@pytest.fixture
def no_batches(monkeypatch):
    """Have the server plan as one that cannot batch does, by hiding the sort from it."""
    unsorted = Cypher(batching.opening().replace("ORDER BY rand() < $dcksCut", ""))
    monkeypatch.setattr(batching, "opening", lambda: unsorted)


@pytest.fixture(params=["batches", "no batches"])
def each_planner(request):
    if request.param == "no batches":
        request.getfixturevalue("no_batches")
