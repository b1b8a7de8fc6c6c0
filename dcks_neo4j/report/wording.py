"""The sentences that the terminal and the page share."""

from ..findings import WriteSummary
from ..graph import Graph
from ..result import Subgraph
from .data import Size, edge_share
from .text import counted, number, percent

SIZE_HEADINGS = ("k", "Density", "Bound", "Pairs joined", "Answer")

_ALGORITHMS = {
    "alg1": "peeling",
    "alg2": "densest subgraph",
    "alg3": "highest degrees",
    "alg4": "walks of length two",
    "alg5": "heaviest stars",
    "greedy": "a quick start",
    "search": "local search",
    "exact": "branch and bound",
}


def describe_graph(graph: Graph) -> str:
    edge = "edge" if graph.weight is None else "weighted edge"
    sentence = f"{counted(graph.node_count, 'node')}, {counted(graph.edge_count, edge)}"
    if graph.self_loops_dropped or graph.parallel_edges_merged:
        sentence += (
            f" ({counted(graph.self_loops_dropped, 'self-loop')} dropped, "
            f"{counted(graph.parallel_edges_merged, 'parallel edge')} merged)"
        )
    return sentence


def describe_algorithm(name: str) -> str:
    return f"{name} ({_ALGORITHMS[name]})" if name in _ALGORITHMS else name


def describe_guarantee(subgraph: Subgraph) -> str:
    if subgraph.guarantee is None:
        return "The paper guarantees no ratio for this run."
    ratio = number(subgraph.guarantee)
    return f"The paper guarantees that no connected group is over {ratio} times as dense."


def describe_drops(peaks: list[int]) -> str:
    if not peaks:
        return "Density does not drop at any of these sizes."
    return f"Density starts to drop after k = {', '.join(map(str, peaks))}."


def describe_write(written: WriteSummary) -> tuple[str, dict[str, list[str]]]:
    """What a write did, and who joined and who left under the words for that."""
    action = "Dry run, nothing changed: would label" if written.dry_run else "Labelled"
    rank = f", with the rank in {written.property}" if written.property else ""
    joined, left = ("Would join", "Would leave") if written.dry_run else ("Joined", "Left")
    headline = f"{action} {counted(written.members, 'node')} :{written.label}{rank}."
    return headline, {joined: written.joined, left: written.left}


def describe_size(size: Size) -> list[str]:
    """The cells under `SIZE_HEADINGS`."""
    return [
        number(size.k),
        number(size.subgraph.density, decimals=True),
        number(size.density_bound, decimals=True),
        percent(edge_share(size.subgraph)),
        size.subgraph.verdict,
    ]


def describe_seconds(seconds: dict[str, float]) -> str:
    return ", ".join(f"{stage} {value:.2f} s" for stage, value in seconds.items())
