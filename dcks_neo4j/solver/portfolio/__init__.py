"""The algorithms of Chen, Hu and Wang, "Finding Connected Dense k-Subgraphs".

Each takes a network whose components all have at least k >= 2 nodes, and returns k connected nodes.
"""

from ..compiled import Ints
from ..effort import Crew
from ..network import Network
from .alg1_peeling import by_peeling
from .alg2_densest import from_densest_subgraph
from .alg3_degrees import from_highest_degrees
from .alg4_walks import from_walks
from .alg5_stars import from_stars


def algorithms_for(network: Network) -> tuple[str, ...]:
    return ("alg1", "alg5") if network.weighted else ("alg1", "alg2", "alg3", "alg4")


def run_algorithm(
    name: str, network: Network, k: int, crew: Crew, steps: int | None = None
) -> Ints:
    """`steps` cuts Algorithms 4 and 5 short, and with them their guarantees."""
    if name == "alg1":
        return by_peeling(network, k, crew)
    if name == "alg2":
        return from_densest_subgraph(network, k, crew)
    if name == "alg3":
        return from_highest_degrees(network, k)
    return (from_walks if name == "alg4" else from_stars)(network, k, crew, steps)
