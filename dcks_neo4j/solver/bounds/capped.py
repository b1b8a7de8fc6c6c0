"""Capped loads: a member has k - 1 fellow members, so only its k - 1 largest shares count.

Shares are as in `loads`. The best split for that *cap* is the dual of a linear program. In it, x[v]
is how far v is a member, and y[v, u] is how far v counts its edge to u:

    0 <= y[v, u] <= x[v] <= 1,   sum of y[v, :] <= (k - 1) x[v],   sum of x <= k,   y = y'.

It is solved by the alternating direction method of multipliers (ADMM), one node at a time. A node's
*row* is its x and its y. Each edge makes the row an *offer*, which is the value of counting that
edge. The row takes what its own constraints allow, and the offers at the other ends of its edges
are updated. The *penalty* is ADMM's step size.

All that runs in floats, and only chooses the split. Any split gives a true bound, which
`sum_capped_rows` adds up in whole numbers.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..runtime.compiled import Ints, Longs, helper, kernel, record
from ..structures.selection import move_largest_first

Singles = Annotated[NDArray[np.float32], np.float32]

ROW = record(
    member=np.float64,  # x[v]
    least=np.float64,  # the least that x[v] may be: 1 if the node is pinned
    threshold=np.float64,  # the multiplier of the cap: smaller shares do not count
    pull=np.float64,  # what the semidefinite block offers for x[v]
)
PROGRAM = record(
    k=np.float64,
    price=np.float64,  # the multiplier of the sum of x
    stiffness=np.float64,  # how fast the price follows that sum
    penalty=np.float64,  # for edges outside the semidefinite block
)

OVERSHOOT = 1.6  # ADMM converges sooner if each update goes this many times as far
_TOLERANCE = 0.002
_MOST_NEWTON_STEPS = 20


class Iterate(NamedTuple):
    """ADMM's variables. `mirror`, `weight` and `offer` have an entry for each end of each edge.

    A node in the semidefinite block also has a row of offers in that block's matrix.
    """

    indptr: Longs
    mirror: Ints  # the entry of the same edge at its other end
    weight: Singles  # 0 within the semidefinite block, whose matrix holds those edges
    offer: Singles  # the entry's share, plus the penalty times y
    slot: Ints  # by node: its row in the semidefinite block's matrix, or 0
    row: Annotated[Any, ROW]
    program: Annotated[Any, PROGRAM]


@helper
def _survey(
    offers: Singles, penalty: float, threshold: float, member: float
) -> tuple[float, float, float, float]:
    """The sums that Newton's method needs, with y = clip((offer - threshold) / penalty, 0, x).

    Returns four: the number of entries with y = x; their offers' total excess over the threshold;
    the sum of the other y; and how fast that sum falls as the threshold rises.
    """
    full = positive = 0
    surplus = full_surplus = 0.0
    for at in range(len(offers)):
        over = offers[at] - threshold
        is_full = over > penalty * member
        positive += over > 0
        full += is_full
        surplus += over * (over > 0)
        full_surplus += over * is_full
    return full, full_surplus, (surplus - full_surplus) / penalty, (positive - full) / penalty


@helper
def _project(rows: Iterate, node: int, dense: Singles, penalty: float, price: float) -> int:
    """Find the row's x and threshold by Newton's method. Returns the number of entries read."""
    row, cap, edge_penalty = rows.row[node], rows.program[0].k - 1, rows.program[0].penalty
    sparse = rows.offer[rows.indptr[node] : rows.indptr[node + 1]]
    pull = row.pull + edge_penalty * row.member - price
    stiffness = edge_penalty + 3 * penalty * (len(dense) > 0)  # the matrix holds x three times
    low, high, steps = -1.0, np.inf, 0
    for _ in range(_MOST_NEWTON_STEPS):
        steps += len(sparse) + len(dense) + 8
        one = _survey(sparse, edge_penalty, row.threshold, row.member)
        two = _survey(dense, penalty, row.threshold, row.member)
        curvature = stiffness + one[0] * edge_penalty + two[0] * penalty
        free = (pull + cap * row.threshold + one[1] + two[1]) / curvature
        before, row.member = row.member, min(max(free, row.least), 1.0)
        if abs(row.member - before) > _TOLERANCE * before:
            continue
        room = cap - one[0] - two[0]
        excess = one[2] + two[2] - room * row.member
        if abs(excess) <= _TOLERANCE * cap * row.member or (excess < 0 and row.threshold == 0):
            break
        low, high = (row.threshold, high) if excess > 0 else (low, row.threshold)
        slope = one[3] + two[3] + room * room / curvature * (free == row.member)
        threshold = max(row.threshold + excess / max(slope, 1 / penalty), 0.0)
        if not low < threshold < high:
            threshold = (max(low, 0.0) + min(high, 2 * row.threshold + 1)) / 2
        free += room * (threshold - row.threshold) / curvature
        row.member, row.threshold = min(max(free, row.least), 1.0), threshold
    return steps


@kernel
def sweep(rows: Iterate, matrix: Singles, width: int, penalty: float, members: float) -> int:
    """Update every row once, and return the steps taken.

    `members` is the sum of x beforehand. `matrix` holds the semidefinite block's offers, flattened
    from rows of `width`, and `penalty` is that block's.
    """
    program, steps = rows.program[0], len(rows.offer)
    for node in range(len(rows.row)):
        row, first = rows.row[node], rows.slot[node] * width
        dense = matrix[first + 1 : first + width * (first > 0)]
        price = max(program.price + program.stiffness * (members - program.k), 0.0)
        members -= row.member
        steps += _project(rows, node, dense, penalty, price)
        members += row.member
        for entry in range(rows.indptr[node], rows.indptr[node + 1]):
            offer, other = rows.offer[entry], rows.mirror[entry]
            taken = min(max(offer - row.threshold, 0.0), program.penalty * row.member)
            reflected = rows.weight[entry] - offer + 2 * taken
            rows.offer[other] += OVERSHOOT / 2 * (reflected - rows.offer[other])
    program.price = max(program.price + program.stiffness * (members - program.k), 0.0)
    return steps


class Shares(NamedTuple):
    """Whole-number shares, laid out like the offers of `Iterate`."""

    indptr: Longs
    sparse: Longs
    slot: Ints
    matrix: Longs
    width: int


@kernel
def sum_capped_rows(shares: Shares, cap: int, items: Ints, value: Longs, sums: Longs) -> None:
    """The sum of each row's `cap` largest positive shares. `items` and `value` are workspace."""
    for node in range(len(sums)):
        first, count = shares.slot[node] * shares.width, 0
        dense = shares.matrix[first + 1 : first + shares.width * (first > 0)]
        for entries in (dense, shares.sparse[shares.indptr[node] : shares.indptr[node + 1]]):
            for at in range(len(entries)):
                items[count], value[count] = count, entries[at]
                count += entries[at] > 0
        move_largest_first(items, count, value, cap)
        sums[node] = 0
        for at in range(min(count, cap)):
            sums[node] += value[items[at]]
