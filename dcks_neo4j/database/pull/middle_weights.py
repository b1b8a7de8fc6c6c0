"""Reads and checks a weight that is a property of the middle nodes, such as a payment's amount."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...model.edges import Weights
from ...model.sharing import Links
from ...options import Projection
from ...sources.rules import amounts
from ..runner import Runner
from .nodes import DatabaseNodes
from .per_node import for_nodes
from .positions import Positions


def with_weights(
    runner: Runner, links: Links, middles: DatabaseNodes
) -> tuple[Links, tuple[str, ...]]:
    """Return `links` with the middle nodes' weights, and a note if the default replaced any.

    Only the middle nodes that make edges need a weight. With times, one that is too crowded may
    still make edges within a burst, so it gets its weight if it has one.
    """
    projection = middles.projection
    name, default = projection.weight, projection.default_weight
    joining = links.joining(projection.max_shared)
    crowded = np.flatnonzero((links.sizes > projection.max_shared) & bool(projection.time))
    weight, lacking, texts = _read(runner, middles, np.union1d(joining, crowded))
    notes = _stand_in_for_crowded(weight, lacking, crowded, projection)
    lacking = np.setdiff1d(lacking, crowded)
    if len(joining) and len(lacking) == len(joining):
        raise InputError(
            f"No middle node has a number as its weight {name!r}. With --via, the weight is a "
            "property of the shared node. Check its name, or leave it out to count what is shared."
        )
    if len(bad := np.flatnonzero(~(np.isfinite(weight) & (weight >= 0)))):
        raise InputError(
            f"{len(bad):,} of the weights are negative, NaN or infinite, such as {weight[bad[0]]} "
            f"on {_called(middles, bad[0])}. Weights must be finite and at least 0: correct them."
        )
    if not len(lacking):
        return replace(links, weight=weight), notes
    problem = (
        f"The weight {name!r} is missing or not a number on {len(lacking):,} of the "
        f"{len(joining):,} shared middle nodes"
    )
    if default is None:
        has = f", which has {texts[lacking[0]][:60]!r}" if lacking[0] in texts else ""
        raise InputError(
            f"{problem}, such as {_called(middles, lacking[0])}{has}. Correct them, or give "
            "--default-weight."
        )
    weight[lacking] = default
    return replace(links, weight=weight), (f"{problem}, which count as {default:g}.", *notes)


def _stand_in_for_crowded(
    weight: Weights, lacking: NDArray[np.intp], crowded: NDArray[np.intp], projection: Projection
) -> tuple[str, ...]:
    is_fit = np.isfinite(weight[crowded]) & (weight[crowded] >= 0) & ~np.isin(crowded, lacking)
    if is_fit.all():
        return ()
    weight[crowded[~is_fit]] = default = projection.default_weight or 0
    return (
        f"The weight {projection.weight!r} is missing or unfit on {(~is_fit).sum():,} of the "
        f"skipped middle nodes. Within a burst, those count as {default:g}.",
    )


def _read(
    runner: Runner, middles: DatabaseNodes, wanted: NDArray[np.intp]
) -> tuple[Weights, NDArray[np.intp], dict[int, str]]:
    """Each middle node's weight, the nodes that have none, and the weights that came as text."""
    ids, name = middles.ids, middles.projection.weight or ""
    assert ids is not None
    positions = Positions(middles.numbers)
    weight, lacking = np.zeros(len(middles.numbers)), np.zeros(len(middles.numbers), np.bool_)
    texts: dict[int, str] = {}
    numbers = middles.numbers[wanted]
    for some, values in for_nodes(runner, "pull/middle_weights", ids, numbers, property=name):
        places = positions.of(ids.encode(some))
        if not set(map(type, values)) <= {int, float}:
            entries = zip(places.tolist(), values, strict=True)
            texts |= {place: value for place, value in entries if isinstance(value, str)}
            lacking[places] = [value is False for value in values]
            values = [0 if isinstance(value, str) else value for value in values]
        weight[places] = values
    if texts:
        order = sorted(texts)
        read = amounts.parse(
            [texts[place] for place in order],
            lambda at: f"The weight {name!r} of {_called(middles, order[at])}",
            cure="Store the weights as numbers.",
            has_default=middles.projection.default_weight is not None,
        )
        weight[order], lacking[order] = read.values, ~read.readable
    return weight, np.flatnonzero(lacking), texts


def _called(middles: DatabaseNodes, index: int | np.integer) -> str:
    [(label, name)] = middles.captions([int(index)])
    return f"{label} {name!r}".lstrip()
