"""Reads a folder of Parquet or CSV files on the executors."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..options import FileOptions, Projection
from ..sources.files.reader import refuse_key, refuse_sheet
from ..sources.files.splits import split_folder
from ..sources.python import frames
from ..sources.tables.plan import Plan
from ..sources.tables.reading import Reading, Split
from .cluster import Cluster, transformed
from .frames import frame_batches, sample_of
from .holding import HeldGraph
from .named_rows import NamedBatch, named_batches
from .tables import hold_table

_TASKS_A_PROCESSOR = 4
# A path has lost one of the two slashes.
_URI = re.compile(r"([a-z][a-z0-9+.-]+):/(.*)")


def hold_folder(
    cluster: Cluster, path: Path, options: FileOptions, projection: Projection
) -> HeldGraph:
    """Read files that every executor finds at that path, or Parquet at a URI that Spark knows."""
    reading = Reading(options, projection)
    try:
        refuse_key(reading)
        refuse_sheet(reading)
        if uri := _URI.fullmatch(path.as_posix()):
            address = f"{uri[1]}://{'/' * (uri[1] == 'file')}{uri[2]}"
            frame = cluster.run("opening the Parquet", partial(_parquet_at, cluster, address))
            plan = frames.plan_for(sample_of(cluster, frame), reading)
            batches = frame_batches(frame, plan, reading, None)
        else:
            plan, splits = split_folder(path.absolute(), reading)
            tasks = min(len(splits), _TASKS_A_PROCESSOR * cluster.tasks_at_once)
            read = partial(_read_splits, plan, reading)
            batches = transformed(cluster.context.parallelize(splits, tasks), read)
        return hold_table(cluster, batches, plan, reading, None)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _parquet_at(cluster: Cluster, address: str) -> Any:
    from pyspark.sql import SparkSession

    return SparkSession(cluster.context).read.parquet(address)


def _read_splits(plan: Plan, reading: Reading, splits: Iterator[Split]) -> Iterator[NamedBatch]:
    for split in splits:
        with split(reading) as table:
            yield from named_batches(table, plan, reading)
