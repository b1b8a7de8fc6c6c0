"""The public functions. Each checks its arguments, and hands the work to the layers below."""

from .database import clear, project, write_back
from .reading import read_graph
from .searches import (
    dense_bursts,
    dense_groups,
    densest_subgraph,
    densest_subgraphs,
    density_profile,
)

__all__ = [
    "clear",
    "dense_bursts",
    "dense_groups",
    "densest_subgraph",
    "densest_subgraphs",
    "density_profile",
    "project",
    "read_graph",
    "write_back",
]
