"""Groups whose edges come of shared values."""

import numpy as np
import pytest

from benchmarks.recipes import IDENTIFIERS, random_table, ring_among_crowds, sharing
from dcks_neo4j import dense_groups
from tests.solver.planted import table_with

pytestmark = pytest.mark.usefixtures("loose_bounds")


def members(groups):
    return [group.nodes for group in groups]


@pytest.mark.parametrize(("size", "least"), [(3, 4), (4, 5), (5, 6)])
def test_a_ring_comes_before_households_and_crowds(size, least):
    cases = [ring_among_crowds(seed, size, people=1000) for seed in range(6)]
    assert sum(members(dense_groups(graph, top=1)) == [ring] for graph, ring in cases) >= least


@pytest.mark.parametrize("size", [3, 4, 5])
def test_a_ring_on_two_values_is_a_group_and_a_crowd_on_one_is_not(size):
    ring, crowd = list(range(size)), range(100, 190)
    assert members(dense_groups(sharing(table_with(ring, ring, crowd)))) == [ring]


def test_a_ring_inside_a_crowd_comes_without_the_crowd():
    ring = list(range(5))
    assert members(dense_groups(sharing(table_with(ring, ring, range(60))))) == [ring]


def test_two_rings_in_one_crowd_are_two_groups():
    one, other = list(range(5)), list(range(5, 10))
    graph = sharing(table_with(one, one, other, other, range(40)))
    assert sorted(members(dense_groups(graph))) == [one, other]


def test_a_chain_of_shared_values_is_no_group():
    chain = [range(first, first + 4) for first in range(0, 18, 3)]
    assert dense_groups(sharing(table_with(*chain)), min_surprise=-100) == []


def test_a_ring_is_more_surprising_the_more_and_the_rarer_its_values():
    def surprise(*holders):
        [group] = dense_groups(sharing(table_with(*holders)))
        assert group.nodes == ring
        return group.surprise

    ring = list(range(5))
    assert surprise(ring, ring, ring) > surprise(ring, ring) > surprise(ring, range(30))


@pytest.mark.parametrize("values", [600, 2000, 10_000])
def test_a_random_table_has_no_group(values):
    for seed in range(2):
        assert dense_groups(random_table(seed, values, people=2000)) == []


def test_small_random_tables_have_groups_no_more_often_than_their_surprise_says():
    rng, found = np.random.default_rng(0), []
    for _ in range(60):
        people = int(rng.integers(10, 50))
        values = int(people * rng.choice([0.3, 0.6, 1, 2]))
        table = {name: rng.integers(0, values, people) for name in IDENTIFIERS}
        found += [group.surprise for group in dense_groups(sharing(table), top=1)]
    assert sum(surprise > 1 for surprise in found) <= 6
    assert max(found, default=0) < 3


def test_an_excluded_member_is_in_no_group():
    ring = list(range(6))
    assert members(dense_groups(sharing(table_with(ring, ring)), exclude=0)) == [ring[1:]]


def test_a_value_with_too_many_holders_is_no_evidence():
    table = table_with(range(5), range(30))
    assert members(dense_groups(sharing(table, max_shared=30))) == [list(range(5))]
    assert dense_groups(sharing(table, max_shared=29)) == []


def test_min_weight_keeps_only_those_who_share_that_many_values():
    close, loose = list(range(5)), list(range(10, 15))
    graph = sharing(table_with(close, close, close, loose, loose))
    assert members(dense_groups(graph)) == [close, loose]
    assert members(dense_groups(graph, min_weight=3)) == [close]
