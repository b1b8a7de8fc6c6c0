"""The options that choose the graph."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field

from .base import Count, Name, Namer, Names, Options, Spelled

Aggregate = Literal["sum", "max", "min", "count"]


class Projection(Options):
    """Which nodes and relationships make the graph, and what its weights are."""

    labels: Annotated[Names, Spelled("--label", "nodeLabels")] = Field(
        default=(), description="Take nodes with any of these labels. Default: all nodes."
    )
    types: Annotated[Names, Spelled("--type", "relationshipTypes")] = Field(
        default=(), description="Take relationships of any of these types. Default: all types."
    )
    weight: Annotated[Name | None, Spelled("--weight", "relationshipWeightProperty")] = Field(
        default=None, description="The weight: a property, a column, or a column's position from 1."
    )
    aggregate: Annotated[Aggregate | None, Spelled("--aggregate", "aggregation")] = Field(
        default=None, description="How the weights between two nodes merge. Default: sum."
    )
    default_weight: Annotated[float | None, Spelled("--default-weight", "defaultWeight")] = Field(
        default=None,
        ge=0,
        allow_inf_nan=False,
        description="Stands in for a missing or unreadable weight.",
    )
    key: Annotated[Name | None, Spelled("--key", "keyProperty")] = Field(
        default=None, description="A unique, stable property that names the nodes."
    )
    query: Annotated[Name | None, Spelled("--query", "query")] = Field(
        default=None, description="Your own Cypher, returning source, target and optionally weight."
    )
    params: Annotated[dict[str, Any], Spelled("--param", "parameters")] = Field(
        default_factory=dict, description="Parameters of the query."
    )
    max_relationships: Annotated[Count, Spelled("--max-relationships", "maxRelationships")] = Field(
        default=50_000_000, description="Refuse a projection larger than this."
    )

    def _conflicts(self, name: Namer) -> Iterator[str]:
        if self.query and (self.labels or self.types):
            other = name("labels" if self.labels else "types")
            yield (
                f"{name('query')} chooses the nodes and relationships itself, so it cannot be "
                f"combined with {other}. Leave one of them out."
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
