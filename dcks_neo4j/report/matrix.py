"""Draws a dense group's adjacency matrix as SVG, where missing edges are easy to see."""

import numpy as np
from numpy.typing import NDArray

from ..model.subgraph import Subgraph, graph_of
from .facts import GroupFacts, edge_share, edges_among
from .markup import Markup, joined, tag
from .text import printable

Matrix = NDArray[np.float64]
Places = NDArray[np.intp]

_MOST_MEMBERS = 300
_MOST_NAMED = 45
_SHADES = 4
# A block is split in two if its normalised adjacency has an eigenvalue of this magnitude or more,
# apart from the largest.
_CLEAR_SPLIT = 0.5
_SMALLEST_SPLIT = 6
_SIDE, _LONGEST_NAME = 430, 18


def is_dense(subgraph: Subgraph) -> bool:
    return edge_share(subgraph) >= 0.2 and subgraph.edge_count >= 2 * len(subgraph.nodes)


def matrix_figure(group: GroupFacts) -> Markup:
    members = group.members[:_MOST_MEMBERS]
    count, names = len(members), [printable(member.name) for member in members]
    source, target, weight = edges_among(graph_of(group.subgraph), [one.index for one in members])
    shades = np.zeros((count, count), np.int64)
    shades[source, target] = shades[target, source] = _shades(weight)
    order = block_order((shades > 0).astype(float), np.arange(count))
    caption = "A filled cell is an edge" + "; a darker one is heavier" * group.weighted
    caption += ". Members are ordered by block, then by degree."
    if count < len(group.members):
        caption += f" These are the {count:,} of highest degree."
    return joined(
        [
            tag("h3", "Who is joined to whom"),
            _svg(shades[np.ix_(order, order)], order.tolist(), names),
            tag("p", caption, class_="caption"),
            tag("p", class_="caption pair"),
        ]
    )


def block_order(adjacency: Matrix, places: Places) -> Places:
    """Reorder `places`, the matrix's rows, so that clusters appear as blocks.

    The second eigenvector of the normalised adjacency separates two clusters, and the last
    separates the two sides of a nearly bipartite block. Each part is split again in turn. A block
    with no clear split keeps its order.
    """
    inside = adjacency[np.ix_(places, places)]
    if len(places) < _SMALLEST_SPLIT or not inside.any():
        return places
    scale = np.maximum(inside.sum(axis=1), 1) ** -0.5
    values, vectors = np.linalg.eigh(inside * np.outer(scale, scale))
    strongest = 0 if -values[0] > values[-2] else -2
    side = vectors[:, strongest] > 1e-9
    if abs(values[strongest]) < _CLEAR_SPLIT or side.all() or not side.any():
        return places
    parts = places[side == side[0]], places[side != side[0]]
    return np.concatenate([block_order(adjacency, part) for part in parts])


def _shades(weight: Matrix) -> NDArray[np.int64]:
    """Give each weight a shade from 1 to `_SHADES`.

    Shades go by rank, since one huge weight would otherwise make all the rest pale.
    """
    distinct, rank = np.unique(weight, return_inverse=True)
    return np.ceil(_SHADES * (rank + 1) / max(len(distinct), 1)).astype(np.int64)


def _svg(shades: NDArray[np.int64], order: list[int], names: list[str]) -> Markup:
    count = len(order)
    cell = min(_SIDE / count, 28)
    labels = [_shortened(names[place]) for place in order] if count <= _MOST_NAMED else []
    font = min(cell * 0.85, 12)
    margin = round(0.62 * font * max(map(len, labels), default=0)) + 6
    cells = tag(
        "g",
        tag("rect", width=count, height=count, class_="ground"),
        *(
            tag("path", d=_runs(shades == shade), class_=f"shade-{shade}")
            for shade in np.unique(shades[shades > 0])
        ),
        tag("path", d=_grid(count), class_="grid") if labels else None,
        transform=f"scale({cell:.4f})",
        data_order=",".join(map(str, order)),
    )
    side = round(margin + count * cell) + 1
    return tag(
        "svg",
        cells,
        *(_names(label, round((at + 0.5) * cell, 1)) for at, label in enumerate(labels)),
        viewBox=f"{-margin} {-margin} {side} {side}",
        width=side,
        font_size=f"{font:.1f}",
        role="img",
        aria_label="The group's adjacency matrix",
        class_="matrix",
    )


def _runs(filled: NDArray[np.bool_]) -> str:
    """A path with one rectangle for each run of filled cells in a row."""
    steps = np.diff(filled.astype(np.int8), prepend=0, append=0)
    (rows, starts), (_, ends) = np.nonzero(steps == 1), np.nonzero(steps == -1)
    return "".join(
        f"M{start} {row}H{end}v1H{start}z"
        for row, start, end in zip(rows, starts, ends, strict=True)
    )


def _grid(count: int) -> str:
    return "".join(f"M0 {at}H{count}M{at} 0V{count}" for at in range(1, count))


def _names(label: str, middle: float) -> Markup:
    beside = tag("text", label, x=-5, y=middle, text_anchor="end")
    return joined([beside, tag("text", label, x=5, y=middle, transform="rotate(-90)")])


def _shortened(name: str) -> str:
    half = _LONGEST_NAME // 2
    return name if len(name) <= _LONGEST_NAME else f"{name[: half - 1]}\u2026{name[-half:]}"
