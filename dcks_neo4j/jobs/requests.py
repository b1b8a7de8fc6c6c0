"""Answers one claimed request: runs the job it names, and stores the result or the error on it."""

import json
import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import Any

from ..database.write.property_names import NodeProperties, is_objective, list_of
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
# The names that were added before new names had to start with "dcks". This never grows.
_BORROWED_NAMES = {"objective": is_objective} | dict.fromkeys(_GROUP_CHANGES.values(), list_of(int))
_ANSWER = (
    *("error", "result", "members", "density", "optimal", "verdict", "joined", "left"),
    *_BORROWED_NAMES,
    *("dcksStart", "dcksEnd"),
)


def answer(lease: Lease, request: dict[str, Any], jobs: Mapping[str, Job], stop: Event) -> None:
    try:
        with _kept_alive(lease, stop):
            outcome = _run(lease, request, jobs, stop)
    except KeyboardInterrupt:
        emit("request_released" if lease.release() else "request_lost", logging.WARNING)
        return
    # A request that was set back to pending still holds its last answer.
    node = NodeProperties.sort(request, _BORROWED_NAMES, used_before="finishedAt" in request)
    if not lease.finish(node.changes(dict.fromkeys(_ANSWER) | _properties(outcome))):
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
        "objective": None if best.objective == "weight" else best.objective,
        # A request is finished over Bolt, which takes dates as they are.
        "dcksStart": best.start,
        "dcksEnd": best.end,
    }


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
