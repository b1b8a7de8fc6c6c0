"""Find the densest connected group of k nodes in a graph, and prove how good it is."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .database.api import clear, project, write_back
    from .errors import DatabaseError, DcksError, InputError, NoSubgraphError
    from .files import read_graph
    from .options import Projection
    from .result import Subgraph
    from .solver.api import densest_subgraph, densest_subgraphs, density_profile

__all__ = [
    "DatabaseError",
    "DcksError",
    "InputError",
    "NoSubgraphError",
    "Projection",
    "Subgraph",
    "clear",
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
    ".errors": ("DatabaseError", "DcksError", "InputError", "NoSubgraphError"),
    ".files": ("read_graph",),
    ".options": ("Projection",),
    ".result": ("Subgraph",),
    ".solver.api": ("densest_subgraph", "densest_subgraphs", "density_profile"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(module, __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
