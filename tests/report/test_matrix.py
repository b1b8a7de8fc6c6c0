import itertools

import numpy as np
import pytest

from dcks_neo4j.report.matrix import block_order


@pytest.mark.parametrize(
    "chances",
    [
        pytest.param([[0, 0.6], [0.6, 0]], id="two sides"),
        pytest.param([[0.9, 0.05], [0.05, 0.9]], id="two clusters"),
        pytest.param([[0.9, 0.05, 0], [0.05, 0.9, 0.02], [0, 0.02, 0.9]], id="three clusters"),
    ],
)
def test_each_block_is_kept_together(chances):
    dice = np.random.default_rng(0)
    block = dice.permutation(np.arange(len(chances)).repeat(15))
    upper = np.triu(dice.random((len(block),) * 2) < np.array(chances)[np.ix_(block, block)], 1)
    order = block_order((upper | upper.T).astype(float), np.arange(len(block)))
    assert sorted(order) == list(range(len(block)))
    assert len(list(itertools.groupby(block[order]))) == len(chances)


def test_a_group_without_blocks_keeps_its_order():
    assert block_order(1 - np.eye(9), np.arange(9)).tolist() == list(range(9))
