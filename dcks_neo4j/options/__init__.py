"""Every option, declared once for the library, the command line, job files and procedures."""

from .base import Count, Name, Namer, Options, Spelled
from .projection import Aggregate, Projection
from .search import Method, Search
from .write import Write

__all__ = [
    "Aggregate",
    "Count",
    "Method",
    "Name",
    "Namer",
    "Options",
    "Projection",
    "Search",
    "Spelled",
    "Write",
]
