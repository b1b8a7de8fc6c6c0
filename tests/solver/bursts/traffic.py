"""Made-up traffic, as rows of source, target and time step."""

from itertools import combinations, product

import numpy as np

from benchmarks.timed_recipes import timed_graph
from dcks_neo4j.model.timeline import Events

SPAN = 100_000
RING, OTHER_RING = list(range(10, 20)), list(range(100, 108))


def routine(seed=0, nodes=300, pairs=1500, events=4000):
    """Random pairs that deal again and again, at random times."""
    rng = np.random.default_rng(seed)
    ends = rng.integers(0, nodes, (pairs, 2))[rng.integers(0, pairs, events)]
    return np.column_stack([ends, rng.integers(0, SPAN, events)])


def burst(members, start, gap=3, partners=None):
    """Every pair acts once, one after the other."""
    pairs = combinations(members, 2) if partners is None else product(members, partners)
    return np.array([(*pair, start + gap * turn) for turn, pair in enumerate(pairs)])


def events_of(*parts, weights=None):
    """`weights` has one weight for each part."""
    weight = weights and np.repeat(np.array(weights, float), [len(part) for part in parts])
    return Events(*np.vstack(parts).T, weight)


def graph_of(*parts, weights=None):
    return timed_graph(events_of(*parts, weights=weights))


def episodes(bursts):
    return sorted((one.nodes, one.start, one.end) for one in bursts)
