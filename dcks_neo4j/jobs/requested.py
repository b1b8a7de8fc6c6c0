"""Checks a request, and applies its options to the job that it names.

Anyone who can create a node can make a request, so a request may change only a few options.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..errors import DcksError, InputError
from ..options import Projection, Search, Write
from ..options.search import USUAL_TOP
from ..options.sizes import NOT_FOR_A_PROFILE
from ..report.outputs import Outputs
from .file import KEYS, OTHER_SPELLINGS, WRITE_KEYS, Job, find_job, largest_size

# A request that kills its worker, by exhausting memory say, must not kill every worker for ever.
MAX_ATTEMPTS = 3

# The option that each of a request's properties sets.
_OPTIONS = {
    "k": "k",
    "top": "top",
    "overlap": "overlap",
    "around": "around",
    "discountHubs": "discount_hubs",
    "discount_hubs": "discount_hubs",
    "minSurprise": "min_surprise",
    "min_surprise": "min_surprise",
    "minWeight": "min_weight",
    "min_weight": "min_weight",
    "writeGroups": "write_groups",
    "write_groups": "write_groups",
}
_SET_BY_THE_FILE = {*KEYS, *OTHER_SPELLINGS} - _OPTIONS.keys()
_ONLY_READS = (
    "The request asked another question than its job, by top, overlap, around, discount_hubs, "
    "min_surprise or min_weight, so the job's label and files were left as they are."
)


def requested_job(request: Mapping[str, Any], jobs: Mapping[str, Job]) -> Job:
    """Return the job that a request names, with the request's options applied.

    Raises an error if the request asks for something forbidden, or has been tried too often.
    """
    if "job" not in request:
        raise InputError("The request names no job. Set its job property.")
    job = find_job(jobs, request["job"])
    if forbidden := sorted(_SET_BY_THE_FILE.intersection(request)):
        raise InputError(
            "Besides top, overlap, around, discount_hubs, min_surprise, min_weight and "
            f"write_groups, a request can set only job and k, not {', '.join(forbidden)}. "
            "Everything else comes from the job file."
        )
    if request.get("attempts", 1) > MAX_ATTEMPTS:
        raise DcksError(
            f"{MAX_ATTEMPTS} workers took this request and never finished it. See their logs, "
            "and check that they have enough memory."
        )
    asked = {option: request[name] for name, option in _OPTIONS.items() if name in request}
    return _changed(job, asked) if asked else job


def _changed(job: Job, asked: dict[str, Any]) -> Job:
    for option in ("k", *NOT_FOR_A_PROFILE):
        if job.sizes and option in asked:
            raise InputError(f"Job {job.name!r} is a profile, so it takes no {option}.")
    projection, write = job.projection, job.write
    if "write_groups" in asked:
        write = _with_group_nodes(job, asked.pop("write_groups"))
    if "min_weight" in asked:
        given = projection.model_dump(exclude_unset=True)
        projection = Projection(**given | {"min_weight": asked.pop("min_weight")})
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
    # A request that asks a different question writes nothing. Otherwise a search around one node
    # would replace the groups that the job's label holds.
    changed = replace(job, search=search, projection=projection, write=write)
    same_top = "top" not in asked or search.group_count == job.search.group_count
    if (same_top and _same_question(changed, job)) or not (job.write or job.outputs.paths):
        return changed
    return replace(changed, write=None, outputs=Outputs(), notes=(_ONLY_READS,))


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


def _same_question(requested: Job, job: Job) -> bool:
    search, usual = requested.search, job.search
    return (
        (search.around, search.discounted) == (usual.around, usual.discounted)
        and (search.every_group, search.overlap) == (usual.every_group, usual.overlap)
        and (search.size_range is None or search.min_surprise == usual.min_surprise)
        and requested.projection.min_weight == job.projection.min_weight
    )


def _search(usual: Search, asked: dict[str, Any]) -> Search:
    # Drop the job's options that cannot go with what the request asks for.
    values = dict(usual)
    if isinstance(asked.get("k"), int):
        values.update(min_surprise=0.0, overlap=False, top=1 if usual.top == "all" else usual.top)
    if asked.get("around"):
        values.update(include=(), top=None, overlap=False)
    search = Search(**values | asked)
    if search.around or (search.size_range is None) == (usual.size_range is None):
        return search
    # The request switched between one size and a range, which have different defaults for
    # `discount_hubs` and `top`. Keep the job's values, so that changing k does not turn a search
    # for rings into one for hubs, nor one group into ten.
    kept: dict[str, Any] = {"discount_hubs": usual.discounted, "top": values["top"] or 1}
    return Search(**values | kept | asked)
