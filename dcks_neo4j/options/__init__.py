"""Every option, declared once for the library, the command line, job files and procedures.

Each group of options is a pydantic model: `Projection` and `FileOptions` choose the graph, `Search`
says what to find in it, and `Write` says where to store the answer. `spelling` rewrites messages
with the names that each front end gives the options.
"""

from .base import Count, Name, Namer, Options, Spelled
from .file import ALSO_FOR_FILES, FileOptions
from .projection import Aggregate, Projection
from .search import Method, Search
from .spark import SparkOptions
from .write import Write

__all__ = [
    "ALSO_FOR_FILES",
    "Aggregate",
    "Count",
    "FileOptions",
    "Method",
    "Name",
    "Namer",
    "Options",
    "Projection",
    "Search",
    "SparkOptions",
    "Spelled",
    "Write",
]
