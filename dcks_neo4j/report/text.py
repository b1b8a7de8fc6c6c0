"""Words and numbers as every report spells them."""

import re

from ..findings import Findings
from ..graph import Graph
from ..result import Subgraph

# Control characters, those that reverse the direction of text, and halves of characters.
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")

_ALGORITHMS = {
    "alg1": "peeling",
    "alg2": "densest subgraph",
    "alg3": "highest degrees",
    "alg4": "walks of length two",
    "alg5": "heaviest stars",
}


def printable(text: str, *, keep_lines: bool = False) -> str:
    """Spell out the characters that would act on a terminal, or hide the text around them."""
    if keep_lines:
        return "\n".join(map(printable, text.split("\n")))
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def number(value: float, *, decimals: bool = False) -> str:
    """A whole number in full; any other to two decimals, or to four digits if it is small."""
    if value >= 1e15:
        return f"{value:.6g}"
    if value == int(value) and not decimals:
        return f"{int(value):,}"
    return f"{value:,.2f}" if value >= 1 else f"{value:.4g}"


def percent(share: float) -> str:
    """Only all is 100%, and only none is 0%."""
    if 0 < share < 0.001:
        return "<0.1%"
    return f"{min(share, 0.999):.1%}" if share < 1 else "100%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def name_of(findings: Findings, index: int) -> str:
    if index in findings.names:
        return str(findings.names[index])
    return str(findings.graph.nodes.identities([index])[0])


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
    return f"The paper guarantees a ratio of {number(subgraph.guarantee)} or better."


def describe_drops(peaks: list[int]) -> str:
    if not peaks:
        return "Density does not drop at any of these sizes."
    return f"Density starts to drop after k = {', '.join(map(str, peaks))}."


def describe_seconds(seconds: dict[str, float]) -> str:
    return ", ".join(f"{stage} {value:.2f} s" for stage, value in seconds.items())
