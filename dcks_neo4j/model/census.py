"""What a graph knows of a larger one, when most of the edges stay on a cluster."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Census:
    """Exact counts of the whole graph. The graph that carries them has all its nodes."""

    degrees: NDArray[np.int64]
    edge_count: int
