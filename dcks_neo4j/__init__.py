"""Find the densest connected group of k nodes in a graph, and prove how good it is."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .database.api import clear, project, write_back
    from .database.write.summary import GroupChange, WriteSummary
    from .errors import DatabaseError, DcksError, InputError, NoSubgraphError
    from .files import read_graph
    from .graph import Graph
    from .notebook import Groups
    from .options import Projection
    from .result import Subgraph
    from .solver.api import dense_groups, densest_subgraph, densest_subgraphs, density_profile

__all__ = [
    "DatabaseError",
    "DcksError",
    "Graph",
    "GroupChange",
    "Groups",
    "InputError",
    "NoSubgraphError",
    "Projection",
    "Subgraph",
    "WriteSummary",
    "clear",
    "dense_groups",
    "densest_subgraph",
    "densest_subgraphs",
    "density_profile",
    "project",
    "read_graph",
    "write_back",
]

# Imported on first use, so that `dcks --help` does not wait for numba or the driver.
_HOMES = {
    ".database.api": ("clear", "project", "write_back"),
    ".database.write.summary": ("GroupChange", "WriteSummary"),
    ".errors": ("DatabaseError", "DcksError", "InputError", "NoSubgraphError"),
    ".files": ("read_graph",),
    ".graph": ("Graph",),
    ".notebook": ("Groups",),
    ".options": ("Projection",),
    ".result": ("Subgraph",),
    ".solver.api": ("dense_groups", "densest_subgraph", "densest_subgraphs", "density_profile"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
