"""A tail may call a count likelier than it is, but never less likely."""

import math
from collections import Counter
from itertools import product

import numpy as np
import pytest
from scipy import stats

from dcks_neo4j.solver.groups.tails import (
    binomial_tail,
    crossing_tail,
    log_choose,
    matching_tail,
    pairing_tail,
)

ROUNDING = 1e-7


def pairings(ends):
    """Every way to pair off these ends."""
    if not ends:
        yield []
    for at in range(1, len(ends)):
        for rest in pairings(ends[1:at] + ends[at + 1 :]):
            yield [(ends[0], ends[at]), *rest]


def ways_to_pair(edges, ends, all_edges):
    """The sets of `ends` edge ends that hold exactly `edges` whole edges."""
    leaving = ends - 2 * edges
    return math.comb(all_edges, edges) * math.comb(all_edges - edges, leaving) * 2**leaving


@pytest.mark.parametrize("pairs", [1, 3, 10, 66, 300])
@pytest.mark.parametrize("rate", [0.1, 0.3, 0.9, 0.999])
def test_the_binomial_tail_is_a_little_under_the_exact_one(pairs, rate):
    counts = range(pairs + 1)
    for edges, likely in enumerate(stats.binom.logsf([one - 1 for one in counts], pairs, rate)):
        tail = binomial_tail(edges, pairs, rate)
        assert max(-likely - math.log(pairs + 1), 0) - ROUNDING <= tail <= -likely + ROUNDING


def test_the_binomial_tail_also_holds_if_the_pairs_have_different_rates():
    rates = [0.01, 0.02, 0.05, 0.1, 0.1, 0.3, 0.6, 0.9]
    for edges in range(len(rates) + 1):
        exact = -math.log(stats.poisson_binom.sf(edges - 1, rates))
        assert binomial_tail(edges, len(rates), sum(rates) / len(rates)) <= exact + ROUNDING


@pytest.mark.parametrize("all_edges", range(1, 6))
def test_the_pairing_tail_never_exceeds_that_of_all_pairings(all_edges):
    every = list(pairings(list(range(2 * all_edges))))
    for ends in range(2 * all_edges + 1):
        counts = Counter(sum(max(pair) < ends for pair in pairing) for pairing in every)
        for edges in counts:
            as_many = sum(ways for count, ways in counts.items() if count >= edges)
            exact = math.log(len(every) / as_many)
            assert 0 <= pairing_tail(edges, ends, all_edges) <= exact + ROUNDING
        most = max(counts)
        assert pairing_tail(most, ends, all_edges) == pytest.approx(
            math.log(len(every) / counts[most]), abs=ROUNDING
        )


@pytest.mark.parametrize(("ends", "all_edges"), [(30, 20), (41, 100), (132, 5000), (150, 100)])
def test_the_pairing_tail_is_close_for_unlikely_counts_in_larger_graphs(ends, all_edges):
    as_many = 0
    for edges in range(ends // 2, max(ends - all_edges, 0) - 1, -1):
        as_many += ways_to_pair(edges, ends, all_edges)
        exact = math.log(math.comb(2 * all_edges, ends)) - math.log(as_many)
        tail = pairing_tail(edges, ends, all_edges)
        assert tail <= exact + ROUNDING
        assert exact < 5 or tail > exact - 0.2


@pytest.mark.parametrize("all_links", [1, 2, 7, 30, 5000])
def test_the_matching_tail_is_a_little_under_the_hypergeometric_one(all_links):
    sides = [count for count in (1, 2, 3, 6, 7, 20, 29) if count <= all_links]
    for left, right in product(sides, sides):
        as_many = 0
        for links in range(min(left, right), max(left + right - all_links, 0) - 1, -1):
            as_many += math.comb(left, links) * math.comb(all_links - left, right - links)
            exact = math.log(math.comb(all_links, right)) - math.log(as_many)
            tail = matching_tail(links, left, right, all_links)
            assert 0 <= tail <= exact + ROUNDING
            assert exact < 5 or tail > exact - 0.2


@pytest.mark.parametrize(("n", "k"), [(0, 0), (5, 0), (5, 5), (34, 15), (10**7, 200)])
def test_log_choose_is_the_logarithm_of_the_number_of_sets(n, k):
    assert log_choose(n, k) == pytest.approx(math.log(math.comb(n, k)), abs=1e-6)


@pytest.mark.parametrize("ends", ["aaabbbcccc", "aabbbbbbcc", "aaaaabbbbb"])
def test_the_tail_of_edges_across_is_never_too_small(ends):
    across = np.array([pairing.count(("a", "b")) for pairing in pairings(ends)])
    one, other = ends.count("a"), ends.count("b")
    chances = [math.exp(-crossing_tail(edges, one, other, 5)) for edges in range(one + 1)]
    assert all(chance >= (across >= at).mean() - 1e-12 for at, chance in enumerate(chances))
    assert chances[-1] == pytest.approx((across == one).mean())
