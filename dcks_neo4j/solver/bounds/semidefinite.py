"""The semidefinite block: the nodes of the relaxation for which every pair has a variable.

Let x be a set's vector of zeros and ones on those nodes. The matrix [1, x][1, x]' is positive
semidefinite, and the relaxation is made to respect that. Row and column 0 of each matrix here
belong to the 1.

It tightens the bound as follows. For any matrix L, the square |L'[1, x]|^2 is never negative, so it
may be added to a set's weight before that is split and capped. A good L moves weight from edges to
pairs that are not joined, which then compete for a node's k - 1 largest shares. `capped` explains
rows, offers and the penalty.
"""

from contextlib import suppress

import numpy as np

from ..runtime.compiled import Floats, Longs
from .capped import OVERSHOOT, Singles

_SPARE_VECTORS = 8  # eigenvectors kept beyond those with positive eigenvalues
_NOISE = 1e-6  # a squared residual under this share of the largest is rounding error
_FOLLOWED = 2.5  # kept eigenvectors are updated, not found afresh, if this many times fewer
_SQUARE_BITS = 50  # limits the squares in a row of L, so that LL' is exact in floats


class SemidefiniteBlock:
    """The half of ADMM that finds the nearest positive semidefinite matrix to the rows' choices."""

    def __init__(self, penalty: float) -> None:
        self.penalty = penalty
        self.failed = False  # whether a decomposition has failed, so that `step` made no progress
        self.offer: Singles = np.full((1, 1), penalty, np.float32)
        self._half_weight = np.zeros((1, 1), np.float32)
        self._reflected = np.ones((1, 1), np.float32)
        self._leading = np.ones((1, 1), np.float32)  # eigenvectors of the last step

    @property
    def width(self) -> int:
        return len(self.offer)

    def enlarge(self, half_weight: Singles, offer: Singles) -> None:
        """Take these matrices for a larger set of nodes, keeping the offers among the old ones."""
        offer[: self.width, : self.width] = self.offer
        self._half_weight, self.offer = half_weight, offer

    def pulls(self) -> Floats:
        """The total offer for each x, from its entries in row 0, column 0 and the diagonal."""
        return (self.offer.diagonal() + self.offer[0] + self.offer[:, 0])[1:]

    def without_diagonal(self) -> Singles:
        """The offers for pairs of nodes, flattened for `capped.sweep`."""
        offer = self.offer.copy()
        np.fill_diagonal(offer, 0)
        return offer.ravel()

    def step(self, member: Floats, threshold: Floats) -> int:
        """Update the offers, given the x and the threshold that each row has just chosen.

        Those fix the y that the rows take, held here as penalty * y. The offers move by the
        difference between that and a positive semidefinite matrix. Returns the steps taken.
        """
        most = (self.penalty * np.concatenate(([1], member))).astype(np.float32)
        taken = self.offer - np.concatenate(([0], threshold)).astype(np.float32)[:, None]
        np.minimum(np.maximum(taken, 0, out=taken), most[:, None], out=taken)
        taken[0] = taken[:, 0] = most
        np.fill_diagonal(taken, most)
        self._reflected = 2 * taken - self.offer + self._half_weight
        matrix, leading = _symmetric_part(self._reflected), self._leading
        follow = len(leading) == self.width > _FOLLOWED * leading.shape[1] > 0
        values, vectors = self._decompose(matrix, leading if follow else None)
        self._keep_leading(values, vectors)
        factor = vectors[:, values > 0] * np.sqrt(values[values > 0])
        self.offer += OVERSHOOT * (factor @ factor.T - taken)
        return _steps_to_decompose(len(values)) + self.width**2 * (2 + leading.shape[1] // 100)

    def _decompose(self, matrix: Singles, near: Singles | None = None) -> tuple[Singles, Singles]:
        """Eigenvalues and eigenvectors: all of them, or those close to the vectors in `near`.

        If that fails, there are none. L is then empty, which still gives a true bound.
        """
        with suppress(np.linalg.LinAlgError):
            if np.isfinite(matrix).all():
                pairs = np.linalg.eigh(matrix) if near is None else _follow_eigenpairs(matrix, near)
                values, vectors = pairs
                if np.isfinite(values).all() and np.isfinite(vectors).all():
                    return values, vectors
        self.failed = True
        return np.empty(0, np.float32), np.empty((len(matrix), 0), np.float32)

    def _keep_leading(self, values: Singles, vectors: Singles) -> None:
        """Keep the eigenvectors of the largest eigenvalues, for the next step to start from."""
        rank = int((values > 0).sum())
        self._leading = vectors[:, -(rank + rank // 8 + _SPARE_VECTORS) :].copy()

    def shares(self, weight: Longs, scale: float) -> Longs:
        """A whole-number matrix C with [1, x]'C[1, x] >= the weight of any set x.

        C = weight + K + LL' with K' = -K. The inequality holds whatever K and L are, so floats may
        choose them. If they are not finite or are too large, both are left out.

        `weight` has each edge once, and `scale` of its units make a weight of 1 in the iterate.
        """
        values, vectors = self._decompose(_symmetric_part(self._reflected))
        self._keep_leading(values, vectors)
        lengths = np.sqrt(-scale * values[values < 0].astype(np.float64))
        factor = np.rint(vectors[:, values < 0] * lengths)
        skew = scale * self._reflected.astype(np.float64) + weight
        skew = np.rint((skew.T - skew) / 2)
        largest = max((factor**2).sum(axis=1).max(), np.abs(skew).max())
        if not (np.isfinite(skew).all() and np.isfinite(factor).all()) or largest > 2**_SQUARE_BITS:
            return weight
        return weight + skew.astype(np.int64) + (factor @ factor.T).astype(np.int64)


def _symmetric_part(matrix: Singles) -> Singles:
    return (matrix + matrix.T) / 2


def _steps_to_decompose(width: int) -> int:
    return width**2 * (15 + width // 50)


def _follow_eigenpairs(matrix: Singles, leading: Singles) -> tuple[Singles, Singles]:
    """Approximate the leading eigenpairs of a matrix that has changed little since the last step.

    It looks only in the span of that step's eigenvectors and their residuals (Rayleigh-Ritz).
    """
    image = residual = matrix @ leading
    for _ in range(2):  # once leaves too much rounding error
        residual = residual - leading @ (leading.T @ residual)
    doubles = residual.astype(np.float64)
    squares, axes = np.linalg.eigh(doubles.T @ doubles)
    real = squares > _NOISE * squares[-1]
    residual = residual @ (axes[:, real] / np.sqrt(squares[real])).astype(np.float32)
    basis = np.hstack((leading, residual))
    values, vectors = np.linalg.eigh(basis.T @ np.hstack((image, matrix @ residual)))
    return values, basis @ vectors
