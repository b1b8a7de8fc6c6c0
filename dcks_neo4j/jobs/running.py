"""Runs a job, and logs how it went."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass, replace
from threading import Event
from typing import Any

from .. import pipeline
from ..database.bolt import Connection, Database
from ..database.runner import Transactions
from ..errors import DcksError
from ..model.findings import Findings
from ..model.write_summary import Status
from ..options.spelling import reworded
from ..report.data import as_dict, profile_as_dict
from .events import about, emit
from .file import Job
from .lease import Lease

GROUP_CHANGES: tuple[Status, ...] = ("new", "changed", "gone")


@dataclass(frozen=True)
class Outcome:
    """Either findings with their JSON form, or an error."""

    findings: Findings | None = None
    result: dict[str, Any] | None = None
    error: DcksError | None = None
    is_profile: bool = False


def run_jobs(transactions: Transactions, jobs: Iterable[Job]) -> int:
    """Run every job in turn. Returns the exit code of the first that failed, or 0."""
    errors = {job.name: run_job(transactions, job).error for job in jobs}
    failed = {name: error.exit_code for name, error in errors.items() if error}
    emit(
        "run_finished",
        logging.ERROR if failed else logging.INFO,
        succeeded=[name for name in errors if name not in failed],
        failed=list(failed),
    )
    return next(iter(failed.values()), 0)


def run_job(transactions: Transactions, job: Job, stop: Event | None = None) -> Outcome:
    """Run one job, save its files, and log the outcome.

    Any error but `KeyboardInterrupt` is returned in the outcome, so that one job cannot take the
    others down.
    """
    with about(job=job.name):
        emit("job_started")
        findings = None
        try:
            findings = _search(transactions, job, stop)
            notes = [reworded(note, "job") for note in (*findings.notes, *job.notes)]
            findings = replace(findings, notes=notes)
            job.outputs.save(findings, profile=bool(job.sizes))
            result = profile_as_dict(findings) if job.sizes else as_dict(findings)
        except KeyboardInterrupt:
            emit("job_stopped", logging.WARNING)
            raise
        except Exception as cause:
            error = as_ours(cause)
            # If only the files failed, the label is written, and no later run will call it new.
            written = changes(findings) if findings else {}
            emit(
                "job_failed", logging.ERROR, error=str(error), exit_code=error.exit_code, **written
            )
            return Outcome(error=error)
        counts = {} if job.sizes else {"ungrouped": findings.ungrouped}
        emit("job_succeeded", **changes(findings), **counts, result=result)
        return Outcome(findings, result, is_profile=bool(job.sizes))


def changes(findings: Findings) -> dict[str, list[Any]]:
    """Return the members and groups that changed since the last write of the job's label."""
    written = findings.written
    if written is None:
        return {}
    statuses = GROUP_CHANGES if written.stable or written.group_label else ()
    groups: dict[str, list[Any]] = {status: written.numbers(status) for status in statuses}
    return {"joined": written.joined, "left": written.left} | groups


def as_ours(error: Exception) -> DcksError:
    if isinstance(error, DcksError):
        error.args = (reworded(str(error), "job"),)
        return error
    return DcksError(f"Unexpected {type(error).__name__}: {error}")


def _search(transactions: Transactions, job: Job, stop: Event | None) -> Findings:
    if job.sizes:
        return pipeline.profile(transactions, job.projection, job.sizes, job.search, stop=stop)
    spark = pipeline.SparkAccess(job.spark, _connection_of(transactions)) if job.spark else None
    return pipeline.find(
        transactions, job.projection, job.search, job.write, stop=stop, spark=spark
    )


def _connection_of(transactions: Transactions) -> Connection:
    database = transactions.transactions if isinstance(transactions, Lease) else transactions
    assert isinstance(database, Database)
    return database.connection
