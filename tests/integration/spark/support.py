import logging
from contextlib import contextmanager

import numpy as np
import pyarrow as pa

from tests.solver.planted import block_edges, hub_edges, ring_edges, sparse_ring_edges

MASTER = "local-cluster[2,1,1024]"
NODES, BUDGET = 30_000, 40_000
RING, BUSY_CLIQUE = range(9000, 9025), range(300, 310)
SPARSE_RING, BLOCK = range(NODES, NODES + 30), range(20_000, 20_024)


def table_of(ends, **columns):
    return pa.table({"source": ends[:, 0], "target": ends[:, 1], **columns})


def planted_table():
    """Four hidden groups of different kinds, and a hub with a fifth of the edges."""
    others = np.vstack(
        [
            hub_edges(0, NODES, 110_000),
            ring_edges(0, RING, 0.6),
            ring_edges(0, BUSY_CLIQUE),
            sparse_ring_edges(0, SPARSE_RING),
            block_edges(0, BLOCK[:12], BLOCK[12:], 0.7),
        ]
    )
    spokes = np.column_stack([np.full(28_000, 15_000), np.arange(28_000)])
    ends = np.random.default_rng(0).permutation(np.vstack([others, spokes]))
    return table_of(ends, amount=np.random.default_rng(0).lognormal(3, 1, len(ends)))


@contextmanager
def on_pass(doing, action):
    """Call `action` as the first pass that says so begins."""
    handler, log, waiting = logging.Handler(), logging.getLogger("dcks_neo4j.spark"), [action]
    handler.emit = lambda record: waiting and doing in record.getMessage() and waiting.pop()()
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)
    assert not waiting
