"""Approximation ratios: optimum over answer, the optimum not necessarily connected.

They are the paper's, which argues for even k without weights. docs/internals/guarantee.md proves
them for the algorithms as they run here: for odd k too, and for Algorithm 1 with weights.
"""

import math


def paper_ratio(method: str, n: int, k: int, weighted: bool) -> float | None:
    """The ratio of one algorithm or of the "portfolio", on n nodes. None if it has none alone."""
    if method in ("alg3", "alg4") or (method == "alg2" and weighted):
        return None
    if k == 1 or (k == 2 and not weighted):
        return 1.0
    peeling = 12 * n**2 / k**2
    if method == "alg1":
        return peeling
    if method == "alg2":
        return max(n * k / (k * k // 4), math.sqrt(k))  # 4n/k if k is even
    if method == "alg5":
        return k / 2
    if weighted:
        return min(peeling, k / 2)
    return min(peeling, 7 * n**0.4) if k < n**0.8 else peeling
