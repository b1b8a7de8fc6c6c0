"""Answers one claimed request: runs the job it names, and stores the result or the error on it."""

import json
import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from threading import Event, Thread
from typing import Any

from ..errors import DatabaseError, DcksError, InputError
from ..result import indices_of
from .events import emit
from .file import KEYS, OTHER_SPELLINGS, Job, find_job
from .lease import Lease
from .running import Outcome, changes, run_job

# A request that kills its worker, by exhausting memory say, must not kill every worker for ever.
MAX_ATTEMPTS = 3

_SET_BY_THE_FILE = {*KEYS, *OTHER_SPELLINGS} - {"k"}
_ANSWER = ("error", "result", "members", "density", "optimal", "verdict", "joined", "left")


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


def requested_job(request: Mapping[str, Any], jobs: Mapping[str, Job]) -> Job:
    """The job that a request asks for, if it may ask for it."""
    if "job" not in request:
        raise InputError("The request names no job. Set its job property.")
    job = find_job(jobs, request["job"])
    if forbidden := sorted(_SET_BY_THE_FILE.intersection(request)):
        raise InputError(
            f"A request can set only job and k, not {', '.join(forbidden)}. "
            "Everything else comes from the job file."
        )
    if request.get("attempts", 1) > MAX_ATTEMPTS:
        raise DcksError(
            f"{MAX_ATTEMPTS} workers took this request and never finished it. See their logs, "
            "and check that they have enough memory."
        )
    return job.with_k(request["k"]) if "k" in request else job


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
    best = findings.subgraphs[0]
    return done | {
        "members": [findings.names[index] for index in indices_of(best)],
        "density": best.density,
        "optimal": best.optimal,
        "verdict": best.verdict,
        **changes(findings),
    }


@contextmanager
def _kept_alive(lease: Lease, stop: Event) -> Iterator[None]:
    """Renew the lease in the background, and stop the run if it is lost."""
    finished = Event()

    def renew() -> None:
        while not finished.wait(lease.seconds / 3):
            with suppress(DatabaseError):  # It may be back before the lease ends.
                if not lease.renew():
                    stop.set()
                    return

    Thread(target=renew, name="dcks-lease", daemon=True).start()
    try:
        yield
    finally:
        finished.set()
