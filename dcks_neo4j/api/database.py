"""The public functions that use a database. The driver is slow to import, so each does that."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from ..errors import InputError
from ..model.graph import Graph
from ..model.question import Question
from ..model.subgraph import Groups, NoGroups, Subgraph, graph_of, is_complete, search_of
from ..model.write_summary import WriteSummary
from ..options import Projection, Write
from ..options.spelling import in_python_names, log_notes, reworded

if TYPE_CHECKING:
    import neo4j

    from ..database.runner import Runner

_EVERYTHING = Projection()


@in_python_names
def project(
    driver: "neo4j.Driver",
    projection: Projection = _EVERYTHING,
    *,
    start_from: str | None = None,
    database: str | None = None,
) -> Graph:
    """Read a graph from Neo4j into memory. The database is not changed.

    Parameters
    ----------
    driver : neo4j.Driver
        An open driver. It is left open.
    projection : Projection, optional
        Which nodes, relationships and weights to read. Default: all nodes and relationships,
        unweighted.
    start_from : str, optional
        A label that `write_back` writes. Searches of the graph start from the groups that it holds,
        if any, and keep them unless they find better ones.
    database : str, optional
        The database's name. Default: the user's home database.

    Returns
    -------
    Graph
        Pass it to a search, or call its `to_igraph`. Its nodes go by the values of
        `projection.key`, or by their element ids if there is no key.

    Raises
    ------
    InputError
        The projection is empty or too large, or has a bad name, key or weight.
    DatabaseError
        The database was unreachable, or refused the work.
    """
    from ..database.bolt import BoltTransactions
    from ..database.members import connect
    from ..database.pull.projection import pull
    from ..database.write import writing

    if not isinstance(projection, Projection):
        raise InputError("projection must be a Projection, such as Projection(labels=['Person']).")
    if start_from is not None:
        Write.parse({"label": start_from}, {"label": "start_from"})

    def read(runner: "Runner") -> Graph:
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
    groups: str | None = None,
    stable: bool = False,
    dry_run: bool = False,
    database: str | None = None,
) -> WriteSummary:
    """Give a label to the members of some groups, in one transaction.

    The members of the last write of that label lose it, unless they are still in a group. A
    `DcksResult` node records what was written, so that `clear` can undo it.

    Parameters
    ----------
    driver : neo4j.Driver
        An open driver. It is left open.
    subgraph : Subgraph or iterable of Subgraph
        One group, or several in rank order, found in a graph that `project` returned. If
        `dense_groups` found none, its empty result takes the label from all members.
    label : str
        The label to give. No node may carry it that did not get it from this function.
    property : str, optional
        A property in which to store the rank of each member's group, from 1. A member of several
        groups gets that of the best.
    groups : str, optional
        A label for group nodes. Each group is also stored as a node that holds its figures, and its
        members get an `IN_GROUP` relationship to it. A group keeps its node from one write to the
        next, with whatever you put on it. Groups that overlap need this.
    stable : bool, default False
        Store a lasting number in place of the rank: a group keeps the number of the stored group
        that it overlaps. To keep the members too, give `project` the label as `start_from`.
    dry_run : bool, default False
        Report who would join and leave, and change nothing.
    database : str, optional
        The database's name. Default: the one that the graph was read from.

    Returns
    -------
    WriteSummary
        How many members there are, who joined and who left.

    Raises
    ------
    InputError
        Nodes already carry a label or the property, and this package did not write it. Or the
        groups overlap, and `groups` is not given.
    NoSubgraphError
        The time limit cut the search short, and it found no group, or not all of those that the
        label holds. Nothing is written.
    DatabaseError
        The members changed after `project`, or the database was unreachable or refused the work.
        The label is never left half written.
    """
    from ..database.bolt import BoltTransactions
    from ..database.write import writing

    subgraphs = list(subgraph) if isinstance(subgraph, Iterable) else [subgraph]
    options = Write(label=label, property=property, groups=groups, stable=stable, dry_run=dry_run)
    graph, search = _origin(subgraph if isinstance(subgraph, NoGroups) else subgraphs)
    transactions = BoltTransactions(driver, database or writing.database_nodes(graph).database)
    transact = transactions.read if dry_run else transactions.write
    complete = subgraph.complete if isinstance(subgraph, Groups) else is_complete(subgraphs)
    summary = transact(
        lambda runner: writing.write(runner, subgraphs, options, search, graph, complete=complete)
    )
    log_notes(summary.notes)
    return replace(summary, notes=[reworded(note, "python") for note in summary.notes])


@in_python_names
def clear(driver: "neo4j.Driver", label: str, *, database: str | None = None) -> int:
    """Undo `write_back`: remove the label, the ranks, the group nodes and the result node.

    Parameters
    ----------
    driver : neo4j.Driver
        An open driver. It is left open.
    label : str
        The label that was written.
    database : str, optional
        The database's name. Default: the user's home database.

    Returns
    -------
    int
        How many nodes lost the label.

    Raises
    ------
    InputError
        Nodes carry the label, and this package did not write it. Or data of your own is on a group
        node or its links: the message says which, and nothing is removed.
    DatabaseError
        The database was unreachable, or refused the work.
    """
    from ..database.bolt import BoltTransactions
    from ..database.write import writing

    return BoltTransactions(driver, database).write(lambda runner: writing.clear(runner, label))


def _origin(subgraphs: list[Subgraph]) -> tuple[Graph, Question | None]:
    """The graph that was searched, and the search if one found all the groups."""
    from ..database.members import nodes_of

    if isinstance(subgraphs, NoGroups) and not subgraphs:
        return subgraphs.graph, subgraphs.search
    nodes_of(subgraphs)
    search, *others = map(search_of, subgraphs)
    return graph_of(subgraphs[0]), search if all(other is search for other in others) else None
