"""How unlikely a count is by chance. Each function returns minus the natural logarithm of that."""

import math

LN_10 = math.log(10)


def binomial_tail(edges: int, pairs: int, rate: float) -> float:
    """So many edges or more, if each pair is joined at this mean rate. By Chernoff's bound."""
    if edges <= rate * pairs:
        return 0.0
    missing = pairs - edges
    for_missing = missing * math.log(missing / (pairs * (1 - rate))) if missing else 0.0
    return edges * math.log(edges / (pairs * rate)) + for_missing


def pairing_tail(edges: int, ends: int, all_edges: int) -> float:
    """So many edges or more among some edge ends, if all the graph's ends pair off at random."""
    leaving = ends - 2 * edges
    to_next = leaving * (leaving - 1) / (4 * (edges + 1) * max(all_edges - ends + edges + 1, 1))
    if to_next >= 1:
        return 0.0
    ways = log_choose(all_edges, edges) + log_choose(all_edges - edges, leaving)
    return _tail(log_choose(2 * all_edges, ends) - ways - leaving * math.log(2), to_next)


def matching_tail(links: int, left: int, right: int, all_links: int) -> float:
    """So many links or more between `left` ends on one side of a graph and `right` on the other.

    The ends of the two sides are matched at random, so the count is hypergeometric.
    """
    to_next = (left - links) * (right - links)
    to_next_share = to_next / ((links + 1) * (all_links - left - right + links + 1))
    if to_next_share >= 1:
        return 0.0
    ways = log_choose(left, links) + log_choose(all_links - left, right - links)
    return _tail(log_choose(all_links, right) - ways, to_next_share)


def crossing_tail(edges: int, one: int, other: int, all_edges: int) -> float:
    """So many edges or more between two sets of ends, if all the graph's ends pair off at random.

    That is at most as likely as the expected number of ways to pick so many such edges.
    """
    ways = log_choose(one, edges) + log_choose(other, edges) + math.lgamma(edges + 1)
    pairings = math.lgamma(all_edges + 0.5) - math.lgamma(all_edges - edges + 0.5)
    return max(pairings + edges * math.log(2) - ways, 0.0)


def log_choose(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


def _tail(exactly: float, to_next: float) -> float:
    """From one count to all from it upwards, if each is at most `to_next` times the one before."""
    return max(exactly + math.log1p(-to_next), 0.0)
