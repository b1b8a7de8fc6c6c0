"""What the page draws of a group, and where.

A force layout alone piles a dense group's names on top of each other. So it only decides who sits
near whom, and each member then gets a seat of its own, with room for a name.
"""

import math
from typing import Any

import igraph
import numpy as np
from numpy.typing import NDArray

from ..graph import Indices, Weights
from ..result import Subgraph, graph_of, indices_of
from .data import Member, inner_edges

Points = NDArray[np.float64]

_MOST_MEMBERS = 1000
# More edges than this are a grey wall. The rest appear when a member is selected.
_MOST_EDGES = 1000
_MOST_ON_A_RING = 30
_MOST_IN_A_SPIRAL = 40
_WIDTH = 1080
_ROW_HEIGHT = 36
_CHARACTER_WIDTH = 0.56


def drawing(subgraph: Subgraph, ranked: list[Member], names: list[str]) -> dict[str, Any]:
    """The nodes in the order of `ranked`, and their edges. The first `shown` are always drawn."""
    count = min(len(ranked), _MOST_MEMBERS)
    source, target, weight = _edges_among(subgraph, ranked[:count])
    graph = igraph.Graph(count, zip(source.tolist(), target.tolist(), strict=True))
    order = _by_importance(graph, source, target, weight)
    shown = order[: max(_MOST_EDGES, count + count // 2)]
    font = 13 if count <= 60 else 11 if count <= 200 else 10
    longest = sorted(map(len, names[:count]))[count * 9 // 10]
    label_width = font * _CHARACTER_WIDTH * min(max(longest + 2, 6), 24 if count <= 60 else 16)
    points = _place(graph, graph.subgraph_edges(shown.tolist(), delete_vertices=False), label_width)
    return {
        "nodes": [
            {"name": name, "x": x, "y": y, "degree": member.degree, "cut": member.cut_node}
            for member, name, (x, y) in zip(ranked, names, points.round().tolist(), strict=False)
        ],
        "source": source[order].tolist(),
        "target": target[order].tolist(),
        "weight": None if graph_of(subgraph).weight is None else weight[order].tolist(),
        "shown": len(shown),
        "font": font,
        "labelWidth": round(label_width),
        "height": round(float(np.ptp(points[:, 1])) + 130),
    }


def _edges_among(subgraph: Subgraph, drawn: list[Member]) -> tuple[Indices, Indices, Weights]:
    seats = {member.index: seat for seat, member in enumerate(drawn)}
    seat_of = np.array([seats.get(index, -1) for index in indices_of(subgraph)], dtype=np.int32)
    source, target, weight = inner_edges(subgraph)
    source, target = seat_of[source], seat_of[target]
    kept = (source >= 0) & (target >= 0)
    return source[kept], target[kept], weight[kept]


def _by_importance(
    graph: igraph.Graph, source: Indices, target: Indices, weight: Weights
) -> NDArray[np.intp]:
    """A spanning tree, so that what is drawn is connected, and then the heaviest of the rest."""
    # Ties are shuffled, or the first members would get all the edges.
    order = np.lexsort((np.random.default_rng(0).random(len(source)), -weight))
    tree = graph.spanning_tree(weights=order.argsort().tolist() or None, return_tree=False)
    in_tree = np.isin(order, tree)
    return np.concatenate([order[in_tree], order[~in_tree]])


def _place(graph: igraph.Graph, shown: igraph.Graph, label_width: float) -> Points:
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
    # The ripples keep an edge from running through a whole line of other members.
    x = (column + row % 2 / 2) * step + (step - label_width) / 2 * np.sin(1.9 * row)
    y = row * max(_ROW_HEIGHT, min(600 / rows, 70)) + 7 * np.sin(2.4 * column + row % 2 * 1.2)
    seats = np.column_stack([x - x.mean(), y - y.mean()])
    return seats[((seats / seats.max(axis=0)) ** 4).sum(axis=1).argsort(kind="stable")[:count]]


def _pair_off(wanted: Points, nodes: NDArray[np.intp], seats: Points, points: Points) -> None:
    """Seat the nodes by halving both sets along the same axis, again and again."""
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
