"""Reads only the part of a large graph that a search around some nodes needs.

`reading` holds the rows that were read, `building` makes a graph of them, and `growing` decides
which nodes to open next. `named` finds the nodes that the user names, and `sampling` draws those
from which `estimating` judges the rest of the graph.
"""
