"""Edges as arrays, with one entry for each edge."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int32]
Weights = NDArray[np.float64]


class Edges(NamedTuple):
    """The indices of each edge's two ends, and its weight unless the edges are unweighted."""

    source: Indices
    target: Indices
    weight: Weights | None
