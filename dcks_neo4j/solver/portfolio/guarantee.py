"""The paper's approximation ratios: optimum over answer, the optimum not necessarily connected."""

import math

# For odd k the paper argues from k - 1, losing 3 by Lemma 2.1 and 3/2 by the added node.
_ODD_LOSS = 4.5


def paper_ratio(method: str, n: int, k: int, weighted: bool) -> float | None:
    """The ratio of one algorithm or of the "portfolio", on n nodes. None if it has none alone."""
    if method in ("alg3", "alg4") or (method == "alg2" and weighted):
        return None
    if k < 3:
        return 1.0 if not weighted or method != "alg1" else None
    if method == "alg5":
        return k / 2
    even, loss = k - k % 2, _ODD_LOSS if k % 2 else 1
    peeling = loss * 12 * n**2 / even**2
    if method == "alg1":
        return peeling
    if method == "alg2":
        return loss * max(4 * n / even, math.sqrt(even))
    if weighted:
        return min(peeling, k / 2)
    return min(peeling, loss * 7 * n**0.4) if even < n**0.8 else peeling
