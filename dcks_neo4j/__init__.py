"""Find the densest connected group of k nodes in a graph, and prove how good it is."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .model.presentable import Presentable
from .model.version import VERSION

if TYPE_CHECKING:
    from .api import (
        clear,
        dense_bursts,
        dense_groups,
        densest_subgraph,
        densest_subgraphs,
        density_profile,
        project,
        read_graph,
        write_back,
    )
    from .errors import DatabaseError, DcksError, InputError, NoSubgraphError
    from .model.graph import Graph
    from .model.subgraph import Groups, Subgraph
    from .model.write_summary import GroupChange, WriteSummary
    from .options import Projection

__version__ = VERSION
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
    "dense_bursts",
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
    ".errors": ("DatabaseError", "DcksError", "InputError", "NoSubgraphError"),
    ".model.graph": ("Graph",),
    ".model.subgraph": ("Groups", "Subgraph"),
    ".model.write_summary": ("GroupChange", "WriteSummary"),
    ".options": ("Projection",),
}

Presentable._load_presenter = lambda: import_module(".report.notebook", __name__)


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = next((module for module, names in _HOMES.items() if name in names), ".api")
    return getattr(import_module(home, __name__), name)


def __dir__() -> list[str]:
    return __all__
