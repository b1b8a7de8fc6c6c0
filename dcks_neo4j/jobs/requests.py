"""Answers one claimed request: runs the job it names, and stores the result or the error on it."""

import json
import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import Any

from ..errors import DatabaseError, DcksError
from ..model.findings import Findings
from ..model.subgraph import indices_of
from ..report.wording import describe_answer
from .events import emit
from .file import Job
from .lease import Lease
from .requested import requested_job
from .running import GROUP_CHANGES, Outcome, changes, run_job

_GROUP_CHANGES: dict[str, str] = {status: f"{status}Groups" for status in GROUP_CHANGES}
_ANSWER = (
    *("error", "result", "members", "density", "optimal", "verdict", "joined", "left"),
    *_GROUP_CHANGES.values(),
)


def answer(lease: Lease, request: dict[str, Any], jobs: Mapping[str, Job], stop: Event) -> None:
    try:
        with _kept_alive(lease, stop):
            outcome = _run(lease, request, jobs, stop)
    except KeyboardInterrupt:
        emit("request_released" if lease.release() else "request_lost", logging.WARNING)
        return
    if not lease.finish(dict.fromkeys(_ANSWER) | _properties(outcome)):
        emit("request_lost", logging.WARNING)
    elif outcome.error:
        emit("request_failed", logging.ERROR, error=str(outcome.error))
    else:
        emit("request_done")


def _run(lease: Lease, request: dict[str, Any], jobs: Mapping[str, Job], stop: Event) -> Outcome:
    try:
        job = requested_job(request, jobs)
    except DcksError as error:
        return Outcome(error=error)
    return run_job(lease, job, stop)


def _properties(outcome: Outcome) -> dict[str, Any]:
    findings = outcome.findings
    if findings is None:
        return {"status": "failed", "error": str(outcome.error)}
    done = {"status": "done", "result": json.dumps(outcome.result, default=str)}
    if outcome.is_profile:
        return done
    changed = {_GROUP_CHANGES.get(name, name): value for name, value in changes(findings).items()}
    return done | _best_group(findings) | changed


def _best_group(findings: Findings) -> dict[str, Any]:
    if not findings.subgraphs:
        return {"members": [], "verdict": describe_answer(findings).lower()}
    best = findings.subgraphs[0]
    return {
        "members": [findings.names[index] for index in indices_of(best)],
        "density": best.density,
        "optimal": best.optimal,
        "verdict": best.verdict,
    } | ({} if best.objective == "weight" else {"objective": best.objective})


@contextmanager
def _kept_alive(lease: Lease, stop: Event) -> Iterator[None]:
    """Renew the lease in the background, and stop the run if it is lost."""
    finished = Event()

    def renew() -> None:
        while not finished.wait(lease.seconds / 3):
            with suppress(DatabaseError):  # The database may be back before the lease ends.
                if not lease.renew():
                    stop.set()
                    return

    Thread(target=renew, name="dcks-lease", daemon=True).start()
    try:
        yield
    finally:
        finished.set()
