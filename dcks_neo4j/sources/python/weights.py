"""Weights that the caller gives as one number for each edge."""

from typing import Any

import numpy as np

from ...errors import InputError
from ...model.edges import Weights


def one_for_each(weights: Any, edge_count: int) -> Weights:
    try:
        values = np.array(weights, np.float64)
        if isinstance(weights, np.ma.MaskedArray):
            values[weights.mask] = np.nan
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"Every weight must be a number: {error}.") from None
    if values.shape != (edge_count,):
        raise InputError(
            f"There are {edge_count:,} edges but {values.size:,} weights. "
            "Pass a flat sequence with one number for each edge."
        )
    return values
