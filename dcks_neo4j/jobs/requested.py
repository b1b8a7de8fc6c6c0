"""Applies a request's options to the job that it names."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import DcksError, InputError
from ..options import Projection, Search, Write
from ..options.search import USUAL_SIZES_OF_SHARERS, USUAL_TOP
from ..options.sizes import NOT_FOR_A_PROFILE
from ..options.times import read_length, read_limit
from ..report.outputs import Outputs
from .file import WRITE_KEYS, Job, find_job, largest_size
from .request_options import asked_options

# A request that kills its worker, by exhausting memory say, must not kill every worker for ever.
MAX_ATTEMPTS = 3


def requested_job(request: Mapping[str, Any], jobs: Mapping[str, Job]) -> Job:
    """Return the job that a request names, with the request's options applied.

    Raises an error if the request asks for something forbidden, or has been tried too often.
    """
    if "job" not in request:
        raise InputError("The request names no job. Set its job property.")
    job = find_job(jobs, request["job"])
    asked, notes = asked_options(request, job)
    if request.get("attempts", 1) > MAX_ATTEMPTS:
        raise DcksError(
            f"{MAX_ATTEMPTS} workers took this request and never finished it. See their logs, "
            "and check that they have enough memory."
        )
    changed = _changed(job, asked) if asked else job
    return replace(changed, notes=(*changed.notes, *notes))


def _changed(job: Job, asked: dict[str, Any]) -> Job:
    for option in ("k", *NOT_FOR_A_PROFILE):
        if job.sizes and option in asked:
            raise InputError(f"Job {job.name!r} is a profile, so it takes no {option}.")
    projection, write = job.projection, job.write
    if "write_groups" in asked:
        write = _with_group_nodes(job, asked.pop("write_groups"))
    if of_graph := {name: asked.pop(name) for name in asked.keys() & Projection.model_fields}:
        projection = Projection(**projection.model_dump(exclude_unset=True) | of_graph)
    search = _search(job.search, asked)
    if "k" in asked and largest_size(search) > job.max_k:
        raise InputError(
            f"k = {asked['k']} is over the limit of {job.max_k} for job {job.name!r}. Ask "
            "for less, or raise max_k in the job file."
        )
    # Each group of one size takes a search of its own.
    most = USUAL_TOP if job.search.every_group else max(USUAL_TOP, job.search.group_count)
    if not search.size_range and search.group_count > most:
        raise InputError(
            f"top = {search.top} is over the limit of {most} groups of one size for job "
            f"{job.name!r}. Ask for fewer, or give k a range."
        )
    # A request that asks another question writes nothing. Otherwise its answer would replace the
    # groups that the job's label holds, and retire their numbers.
    changed = replace(job, search=search, projection=projection, write=write)
    usual = _question(job)
    differing = [name for name, value in _question(changed).items() if value != usual[name]]
    if not differing or not (job.write or job.outputs.paths):
        return changed
    note = (
        f"The request asked another question than its job, by {', '.join(differing)}, so the "
        "job's label and files were left as they are."
    )
    return replace(changed, write=None, outputs=Outputs(), notes=(*job.notes, note))


def _with_group_nodes(job: Job, label: Any) -> Write:
    if job.write is None:
        raise InputError(
            f"Job {job.name!r} has no write_label, so a request cannot add write_groups. Give it "
            "one in the job file."
        )
    if job.write.groups not in (None, label):
        raise InputError(
            f"The group nodes of job {job.name!r} have the label {job.write.groups!r}, and a "
            "request cannot change it. Leave write_groups out."
        )
    return Write.parse(dict(job.write) | {"groups": label}, WRITE_KEYS)


def _question(job: Job) -> dict[str, Any]:
    """Every option of the graph and the search, with one spelling for each meaning."""
    projection, search = job.projection, job.search
    by_sharers = projection.via and search.k is None
    return {
        **dict(projection),
        **dict(search),
        "k": USUAL_SIZES_OF_SHARERS if by_sharers else search.size_range or search.k,
        "top": search.group_count,
        "discount_hubs": search.discounted,
        "since": projection.since and read_limit(projection.since),
        "until": projection.until and read_limit(projection.until),
        "window": search.window and read_length(search.window),
    }


def _search(usual: Search, asked: dict[str, Any]) -> Search:
    # Drop the job's options that cannot go with what the request asks for.
    values = dict(usual)
    bursts = asked.get("bursts", usual.bursts or "window" in asked)
    values.update({"bursts": True, "include": ()} if bursts else {"window": None})
    if isinstance(asked.get("k", usual.k), int) and not bursts:
        values.update(min_surprise=0.0, overlap=False, top=1 if usual.top == "all" else usual.top)
    if asked.get("around"):
        values.update(include=(), top=usual.top if bursts else None, overlap=False)
    search = Search(**values | asked)
    if search.around or (search.size_range is None) == (usual.size_range is None):
        return search
    # The request switched between one size and a range, which have different defaults for
    # `discount_hubs` and `top`. Keep the job's values, so that changing k does not turn a search
    # for rings into one for hubs, nor one group into ten.
    kept: dict[str, Any] = {"discount_hubs": usual.discounted, "top": values["top"] or 1}
    return Search(**values | kept | asked)
