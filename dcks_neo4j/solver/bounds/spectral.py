"""The spectral bound, which is the strong one where edges are spread as if at random.

Let A be the weight matrix, and x a set's vector of zeros and ones. The set weighs x'Ax / 2, which
is a mix of the eigenvalues of A, by how much of x lies along each eigenvector. Only a full
decomposition shows that no eigenvalue was missed, so this covers just the dense end of the graph.
An earlier node in the peeling order counts with its weight towards later ones.
"""

import numpy as np

from ..runtime.compiled import Flags, Floats
from ..structures.csr import CsrGraph, Part
from ..structures.peeling import Peeling

MOST_NODES = 500
_MARGIN = 1e-9  # of the largest eigenvalue; LAPACK's error is near 1e-13 at this size
_KEPT_BITS = 14


class Spectrum:
    def __init__(self, csr: CsrGraph, peeling: Peeling) -> None:
        tail = peeling.tail(MOST_NODES)
        self._total_weight = csr.total_weight()
        self._inside = _bounds_by_size(csr, tail)
        self._outside = np.concatenate(([0.0], np.sort(peeling.forward[~tail])[::-1].cumsum()))

    def bound(self, k: int) -> int:
        """The largest bound over all the ways to divide k between the dense end and the rest."""
        inside = np.arange(max(0, k - len(self._outside) + 1), min(k + 1, len(self._inside)))
        exact = (self._inside[inside] + self._outside[k - inside]).max() * (1 + _MARGIN)
        if not np.isfinite(exact):  # the decomposition failed
            return self._total_weight
        # Rounded up coarsely, so that the last digits of one LAPACK or another do not show.
        mantissa, exponent = np.frexp(exact)
        return int(np.ldexp(np.ceil(np.ldexp(mantissa, _KEPT_BITS)), exponent - _KEPT_BITS))


def _bounds_by_size(csr: CsrGraph, tail: Flags) -> Floats:
    """A bound for each number of nodes in the tail. All are infinite if LAPACK fails."""
    part = Part.whole(csr).keep(tail).csr
    source, target, weight = part.edges()
    matrix = np.zeros((part.node_count, part.node_count))
    matrix[source, target] = matrix[target, source] = weight
    try:
        values, vectors = np.linalg.eigh(matrix)
    except np.linalg.LinAlgError:
        return np.full(part.node_count + 1, np.inf)
    values, vectors = values[::-1], np.sort(vectors[:, ::-1], axis=0)
    size = np.arange(1, part.node_count + 1)[:, None]
    # Row j - 1: the most of a j-set's squared length that can lie along each eigenvector.
    most = np.maximum(vectors.cumsum(axis=0) ** 2, vectors[::-1].cumsum(axis=0) ** 2)
    along = np.diff(np.minimum((most * (1 + _MARGIN)).cumsum(axis=1), size), axis=1, prepend=0)
    bounds = (along @ np.maximum(values, 0) + _MARGIN * values[0] * size[:, 0]) / 2
    return np.concatenate(([0.0], bounds))
