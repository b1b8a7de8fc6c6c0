"""Reads a job file, and finds all its mistakes before anything runs."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..errors import InputError, suggestion
from ..options import Count, Name, Namer, Options, Projection, Search, SparkOptions, Write
from ..options.sizes import NOT_FOR_A_PROFILE, parse_sizes
from ..options.spark import check_for_spark
from ..options.spelling import reworded
from ..report.outputs import Outputs
from .schedule import Schedule
from .tables import job_tables

WRITE_KEYS = {field: field for field in Write.model_fields} | {
    "label": "write_label",
    "property": "write_property",
    "groups": "write_groups",
}
_NOT_IN_A_PROFILE = ("k", *NOT_FOR_A_PROFILE, "max_k", "spark", *WRITE_KEYS.values())


class Triggers(Options):
    """When a worker runs a job, and what a request may ask of it."""

    schedule: Name | None = None
    timezone: Name | None = None
    max_k: Count | None = None

    def _conflicts(self, name: Namer) -> Iterator[str]:
        if self.timezone and not self.schedule:
            yield "timezone has no effect without schedule."


KEYS = (
    *Projection.model_fields,
    *Search.model_fields,
    *SparkOptions.model_fields,
    *WRITE_KEYS.values(),
    *Outputs.model_fields,
    *Triggers.model_fields,
    "profile",
)
# Maps an option's flag or procedure key to its key in a job file, for "Did you mean" hints.
OTHER_SPELLINGS = {
    other.lstrip("-"): WRITE_KEYS[field] if model is Write else field
    for model in (Projection, Search, Write)
    for names in (model.names("flag"), model.names("key"))
    for field, spellings in names.items()
    for other in spellings.split("/")
} | {"cron": "schedule"}


@dataclass(frozen=True)
class Job:
    name: str
    projection: Projection
    search: Search
    write: Write | None
    outputs: Outputs
    # The sizes of a profile; None for a search.
    sizes: list[int] | None
    schedule: Schedule | None
    # The largest group that a request may ask for.
    max_k: int
    # Notes for the result, such as how a request changed the job.
    notes: tuple[str, ...] = ()
    # The Spark master, if the search runs there.
    spark: str | None = None


def largest_size(search: Search) -> int:
    return search.k if isinstance(search.k, int) else max(search.size_range or ())


def load_jobs(path: Path, names: Sequence[str] = ()) -> dict[str, Job]:
    """The named jobs, or all of them. A mistake in any job of the file is an error."""
    jobs, problems = {}, []
    for name, table in job_tables(path).items():
        try:
            jobs[name] = _job(name, table, path.parent)
            if not names or name in names:
                jobs[name].outputs.check(path)
        except InputError as error:
            problems.append(f"\n  job {name!r}: {reworded(str(error), 'job')}")
    if problems:
        raise InputError(f"{path} has mistakes, so nothing was run:{''.join(problems)}")
    return {name: _warned_of_rivals(find_job(jobs, name), jobs) for name in names or jobs}


def _warned_of_rivals(job: Job, jobs: Mapping[str, Job]) -> Job:
    """Jobs may share a label, but each then retires the numbers that the other gave."""
    writes = {one.name: one.write for one in jobs.values() if one.write and not one.write.dry_run}
    own = writes.pop(job.name, None)
    notes = [
        f"Job {name!r} also writes the label {own.label!r}, so each run retires the numbers of the "
        "groups that only the other job finds. Give each job its own write_label."
        for name, other in writes.items()
        if own
        and other.label == own.label
        and any(one.stable or one.groups for one in (own, other))
    ]
    return replace(job, notes=tuple(notes))


def find_job(jobs: Mapping[str, Job], name: Any) -> Job:
    if isinstance(name, str) and name in jobs:
        return jobs[name]
    hint = suggestion(str(name), jobs) or f" The jobs are {', '.join(map(repr, jobs))}."
    raise InputError(f"The job file has no job {name!r}.{hint}")


def _job(name: str, table: dict[str, Any], folder: Path) -> Job:
    problems = [_unknown(key) for key in table if key not in KEYS]

    def checked(build: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return build(table, *arguments)
        except InputError as error:
            problems.append(str(error))
            return None

    projection = checked(_projection)
    search, sizes = checked(_search), checked(_sizes)
    write, outputs = checked(_write, search), checked(_outputs, folder)
    schedule, max_k = checked(_triggers, search) or (None, None)
    spark = checked(_spark, projection, search)
    if problems:
        raise InputError(" ".join(problems))
    max_k = max_k or largest_size(search)
    return Job(name, projection, search, write, outputs, sizes, schedule, max_k, spark=spark)


def _unknown(key: str) -> str:
    return f"Unknown key {key!r}.{suggestion(OTHER_SPELLINGS.get(key, key), KEYS)}"


def _values(table: dict[str, Any], model: type[Options]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if key in model.model_fields}


def _projection(table: dict[str, Any]) -> Projection:
    return Projection(**_values(table, Projection))


def _search(table: dict[str, Any]) -> Search:
    unused_k: dict[str, Any] = {"k": 1} if "profile" in table else {}
    return Search(**unused_k | _values(table, Search))


def _spark(
    table: dict[str, Any], projection: Projection | None, search: Search | None
) -> str | None:
    master = SparkOptions(**_values(table, SparkOptions)).spark
    if master and projection and search:
        check_for_spark(projection, search)
    return master


def _sizes(table: dict[str, Any]) -> list[int] | None:
    if "profile" not in table:
        return None
    if misplaced := [key for key in _NOT_IN_A_PROFILE if key in table]:
        raise InputError(f"profile cannot be combined with {', '.join(misplaced)}.")
    return parse_sizes(table["profile"])


def _write(table: dict[str, Any], search: Search | None) -> Write | None:
    values = {field: table[key] for field, key in WRITE_KEYS.items() if key in table}
    if not values:
        return None
    write = Write.parse(values, WRITE_KEYS)
    write.check_overlap(bool(search and search.overlap))
    return write


def _outputs(table: dict[str, Any], folder: Path) -> Outputs:
    given = Outputs(**_values(table, Outputs))
    return Outputs(**{key: folder / os.path.expanduser(path) for key, path in given if path})


def _triggers(table: dict[str, Any], search: Search | None) -> tuple[Schedule | None, int | None]:
    triggers = Triggers(**_values(table, Triggers))
    if search and search.k and triggers.max_k and triggers.max_k < largest_size(search):
        raise InputError(f"max_k is {triggers.max_k}, which is less than k. Raise it.")
    if triggers.schedule is None:
        return None, triggers.max_k
    return Schedule(triggers.schedule, triggers.timezone or "UTC"), triggers.max_k
