"""Algorithm 3: start from the nodes of highest degree."""

import numpy as np

from ..runtime.compiled import Ints
from ..structures.csr import CsrGraph, Part, best_first
from ..structures.group import expand
from .attachment import attach


def highest_degrees(csr: CsrGraph, k: int) -> Ints:
    """The k // 2 nodes of highest degree: the paper's V_h."""
    return best_first(csr.degrees(), k // 2)


def from_highest_degrees(csr: CsrGraph, k: int) -> Ints:
    chosen = attach(csr, highest_degrees(csr, k), k - k // 2)
    part = Part.whole(csr).keep(csr.mask(chosen))
    component = part.csr.components()
    density = np.bincount(component, part.csr.strengths()) / np.bincount(component)
    return expand(csr, part.nodes[component == density.argmax()], k)
