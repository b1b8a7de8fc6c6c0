"""Runs jobs on their schedules and on request, until it is told to stop."""

import logging
import os
import socket
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import UTC
from threading import Event, Lock, Thread
from typing import Any

from apscheduler.schedulers.background import BackgroundScheduler

from ..database.runner import Transactions
from ..errors import DatabaseError
from .events import about, emit
from .file import Job
from .lease import Lease, waiting
from .requests import answer
from .running import as_ours, run_job

# How long runs get to finish after a stop. Docker kills the process after 10 seconds.
GRACE_SECONDS = 8
_LAST_POLL_SECONDS = 1


class Runs:
    """The runs in progress, each in its own thread: at most one for each job."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._active: dict[str, tuple[Thread, Event]] = {}
        self._closed = False

    def start(self, job: str, work: Callable[[Event], Any]) -> bool:
        """Call `work(stop)` in the background, unless the job is running already."""

        def run() -> None:
            try:
                with suppress(KeyboardInterrupt):
                    work(stop)
            finally:
                with self._lock:
                    del self._active[job]

        stop = Event()
        # A daemon, so that a run stuck on the network cannot keep the process alive.
        thread = Thread(target=run, name=f"dcks-job-{job}", daemon=True)
        with self._lock:
            if self._closed or job in self._active:
                return False
            self._active[job] = thread, stop
            thread.start()
        return True

    def stop(self, patience: float) -> None:
        with self._lock:
            self._closed = True
            active = list(self._active.values())
        for _, stop in active:
            stop.set()
        deadline = time.monotonic() + patience
        for thread, _ in active:
            thread.join(max(deadline - time.monotonic(), 0))


class Worker:
    """Runs scheduled jobs and answers requests, in background threads, inside a `with` block."""

    def __init__(
        self,
        transactions: Transactions,
        jobs: Mapping[str, Job],
        *,
        poll: float,
        lease: float,
        schedules: bool = True,
        requests: bool = True,
    ) -> None:
        self._transactions, self._jobs = transactions, jobs
        self._poll, self._lease = poll, lease
        self._scheduled = [job for job in jobs.values() if job.schedule and schedules]
        self._requests = requests
        self._name = f"{socket.gethostname()}:{os.getpid()}"
        self._scheduler = BackgroundScheduler(
            timezone=UTC, job_defaults={"coalesce": True, "misfire_grace_time": None}
        )
        self._runs = Runs()
        self._stopping = Event()
        self._watcher = Thread(target=self._watch_requests, name="dcks-requests", daemon=True)

    def __enter__(self) -> "Worker":
        self._check_login()
        self._scheduler.start(paused=True)
        next_runs = {
            job.name: self._scheduler.add_job(self._on_schedule, job.schedule, [job]).next_run_time
            for job in self._scheduled
        }
        emit(
            "worker_started",
            worker=self._name,
            jobs=list(self._jobs),
            next_runs={name: moment.isoformat() for name, moment in next_runs.items()},
        )
        self._scheduler.resume()
        if self._requests:
            self._watcher.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._scheduler.shutdown()
        self._runs.stop(GRACE_SECONDS)
        if self._requests:  # The driver is closed next, so let a poll in progress finish.
            self._watcher.join(_LAST_POLL_SECONDS)
        emit("worker_stopped")

    def _check_login(self) -> None:
        """Fail at once on a wrong password.

        Ignore other errors, as the database may yet come up.
        """
        try:
            waiting(self._transactions)
        except DatabaseError as error:
            if getattr(error.__cause__, "code", "").endswith(".Unauthorized"):
                raise

    def _on_schedule(self, job: Job) -> None:
        if not self._runs.start(job.name, lambda stop: run_job(self._transactions, job, stop)):
            emit("job_skipped", logging.WARNING, job=job.name, reason="It is still running.")

    def _watch_requests(self) -> None:
        failing = False
        while not self._stopping.is_set():
            try:
                for request_id, job in waiting(self._transactions):
                    self._start_request(request_id, str(job))
            except Exception as error:
                if not failing and not self._stopping.is_set():
                    emit("polling_failed", logging.ERROR, error=str(as_ours(error)))
                failing = True
            else:
                if failing:
                    emit("polling_resumed")
                failing = False
            self._stopping.wait(self._poll)

    def _start_request(self, request_id: str, job: str) -> None:
        # The claim is made inside the run, which starts only if this worker is not already running
        # the job. Until then, other workers can take the request.
        def claim_and_answer(stop: Event) -> None:
            lease = Lease(self._transactions, request_id, self._lease)
            with about(job=job, request=request_id):
                try:
                    if (request := lease.claim(self._name)) is not None:
                        emit("request_claimed", attempt=request["attempts"])
                        answer(lease, request, self._jobs, stop)
                except Exception as error:
                    # If the request was claimed, its lease will expire and a worker will retry it.
                    emit("request_postponed", logging.ERROR, error=str(as_ours(error)))

        self._runs.start(job, claim_and_answer)
