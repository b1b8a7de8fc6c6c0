import pytest

from tests.integration.procedures.support import TWO_CLIQUES


@pytest.fixture
def cliques(cypher):
    cypher(TWO_CLIQUES)


@pytest.fixture
def call(cypher):
    """`call("stats", k=3)` gives the procedure's rows."""
    return lambda procedure, **given: cypher(f"CALL dcks.{procedure}($given)", given=given)
