"""Everything one run produced: what the pipeline returns and the reports show."""

from dataclasses import dataclass, field

from .graph import Graph
from .result import Subgraph


@dataclass(frozen=True)
class WriteSummary:
    """What a write changed, or on a dry run would change. Nodes are given by name."""

    label: str
    property: str | None
    members: int
    joined: list[str]
    left: list[str]
    dry_run: bool = False


@dataclass(frozen=True)
class Findings:
    """The groups of one search in rank order or, for a profile, one group for each size."""

    graph: Graph
    subgraphs: list[Subgraph]
    # What to call each member, by its index in the graph.
    names: dict[int, str]
    seconds: dict[str, float]
    notes: list[str] = field(default_factory=list)
    written: WriteSummary | None = None
    # For each group, Cypher that opens it in Neo4j Browser. Empty for a file.
    browser_queries: list[str] = field(default_factory=list)
