"""The options that choose the graph."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from .base import Count, Name, Namer, Names, NodeNames, Options, Spelled
from .times import Limit

DEFAULT_MAX_SHARED = 100

Aggregate = Literal["sum", "max", "min", "count"]


def _in_lower_case(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


def _as_one_key(value: Any) -> Any:
    """Convert a list of keys, or a map from label to property, to the text that --key takes.

    For example, `{"Client": "id", "Email": "address"}` becomes "Client.id,Email.address".
    """
    if isinstance(value, Mapping) and all(isinstance(one, str) for one in value.values()):
        value = [f"{_quoted(str(label))}.{_quoted(key)}" for label, key in value.items()]
    if isinstance(value, list | tuple) and all(isinstance(one, str) for one in value):
        return ",".join(value) if value else None
    return value


def _quoted(name: str) -> str:
    return name if name.isidentifier() else "`" + name.replace("`", "``") + "`"


class Projection(Options):
    """Which nodes and relationships of a database make the graph, and what its weights are.

    Pass it to `project`. The graph is undirected, with at most one edge between two nodes. All
    arguments are keywords, and one string may stand in for a sequence of strings.

    Parameters
    ----------
    labels : sequence of str, optional
        Take the nodes that have any of these labels. An entry may be an expression, such as
        "Entity&!Super". Default: all nodes.
    types : sequence of str, optional
        Take the relationships of these types that have both ends among those nodes. Default: all
        types, or none with `via`.
    via : sequence of str, optional
        Join two nodes if both have a relationship of these types to the same middle node, such as
        a phone or a transaction. A middle node is any node outside `labels`, which must be given.
        Without `weight`, an edge weighs the number of middle nodes shared. Default: none.
    max_shared : int, default 100
        With `via`, skip the middle nodes that have more members than this. It is at least 2.
    exclude : node or nodes, optional
        Nodes or middle nodes to leave out, by key or name. Default: none.
    max_degree : int, optional
        Leave out the nodes that have more neighbours than this, counted after `exclude`. Default:
        no limit.
    weight : str, optional
        The property that holds a relationship's weight or, with `via`, a middle node's. Weights
        are finite and at least 0. Default: no property is read.
    aggregate : {"sum", "max", "min", "count"}, optional
        How the weights between the same two nodes merge. "count" weighs an edge by its number of
        relationships, and needs no `weight`. Default: "sum".
    default_weight : float, optional
        The weight to use where one is missing or is not a number. Default: that is an error.
    min_weight : float, optional
        Drop the edges that weigh less than this, once parallel edges are merged. With `via` and no
        `weight`, that is the number of middle nodes that a pair must share. Default: keep all.
    time : str, optional
        The property that says when a relationship happened or, with `query`, the column. With
        `via`, a link that lacks it takes its middle node's. Default: no time is read.
    since, until : str, datetime, date, timedelta or number, optional
        Take only what happened from `since` up to, but not including, `until`. Each is a date or
        time, in UTC unless it has a zone; an age such as "30d", which counts back from each pull;
        or a step number. Default: no limit.
    time_format : str, optional
        How the times are written, if their values do not show it: "day-first", "month-first",
        "seconds", "milliseconds", "steps", or a pattern such as "%d.%m.%Y %H:%M".
    key : str, sequence of str or dict, optional
        A unique, stable property that names the nodes. It may differ by label, as in
        "Client.id,Email.address" or `{"Client": "id", "Email": "address"}`. Default: nodes go by
        their element ids.
    query : str, optional
        Your own Cypher, which returns `source`, `target` and optionally `weight`. It cannot be
        combined with `labels`, `types` or `via`. Default: none.
    params : dict, optional
        The parameters of `query`. Default: none.
    max_relationships : int, default 50_000_000
        Refuse a graph that has more relationships than this or, with `via`, more pairs.

    Raises
    ------
    InputError
        A keyword is unknown, a value is invalid, or two options conflict. Names are checked
        against the database later, by `project`.

    Examples
    --------
    >>> payments = Projection(labels=["Account"], types=["PAID"], weight="amount", key="name")
    >>> shared_devices = Projection(labels="Account", via="USED", max_shared=20)
    """

    labels: Annotated[Names, Spelled("--label", "nodeLabels")] = Field(
        default=(),
        description="Take nodes with any of these labels, or that match an expression such as "
        "'Entity&!Super'. Default: all nodes.",
    )
    types: Annotated[Names, Spelled("--type", "relationshipTypes")] = Field(
        default=(),
        description="Take relationships of these types. Default: all, or none with --via.",
    )
    via: Annotated[Names, Spelled("--via", "via")] = Field(
        default=(),
        description="Join nodes that share a middle node, such as a phone or a transaction, "
        "through relationships of these types. For a file: that share a value in these columns.",
    )
    max_shared: Annotated[Count, Spelled("--max-shared", "maxShared")] = Field(
        default=DEFAULT_MAX_SHARED, description="Skip middle nodes with more members than this."
    )
    exclude: Annotated[NodeNames, Spelled("--exclude", "exclude")] = Field(
        default=(), description="Leave out these nodes, or middle nodes, by key or name."
    )
    max_degree: Annotated[Count | None, Spelled("--max-degree", "maxDegree")] = Field(
        default=None, description="Leave out nodes with more neighbours than this."
    )
    weight: Annotated[Name | None, Spelled("--weight", "relationshipWeightProperty")] = Field(
        default=None,
        description="The weight: a property (of the middle node, with --via), a column, or a "
        "column's position from 1.",
    )
    aggregate: Annotated[
        Aggregate | None, BeforeValidator(_in_lower_case), Spelled("--aggregate", "aggregation")
    ] = Field(default=None, description="How the weights between two nodes merge. Default: sum.")
    default_weight: Annotated[float | None, Spelled("--default-weight", "defaultWeight")] = Field(
        default=None,
        ge=0,
        allow_inf_nan=False,
        description="Stands in for a missing or unreadable weight.",
    )
    min_weight: Annotated[float | None, Spelled("--min-weight", "minWeight")] = Field(
        default=None,
        ge=0,
        allow_inf_nan=False,
        description="Drop the edges that weigh less than this, once parallel edges are merged.",
    )
    time: Annotated[Name | None, Spelled("--time", "time")] = Field(
        default=None,
        description="The property or column that says when an edge happened. With --via, the "
        "link's, or else the middle node's.",
    )
    since: Annotated[Limit, Spelled("--since", "since")] = Field(
        default=None,
        description="Take what happened from this date, time or step on. An age such as 30d counts "
        "back from each run.",
    )
    until: Annotated[Limit, Spelled("--until", "until")] = Field(
        default=None, description="Take what happened before this date, time, step or age."
    )
    time_format: Annotated[Name | None, Spelled("--time-format", "timeFormat")] = Field(
        default=None,
        description="How the times are written, if their values do not show it: day-first, "
        "month-first, seconds, milliseconds, steps, or a pattern such as '%d.%m.%Y %H:%M'.",
    )
    key: Annotated[Name | None, BeforeValidator(_as_one_key), Spelled("--key", "keyProperty")] = (
        Field(
            default=None,
            description="A unique, stable property that names the nodes. It may differ by label: "
            "Client.id,Email.address.",
        )
    )
    query: Annotated[Name | None, Spelled("--query", "query")] = Field(
        default=None, description="Your own Cypher, returning source, target and optionally weight."
    )
    params: Annotated[dict[str, Any], Spelled("--param", "parameters")] = Field(
        default_factory=dict, description="Parameters of the query."
    )
    max_relationships: Annotated[Count, Spelled("--max-relationships", "maxRelationships")] = Field(
        default=50_000_000,
        description="Refuse a larger graph. A file may have 200,000,000 rows unless this is given.",
    )

    def _conflicts(self, name: Namer) -> Iterator[str]:
        if self.max_shared != DEFAULT_MAX_SHARED and not self.via:
            yield f"{name('max_shared')} has no effect without {name('via')}."
        if self.max_shared < 2:
            yield f"{name('max_shared')} must be at least 2: it takes two to share a middle node."
        if self.query and (self.labels or self.types or self.via):
            other = name("labels" if self.labels else "types" if self.types else "via")
            yield (
                f"{name('query')} chooses the nodes and relationships itself, so it cannot be "
                f"combined with {other}. Leave one of them out."
            )
        for option in ("since", "until", "time_format"):
            if getattr(self, option) is not None and self.time is None:
                yield (
                    f"{name(option)} needs {name('time')}, the property or column that says when "
                    "an edge happened."
                )
        if self.params and not self.query:
            yield f"{name('params')} has no effect without {name('query')}."
        if self.weight or self.query:
            return
        if self.aggregate not in (None, "count"):
            yield (
                f"{name('aggregate')} {self.aggregate!r} merges weights, so it needs "
                f"{name('weight')}. To weigh a pair by its number of edges, use 'count'."
            )
        if self.default_weight is not None:
            yield f"{name('default_weight')} has no effect without {name('weight')}."
