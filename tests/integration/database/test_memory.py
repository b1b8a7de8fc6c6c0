"""A search that would not fit in the container is refused, and a leaner one still runs."""

import pytest

from dcks_neo4j import InputError, pipeline, project
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.pull import size
from dcks_neo4j.options import Search, Write
from dcks_neo4j.solver.driver.memory import bytes_needed
from tests.integration.database.support import PEOPLE, load, snapshot
from tests.rings import CYCLE, RINGS

PLAIN = Search(k=5, threads=1)


@pytest.fixture
def database(driver, cypher, tmp_path, monkeypatch):
    """In a container that has just enough memory for the plain search."""
    load(cypher, CYCLE + RINGS)
    enough = bytes_needed(project(driver, PEOPLE), PLAIN) + size._LIBRARY_BYTES
    (tmp_path / "memory.max").write_text(str(enough))
    monkeypatch.setattr(size, "_CONTAINER_LIMITS", [tmp_path / "memory.max"])
    return BoltTransactions(driver, None)


@pytest.mark.parametrize(
    "options",
    [{"k": None}, {"discount_hubs": True}, {"top": 3}, {"threads": 8}, {"top": 2, "threads": 2}],
)
def test_a_hungrier_search_is_refused_and_writes_nothing(database, cypher, options):
    before, search = snapshot(cypher), Search(**{"k": 5, "threads": 1} | options)
    with pytest.raises(InputError, match=r"This search needs about 200\.\d MB.*add memory"):
        pipeline.find(database, PEOPLE, search, Write(label="Ring"))
    assert snapshot(cypher) == before
    assert len(pipeline.find(database, PEOPLE, PLAIN).subgraphs) == 1


def test_a_profile_is_judged_by_its_own_objective(database):
    assert len(pipeline.profile(database, PEOPLE, [4, 5], Search(threads=1)).subgraphs) == 2
    with pytest.raises(InputError, match="This search needs about"):
        pipeline.profile(database, PEOPLE, [4, 5], Search(threads=1, discount_hubs=True))


def test_the_users_own_limit_overrules_the_estimate(database):
    projection = PEOPLE.model_copy(update={"max_relationships": 10**6})
    assert pipeline.find(database, projection, Search(threads=1)).subgraphs
