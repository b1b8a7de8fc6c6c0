"""The options of a search."""

import re
from collections.abc import Iterator
from contextlib import suppress
from numbers import Integral
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator
from pydantic_core import PydanticCustomError

from ..errors import InputError
from .base import Count, Integer, Namer, NodeNames, Options, Spelled
from .times import Length

if TYPE_CHECKING:
    from ..model.graph import Graph

Method = Literal["auto", "portfolio", "exact", "alg1", "alg2", "alg3", "alg4", "alg5"]

USUAL_SIZES = (5, 200)
# Three who share several values are a ring, where three who trade are only a triangle.
USUAL_SIZES_OF_SHARERS = (3, 200)
USUAL_TOP = 10
_MORE_THAN_ANY_GRAPH_HAS = 2**31 - 1

_RANGE = re.compile(r"\s*([0-9]{1,10})\s*\.\.\s*([0-9]{1,10})\s*")


def _is_count(value: Any) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool) and int(value) > 0


def _as_size_or_range(value: Any) -> Any:
    if isinstance(value, str) and (match := _RANGE.fullmatch(value)):
        value = int(match[1]), int(match[2])
    if isinstance(value, range) and value.step == 1:
        value = value.start, value.stop - 1
    if isinstance(value, tuple | list) and len(value) == 2 and all(map(_is_count, value)):
        return int(value[0]), int(value[1])
    if value is None or _is_count(value):
        return value and int(value)
    raise ValueError("not a size")


def is_all(top: Any) -> bool:
    return isinstance(top, str) and top.strip().lower() == "all"


def _as_top(value: Any) -> Any:
    if is_all(value):
        return "all"
    if value is None or _is_count(value):
        return value and int(value)
    raise PydanticCustomError("top", "should be greater than 0 and whole, or 'all'")


def one_size(k: Any) -> int:
    if not _is_count(k):
        hint = " For groups at their own sizes, call dense_groups." if k is None else ""
        raise InputError(f"k must be a positive integer, not {k!r}.{hint}")
    return int(k)


def size_range(sizes: Any) -> tuple[int, int]:
    with suppress(ValueError):
        if isinstance(read := _as_size_or_range(sizes), tuple):
            return read
    raise InputError(
        f"sizes must be the least and the greatest size, such as (5, 200), not {sizes!r}."
    )


class Search(Options):
    """What to look for, and how hard."""

    k: Annotated[
        int | tuple[int, int] | None, BeforeValidator(_as_size_or_range), Spelled("-k", "k")
    ] = Field(
        default=None,
        description="The number of nodes in a group. With a range such as 10..60, each group gets "
        "the size at which it stands out most. Default: 5..200, or 3..200 with --via.",
    )
    top: Annotated[
        int | Literal["all"] | None, BeforeValidator(_as_top), Spelled("--top", "top")
    ] = Field(
        default=None,
        description="How many groups, best first, or 'all' for every group that stands out. "
        "Default: 1 with one size, else 10.",
    )
    overlap: Annotated[bool, Spelled("--overlap", "overlap")] = Field(
        default=False, description="With a free size, let a node be in several groups."
    )
    bursts: Annotated[bool, Spelled("--bursts", "bursts")] = Field(
        default=False,
        description="Find groups that are dense for a short while, each with its window. "
        "Needs --time.",
    )
    window: Annotated[Length, Spelled("--window", "window")] = Field(
        default=None,
        description="Find bursts of this width, such as 1d, 6h or a number of steps. "
        "Default: each burst gets its own.",
    )
    discount_hubs: Annotated[
        bool | None, Spelled("--discount-hubs/--no-discount-hubs", "discountHubs")
    ] = Field(
        default=None,
        description="Let an edge count for less the more neighbours its ends have. "
        "Default: on with a free size or --around.",
    )
    around: Annotated[NodeNames, Spelled("--around", "around")] = Field(
        default=(), description="Find the group that these nodes belong to."
    )
    include: Annotated[NodeNames, Spelled("--include", "include")] = Field(
        default=(), description="Nodes the first group must contain."
    )
    min_surprise: Annotated[float, Spelled("--min-surprise", "minSurprise")] = Field(
        default=0.0,
        allow_inf_nan=False,
        description="With a free size, keep the groups whose surprise is above this. "
        "At 3, chance gives such a group in one graph of a thousand.",
    )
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
        default=None, description="How many processors to use. Default: all."
    )

    @model_validator(mode="before")
    @classmethod
    def _window_means_bursts(cls, values: dict[str, Any]) -> dict[str, Any]:
        return values if values.get("window") is None else {"bursts": True} | values

    @property
    def size_range(self) -> tuple[int, int] | None:
        """The least and the greatest size of a group, or None if the size is fixed.

        A burst must stand out whatever its size, so for bursts one size is a range of one.
        """
        if isinstance(self.k, int):
            return (self.k, self.k) if self.bursts else None
        return self.k or USUAL_SIZES

    @property
    def has_usual_sizes(self) -> bool:
        return self.size_range in (USUAL_SIZES, USUAL_SIZES_OF_SHARERS)

    def suited_to(self, graph: "Graph") -> Self:
        """The same search, with the default sizes of this kind of graph."""
        if self.k is not None or graph.sharing is None:
            return self
        return self.model_copy(update={"k": USUAL_SIZES_OF_SHARERS})

    @property
    def every_group(self) -> bool:
        return self.top == "all" and (self.bursts or not self.around)

    @property
    def group_count(self) -> int:
        """The most groups that the answer may have."""
        if self.around and not self.bursts:
            return 1
        if self.top == "all":
            return _MORE_THAN_ANY_GRAPH_HAS
        return self.top or (USUAL_TOP if self.size_range else 1)

    @property
    def discounted(self) -> bool:
        if self.discount_hubs is None:
            return self.size_range is not None or bool(self.around)
        return self.discount_hubs

    def _conflicts(self, name: Namer) -> Iterator[str]:
        if isinstance(self.k, tuple) and self.k[0] > self.k[1]:
            least, most = sorted(self.k)
            yield f"The range of sizes {most}..{least} runs backwards. Write {least}..{most}."
        if self.around and self.include:
            yield (
                f"The nodes of {name('around')} are always in their group, so it cannot be "
                f"combined with {name('include')}. Give them all to {name('around')}."
            )
        elif self.include and self.bursts:
            yield (
                f"{name('include')} cannot be combined with {name('bursts')}. To find the bursts "
                f"that these nodes took part in, give them to {name('around')}."
            )
        elif self.include and self.size_range:
            yield (
                f"{name('include')} needs one size. Give {name('k')} a number, or use "
                f"{name('around')} to find the group that these nodes belong to."
            )
        if self.window is not None and not self.bursts:
            yield f"{name('window')} is the width of a burst, so {name('bursts')} cannot be off."
        if self.min_surprise and not self.size_range:
            yield (
                f"{name('min_surprise')} chooses among groups at their own sizes, so it has no "
                f"effect with one size. Give {name('k')} a range, or leave it out."
            )
        if self.top == "all" and not self.size_range:
            yield (
                f"With {name('top')} set to all, the search gives every group that stands out, "
                f"each at its own size. Give {name('k')} a range, or leave it out."
            )
        if self.overlap and (self.around or not self.size_range):
            cure = "Leave one out" if self.around else f"Give {name('k')} a range, or leave it out"
            other = name("around") if self.around else "one size"
            yield (
                f"{name('overlap')} is for groups at their own sizes from all over the graph, so "
                f"it cannot be combined with {other}. {cure}."
            )
        if self.method not in ("auto", "exact") and self.include and not self.size_range:
            yield (
                f"The method {self.method!r} cannot include given nodes: the paper's algorithms "
                "have no such rule. Use 'auto' or 'exact'."
            )
        if self.method not in ("auto", "exact") and (self.size_range or self.around):
            lack = f"have no rule for {name('around')}" if self.around else "need one size"
            lack = "know nothing of time" if self.bursts else lack
            yield (
                f"The method {self.method!r} runs the paper's algorithms, which {lack}. "
                "Use 'auto' or 'exact'."
            )
