"""Chooses where the page draws each node.

A force layout alone piles a dense group's names on top of each other. So it only decides which
nodes are near which. Each node then gets a "seat": one of a set of fixed positions that are far
enough apart for a name.
"""

import math

import igraph
import numpy as np
from numpy.typing import NDArray

Points = NDArray[np.float64]

_MOST_ON_A_RING = 30
_MOST_IN_A_SPIRAL = 40
_WIDTH = 1080
_ROW_HEIGHT = 36


def place(graph: igraph.Graph, shown: igraph.Graph, label_width: float) -> Points:
    count = graph.vcount()
    if count <= 2:
        return np.array([[0.0, 0.0], [260.0, 0.0]])[:count]
    wanted = np.array(shown.layout_kamada_kawai(maxiter=min(50 * count, 10_000)).coords)
    wanted -= wanted.mean(axis=0)
    if count <= _MOST_ON_A_RING and graph.density() > 0.4:
        return _ring(np.arctan2(wanted[:, 1], wanted[:, 0]).argsort().argsort())
    seats = (_sunflower if count <= _MOST_IN_A_SPIRAL else _brickwork)(count, label_width)
    points = np.empty_like(seats)
    _pair_off(wanted, np.arange(count), seats, points)
    _shorten_edges(points, np.array(shown.get_adjacency().data, dtype=np.float64))
    return points


def _ring(places: NDArray[np.intp]) -> Points:
    angles = 2 * math.pi * (places + 0.25) / len(places)
    radius = min(110 + 9 * len(places), 310)
    return np.column_stack([1.45 * radius * np.cos(angles), radius * np.sin(angles)])


def _sunflower(count: int, label_width: float) -> Points:
    """Evenly spread seats, no three in a line, in an ellipse as wide as the page."""
    steps = np.arange(count)
    angles = steps * math.pi * (3 - math.sqrt(5))
    radii = np.sqrt((steps + 0.5) / count)
    # The least distance between two seats in the unit circle.
    gap = 1.6 / math.sqrt(count)
    half_width = min(_WIDTH - label_width, 220 * math.sqrt(count)) / 2
    half_height = max(0.55 * half_width, 26 * label_width / (gap * gap * half_width))
    return np.column_stack(
        [half_width * radii * np.cos(angles), half_height * radii * np.sin(angles)]
    )


def _brickwork(count: int, label_width: float) -> Points:
    """Seats in staggered rows, each with room for a name, that fill a rounded box."""
    step = max(label_width + 8, _WIDTH / math.sqrt(1.2 * count))
    columns = int(_WIDTH / step - 0.5)
    rows = math.ceil(1.1 * count / columns)
    row, column = np.divmod(np.arange(rows * columns), columns)
    # The sine terms shift the seats a little, so that no edge runs through a whole line of members.
    x = (column + row % 2 / 2) * step + (step - label_width) / 2 * np.sin(1.9 * row)
    y = row * max(_ROW_HEIGHT, min(600 / rows, 70)) + 7 * np.sin(2.4 * column + row % 2 * 1.2)
    seats = np.column_stack([x - x.mean(), y - y.mean()])
    return seats[((seats / seats.max(axis=0)) ** 4).sum(axis=1).argsort(kind="stable")[:count]]


def _pair_off(wanted: Points, nodes: NDArray[np.intp], seats: Points, points: Points) -> None:
    """Give each node a seat near its `wanted` position, and write the result to `points`.

    The nodes and the seats are both halved along the same axis, and each half is matched in turn.
    """
    if len(nodes) == 1:
        points[nodes] = seats
        return
    axis = int(np.ptp(seats, axis=0).argmax())
    nodes, seats = nodes[wanted[nodes, axis].argsort()], seats[seats[:, axis].argsort()]
    half = len(nodes) // 2
    _pair_off(wanted, nodes[:half], seats[:half], points)
    _pair_off(wanted, nodes[half:], seats[half:], points)


def _shorten_edges(points: Points, adjacency: Points) -> None:
    """Let members swap seats while that lowers the sum of the squared lengths of the edges."""
    degrees = adjacency.sum(axis=1)
    pull = adjacency @ points
    for node in list(range(len(points))) * 4:
        step = points - points[node]
        squares = (points**2).sum(axis=1)
        change = (degrees[node] - degrees) * (squares - squares[node])
        change += 2 * (step * (pull - pull[node] + adjacency[node, :, None] * step)).sum(axis=1)
        other = int(change.argmin())
        if change[other] < -1e-6:
            pull += np.outer(adjacency[node] - adjacency[other], step[other])
            points[[node, other]] = points[[other, node]]
