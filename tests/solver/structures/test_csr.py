"""Picking the largest values, against a plain sort."""

import numpy as np
import pytest

from dcks_neo4j.solver.structures.csr import descending, largest


@pytest.mark.parametrize("distinct", [1, 3, 2**62])
@pytest.mark.parametrize("length", [0, 1, 5, 9, 41, 5000])
def test_largest_agrees_with_a_sort_however_many_tie(length, distinct):
    drawn = np.random.default_rng(length).integers(0, distinct, length)
    for values in (drawn, np.sort(drawn), drawn * (np.arange(length) % 2)):
        for count in (0, 1, 2, 10, 1200, 6000):
            assert largest(values, count).tolist() == sorted(values.tolist(), reverse=True)[:count]


def test_descending_gives_each_positive_value_once_however_many_tie():
    values = np.random.default_rng(0).integers(0, 5, 50_000)
    expected = np.argsort(-values, kind="stable")[: np.count_nonzero(values)]
    assert list(descending(values)) == expected.tolist()
