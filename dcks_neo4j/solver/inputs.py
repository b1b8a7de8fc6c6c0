"""Moved to `dcks_neo4j.inputs`."""

from ..inputs import GraphLike, WeightsArgument, as_graph

__all__ = ["GraphLike", "WeightsArgument", "as_graph"]
