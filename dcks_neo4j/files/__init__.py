"""Reading graphs from files, as people have them."""

from .api import read_graph
from .reader import read_file

__all__ = ["read_file", "read_graph"]
