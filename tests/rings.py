"""Graphs for a search without k: rings hidden in a cycle, and values that accounts share."""

import re
from itertools import combinations

NAMES = [f"p{number:03}" for number in range(300)]
LARGE, SMALL = NAMES[0:100:10], NAMES[150:220:10]
TRIO, CROWD = NAMES[1:4], NAMES[200:230]
CYCLE = [(NAMES[place - 1], name, 1) for place, name in enumerate(NAMES)]
# A time limit that has always run out. The search still tries its first start.
NO_TIME = 1e-9


def ring(members, weight):
    return [(*pair, weight) for pair in combinations(members, 2)]


def named_after(opening, text):
    """The names in the brackets that follow `opening`. Without a key, ids decide their order."""
    return sorted(re.findall(r"p\d+", text.partition(f"{opening} (")[2].partition(")")[0]))


RINGS = ring(LARGE, 2) + ring(SMALL, 5)
# A ring that shares a member with the large one.
CROSSING = LARGE[-1:] + NAMES[230:300:10]
# The trio shares four devices and the crowd one. Everyone also shares one with a neighbour.
USES = [
    *((name, f"trio{number}") for name in TRIO for number in range(4)),
    *((name, "kiosk") for name in CROWD),
    *((name, f"home{place // 2}") for place, name in enumerate(NAMES)),
]
