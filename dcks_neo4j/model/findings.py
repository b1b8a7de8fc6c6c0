"""Everything one run produced: what the pipeline returns and the reports show."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from .description import Description, describe_in_memory
from .graph import Graph
from .plausibility import why_implausible
from .question import Question
from .subgraph import Subgraph, burst_of, count_ungrouped, graph_of, is_complete, search_of
from .write_summary import WriteSummary


@dataclass(frozen=True)
class Findings:
    """The groups of one search in rank order or, for a profile, one group for each size.

    `subgraphs` may be empty if the search had a range of sizes and no group stood out.
    """

    graph: Graph
    subgraphs: list[Subgraph]
    description: Description
    seconds: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    written: WriteSummary | None = None
    search: Question | None = None
    # The labels that the projection asked for.
    asked_labels: tuple[str, ...] = ()
    # False if the time limit cut the search short, so that groups or sizes may be missing.
    complete: bool = True

    def __post_init__(self) -> None:
        """Put first the note that says that the graph is implausible."""
        if fault := self.implausible:
            self.notes.sort(key=lambda note: not note.startswith(fault))

    @classmethod
    def of(cls, subgraphs: Sequence[Subgraph]) -> "Findings":
        """Build findings from groups that a Python caller holds. There must be at least one."""
        graph, search = graph_of(subgraphs[0]), search_of(subgraphs[0])
        description, complete = describe_in_memory(subgraphs), is_complete(subgraphs)
        return cls(graph, list(subgraphs), description, search=search, complete=complete)

    @property
    def names(self) -> dict[int, str]:
        """What to call each member, by its index in the graph."""
        return self.description.names

    @property
    def of_bursts(self) -> bool:
        """Whether bursts were asked for, or are among the groups."""
        return bool(self.search and self.search.bursts) or any(map(burst_of, self.subgraphs))

    @property
    def implausible(self) -> str | None:
        """Why the graph can hold no group, in a few words. None for any ordinary graph."""
        return why_implausible(self.graph, bursts=self.of_bursts)

    @property
    def ungrouped(self) -> int:
        """How many nodes are in no group."""
        return count_ungrouped(self.graph, self.subgraphs)

    @property
    def size_range(self) -> tuple[int, int] | None:
        """The least and the greatest size that a group could take, or None if k was fixed."""
        return self.search.size_range if self.search else None
