"""The approximation ratios that the paper's algorithms guarantee.

A ratio r says that no k nodes, connected or not, are more than r times as dense as the answer,
provided that they lie in components with room, which are those of at least k nodes. A smaller
component may be far denser, but it holds no answer.

The paper argues for even k without weights. docs/internals/guarantee.md proves its ratios for the
algorithms as they run here: for odd k too, and for Algorithm 1 with weights.
"""

import math


def paper_ratio(method: str, n: int, k: int, weighted: bool) -> float | None:
    """The ratio of one algorithm or of the "portfolio". None if the algorithm has none alone.

    `n` is the number of nodes in components with room.
    """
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
