"""Every option, declared once for the library, the command line, job files and procedures."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from .errors import InputError, suggestion

Method = Literal["auto", "portfolio", "exact", "alg1", "alg2", "alg3", "alg4", "alg5"]
Aggregate = Literal["sum", "max", "min", "count"]
Spelling = Literal["flag", "key"]
# Gives what the user calls an option, for messages.
Namer = Callable[[str], str]


@dataclass(frozen=True)
class Spelled:
    """An option's names outside Python: its flag, and its key in a procedure's configuration."""

    flag: str
    key: str = ""


def _as_tuple(value: Any) -> Any:
    return (value,) if isinstance(value, str | Integral) else value


def _as_int(value: Any) -> Any:
    """Let numpy's integers through, but not True, 2.5 or "3"."""
    return int(value) if isinstance(value, Integral) and not isinstance(value, bool) else value


Name = Annotated[str, Field(min_length=1)]
Names = Annotated[tuple[Name, ...], BeforeValidator(_as_tuple)]
Integer = Annotated[int, Field(strict=True), BeforeValidator(_as_int)]
Count = Annotated[int, Field(strict=True, gt=0), BeforeValidator(_as_int)]

# Where pydantic's words are Python's, and the reader may be writing Cypher or TOML.
_COMPLAINTS = {
    "tuple_type": "should be a list",
    "dict_type": "should be a map of names to values",
    "float_parsing": "should be a number",
    "path_type": "should be a path",
}


class Options(BaseModel):
    """A frozen group of options that reports mistakes as `InputError`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    def __init__(self, **values: Any) -> None:
        self._fill(values, str)

    @classmethod
    def names(cls, spelling: Spelling) -> dict[str, str]:
        """Each field's flag, or its configuration key."""
        return {
            name: getattr(note, spelling)
            for name, field in cls.model_fields.items()
            for note in field.metadata
            if isinstance(note, Spelled)
        }

    @classmethod
    def parse(cls, values: Mapping[str, Any], spelling: Spelling | Mapping[str, str]) -> Self:
        """Build from values by field name, with errors in the names that the user typed."""
        names = cls.names(spelling) if isinstance(spelling, str) else spelling
        options = cls.__new__(cls)
        options._fill(values, lambda name: names.get(name, name))
        return options

    def _fill(self, values: Mapping[str, Any], name: Namer) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            problems = [self._explain(problem, name) for problem in error.errors()]
        else:
            problems = list(self._conflicts(name))
        if problems:
            raise InputError(" ".join(problems))

    def _conflicts(self, name: Namer) -> Iterator[str]:
        """A sentence for each combination of valid options that makes no sense."""
        yield from ()

    @classmethod
    def _explain(cls, problem: Any, name: Namer) -> str:
        field, given = str(problem["loc"][0]), problem["input"]
        if problem["type"] == "extra_forbidden":
            return f"Unknown option {field!r}.{suggestion(field, cls.model_fields)}"
        if problem["type"] == "missing":
            return f"{name(field)} is required."
        if field == "k":
            return f"k must be a positive integer, not {given!r}."
        if problem["type"] == "string_too_short":
            return f"{name(field)} must not be empty."
        complaint = _COMPLAINTS.get(problem["type"], problem["msg"].removeprefix("Input "))
        return f"{name(field)} {complaint}, not {given!r}."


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


class Search(Options):
    """What to look for, and how hard."""

    k: Annotated[Count, Spelled("-k", "k")] = Field(description="The number of nodes in a group.")
    top: Annotated[Count, Spelled("--top", "top")] = Field(
        default=1, description="Find this many disjoint groups, best first."
    )
    include: Annotated[
        tuple[Any, ...], BeforeValidator(_as_tuple), Spelled("--include", "include")
    ] = Field(default=(), description="Nodes the first group must contain.")
    method: Annotated[Method, Spelled("--method", "method")] = Field(
        default="auto", description="How to search."
    )
    time_limit: Annotated[float | None, Spelled("--time-limit", "timeLimit")] = Field(
        default=None,
        gt=0,
        allow_inf_nan=False,
        description="Search for this many seconds in all, unless the answer is proved sooner.",
    )
    seed: Annotated[Integer, Spelled("--seed", "randomSeed")] = Field(
        default=0, description="Without a time limit, the same seed gives the same answer."
    )
    threads: Annotated[Count | None, Spelled("--threads", "concurrency")] = Field(
        default=None, description="How many cores to use. Default: all."
    )


class Write(Options):
    """Where the answer is stored."""

    label: Annotated[Name, Spelled("--write-label", "writeLabel")] = Field(
        description="The label that members get."
    )
    property: Annotated[Name | None, Spelled("--write-property", "writeProperty")] = Field(
        default=None, description="A property for the rank of each member's group."
    )
    dry_run: Annotated[bool, Spelled("--dry-run", "dryRun")] = Field(
        default=False, description="Show who would join and leave, and change nothing."
    )
