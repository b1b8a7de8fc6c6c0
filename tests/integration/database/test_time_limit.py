"""Several groups of one size, cut short by the time limit, against what a label already holds."""

import pytest

from dcks_neo4j import NoSubgraphError, densest_subgraphs, project, write_back
from tests.integration.database.support import PEOPLE, load, snapshot
from tests.rings import CYCLE, NO_TIME, RINGS


@pytest.mark.parametrize("stable", [False, True])
def test_a_rank_that_got_no_time_does_not_retire_its_group(driver, cypher, stable):
    load(cypher, CYCLE + RINGS)
    graph = project(driver, PEOPLE)
    write_back(driver, densest_subgraphs(graph, 5, top=2), "Ring", property="ring", stable=stable)
    before = snapshot(cypher)
    hurried = densest_subgraphs(graph, 5, top=2, time_limit=NO_TIME)
    with pytest.raises(NoSubgraphError, match=r"1 of the groups that :Ring.*time_limit"):
        write_back(driver, hurried, "Ring", property="ring", stable=stable)
    assert snapshot(cypher) == before
