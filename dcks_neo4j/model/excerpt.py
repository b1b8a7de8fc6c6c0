"""What a graph knows of a larger one, when only the part around some nodes was read."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .edges import Indices


@dataclass(frozen=True, eq=False)
class Excerpt:
    """A node is *opened* if all its edges were read. Only such nodes may be in an answer."""

    opened: NDArray[np.bool_]
    # Each node's neighbours in the whole graph: exact if it is opened, and otherwise an estimate.
    degrees: NDArray[np.int64]
    # Opened nodes that were drawn at random from the whole graph.
    sample: Indices
    # Estimates for the whole graph.
    node_count: int
    edge_count: int

    def total(self, values: NDArray[Any]) -> float:
        """Estimate the sum, over the whole graph, of a figure that the opened nodes have."""
        others = max(self.node_count - int(self.opened.sum()), 0)
        return float(values[self.opened].sum() + others * values[self.sample].mean())
