import pytest

from dcks_neo4j import project
from tests.integration.database.support import PEOPLE, clique, load


@pytest.fixture
def graph(driver, cypher):
    """Everyone from a to h knows everyone else."""
    load(cypher, clique("abcdefgh"))
    return project(driver, PEOPLE)
