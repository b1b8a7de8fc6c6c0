"""The option that moves a search to Spark, and the options that cannot go with it."""

import re
from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from ..errors import InputError
from .base import Name, Namer, Options, Spelled
from .projection import Projection
from .search import Search

LARGEST_K = 2_000  # the driver holds the edges among twice as many nodes
NO_CONNECT = (
    "Spark Connect is not supported, since it has neither RDDs nor broadcast variables. Use a "
    "classic Spark session, whose driver runs in this program."
)
_MASTER = re.compile(r"local(\[[\d*, ]+\])?|local-cluster\[[\d, ]+\]|yarn|(spark|k8s)://\S+")


class SparkOptions(Options):
    spark: Annotated[Name | None, Spelled("--spark")] = Field(
        default=None,
        description="Search on this Spark master, such as spark://host:7077, yarn or 'local[*]'. "
        "For graphs that do not fit in memory.",
    )

    def _conflicts(self, name: Namer) -> Iterator[str]:
        if self.spark and self.spark.startswith("sc://"):
            yield NO_CONNECT
        elif self.spark and not _MASTER.fullmatch(self.spark):
            yield (
                f"{name('spark')} takes a Spark master, such as spark://host:7077, k8s://host:443, "
                f"yarn or local[*], not {self.spark!r}."
            )


def check_for_spark(projection: Projection, search: Search) -> None:
    """Refuse by name each option that needs more than passes over the rows can give."""
    is_free = search.size_range is not None
    conflicts = {
        "--via": projection.via,
        "--query": projection.query,
        "--time": projection.time,
        "--bursts": search.bursts,
        "--around": search.around,
        "--include": search.include,
        "--time-limit": search.time_limit,
        f"--method {search.method}": search.method != "auto",
        "--no-discount-hubs with a free size": is_free and not search.discounted,
        "--discount-hubs with one size": not is_free and search.discount_hubs,
        "--top above 1 with one size": not is_free and search.group_count > 1,
        f"-k above {LARGEST_K:,}": isinstance(search.k, int) and search.k > LARGEST_K,
    }
    if refused := [option for option, is_given in conflicts.items() if is_given]:
        raise InputError(
            f"A search on Spark cannot take {', '.join(refused)}. It finds the groups that stand "
            "out, or the one heaviest group of a size. Leave that out, or narrow the graph and "
            "search it in memory."
        )
