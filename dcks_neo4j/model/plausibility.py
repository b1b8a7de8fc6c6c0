"""Recognises a graph that can hold no group, which usually means that it was misread."""

from .graph import Graph


def why_implausible(graph: Graph, *, bursts: bool = False) -> str | None:
    """What is wrong with the graph, in a few words. None if nothing is."""
    # A middle node that is skipped for all time may still join its members within a window.
    if bursts and graph.sharing is not None and graph.sharing.skipped:
        return None
    if not (graph.census or graph).edge_count:
        return "The graph has no edges"
    return "The graph is nothing but lone pairs" if graph.degrees.max() == 1 else None


def doubt_about(graph: Graph, *, bursts: bool = False) -> str | None:
    """The same as a note."""
    why = why_implausible(graph, bursts=bursts)
    return why and f"{why}, so it can hold no dense group. Check that it is the graph you meant."
