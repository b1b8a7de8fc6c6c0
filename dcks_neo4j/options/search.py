"""The options of a search."""

from typing import Annotated, Literal

from pydantic import Field

from .base import Count, Integer, NodeNames, Options, Spelled

Method = Literal["auto", "portfolio", "exact", "alg1", "alg2", "alg3", "alg4", "alg5"]


class Search(Options):
    """What to look for, and how hard."""

    k: Annotated[Count, Spelled("-k", "k")] = Field(description="The number of nodes in a group.")
    top: Annotated[Count, Spelled("--top", "top")] = Field(
        default=1, description="Find this many disjoint groups, best first."
    )
    include: Annotated[NodeNames, Spelled("--include", "include")] = Field(
        default=(), description="Nodes the first group must contain."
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
        default=None, description="How many cores to use. Default: all."
    )
