"""Edges as arrays, with one entry for each edge."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int32]
Weights = NDArray[np.float64]

_ROUNDING = 1e-14


class Edges(NamedTuple):
    """The indices of each edge's two ends, and its weight unless the edges are unweighted."""

    source: Indices
    target: Indices
    weight: Weights | None


def weigh_at_least(weights: Weights, least: float) -> NDArray[np.bool_]:
    # A sum such as 0.1 + 0.7 comes out a hair under 0.8.
    return weights >= least * (1 - _ROUNDING)
