"""The algorithms of Chen, Hu and Wang, "Finding Connected Dense k-Subgraphs".

Each takes a graph whose components all have at least k >= 2 nodes, and returns k connected nodes.
The *portfolio* runs several and takes the best answer. Steps, lemmas and procedures are numbered as
in the paper. A set's *density* is its mean weighted degree: twice its weight over its size.
"""

from ..runtime.compiled import Ints
from ..runtime.threads import Workers
from ..structures.csr import CsrGraph
from .alg1_peeling import by_peeling
from .alg2_densest import from_densest_subgraph
from .alg3_degrees import from_highest_degrees
from .alg4_walks import from_walks
from .alg5_stars import from_stars


def algorithms_for(csr: CsrGraph) -> tuple[str, ...]:
    """The algorithms that make up the portfolio for this graph."""
    return ("alg1", "alg5") if csr.weighted else ("alg1", "alg2", "alg3", "alg4")


def run_algorithm(
    name: str, csr: CsrGraph, k: int, workers: Workers, steps: int | None = None
) -> Ints:
    """Run one algorithm. `steps` caps Algorithms 4 and 5, whose guarantees then do not hold."""
    if name == "alg1":
        return by_peeling(csr, k, workers)
    if name == "alg2":
        return from_densest_subgraph(csr, k, workers)
    if name == "alg3":
        return from_highest_degrees(csr, k)
    return (from_walks if name == "alg4" else from_stars)(csr, k, workers, steps)
