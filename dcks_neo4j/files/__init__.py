"""Reading graphs from files, as people have them."""

from .reader import read_file, read_graph

__all__ = ["read_file", "read_graph"]
