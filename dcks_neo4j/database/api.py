"""The library's way into a database: `project`, `write_back` and `clear`."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..errors import InputError
from ..graph import Graph
from ..options import Projection, Search, Write
from ..result import NoGroups, Subgraph, graph_of, search_of
from ..spelling import in_python_names, log_notes
from .bolt import BoltTransactions
from .members import connect, nodes_of
from .pull.projection import pull
from .runner import Runner
from .write import writing
from .write.summary import WriteSummary

if TYPE_CHECKING:
    import neo4j

_EVERYTHING = Projection()


@in_python_names
def project(
    driver: "neo4j.Driver",
    projection: Projection = _EVERYTHING,
    *,
    start_from: str | None = None,
    database: str | None = None,
) -> Graph:
    """Read a graph from Neo4j, for `densest_subgraph` to search.

    A subgraph's `nodes` are then the values of `projection.key`, or element ids without a key.

    Args:
        projection: What to read. Default: all nodes and relationships, unweighted.
        start_from: A label that `write_back` writes. Searches of the graph start from the groups
            that it holds, if any, and keep them unless they find better ones.
        database: Default: the user's home database.

    Raises:
        InputError: The projection is empty or too large, or has a bad name, key or weight.
        DatabaseError: The database was unreachable or refused.
    """
    if not isinstance(projection, Projection):
        raise InputError("projection must be a Projection, such as Projection(labels=['Person']).")
    if start_from is not None:
        Write.parse({"label": start_from}, {"label": "start_from"})

    def read(runner: Runner) -> Graph:
        graph = pull(runner, projection)
        if start_from is None:
            return graph
        return writing.with_stored_groups(runner, graph, start_from)

    transactions = BoltTransactions(driver, database)
    graph = connect(transactions.read(read), transactions)
    log_notes(graph.notes)
    return graph


@in_python_names
def write_back(
    driver: "neo4j.Driver",
    subgraph: Subgraph | Iterable[Subgraph],
    label: str,
    *,
    property: str | None = None,
    stable: bool = False,
    dry_run: bool = False,
    database: str | None = None,
) -> WriteSummary:
    """Give `label` to the members and take it from those of the last write, in one transaction.

    Args:
        subgraph: One group, or disjoint groups in rank order, found in what `project` returned.
            If `dense_groups` found none, its empty result takes the label from all members.
        property: Where to store the rank of each member's group, from 1.
        stable: Store a lasting number in place of the rank: a group keeps that of the stored group
            that it overlaps. To keep the members too, give `project` the label as `start_from`.
        dry_run: Only report who would join and leave.
        database: Default: the database that the graph was read from.

    Raises:
        InputError: Nodes already carry the label or the property, and dcks did not write it.
        DatabaseError: The members changed after `project`, or the database was unreachable or
            refused. The label is never left half written.
    """
    subgraphs = list(subgraph) if isinstance(subgraph, Iterable) else [subgraph]
    options = Write(label=label, property=property, stable=stable, dry_run=dry_run)
    graph, search = _origin(subgraph if isinstance(subgraph, NoGroups) else subgraphs)
    transactions = BoltTransactions(driver, database or writing.database_nodes(graph).database)
    transact = transactions.read if dry_run else transactions.write
    return transact(lambda runner: writing.write(runner, subgraphs, options, search, graph))


@in_python_names
def clear(driver: "neo4j.Driver", label: str, *, database: str | None = None) -> int:
    """Undo `write_back`: remove the label, the ranks and the result node, and nothing else.

    Returns:
        How many nodes lost the label.

    Raises:
        InputError: Nodes carry the label, and dcks did not write it.
        DatabaseError: The database was unreachable or refused.
    """
    return BoltTransactions(driver, database).write(lambda runner: writing.clear(runner, label))


def _origin(subgraphs: list[Subgraph]) -> tuple[Graph, Search | None]:
    """The graph that was searched, and the search if one found all the groups."""
    if isinstance(subgraphs, NoGroups) and not subgraphs:
        return subgraphs.graph, subgraphs.search
    nodes_of(subgraphs)
    search, *others = map(search_of, subgraphs)
    return graph_of(subgraphs[0]), search if all(other is search for other in others) else None
