"""What goes to the terminal besides results: progress, warnings, log lines and errors."""

import logging
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

import typer

from ..errors import DcksError

log = logging.getLogger("dcks_neo4j")

STOP_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


class Stopped(KeyboardInterrupt):
    """A signal asked the process to end. It unwinds, and so cleans up, exactly as Ctrl-C does."""

    def __init__(self, number: int) -> None:
        self.number = number


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """End a command that fails with one message and an exit code, instead of a traceback."""

    @wraps(command)
    def run(**given: Any) -> None:
        try:
            with _stopping_on_signals():
                command(**given)
        except (typer.Exit, BrokenPipeError):
            raise
        except KeyboardInterrupt as stop:
            say("Interrupted.")
            raise typer.Exit(128 + getattr(stop, "number", signal.SIGINT)) from None
        except Exception as error:
            if os.environ.get("DCKS_DEBUG"):
                raise
            say(f"Error: {_explain(error)}")
            raise typer.Exit(error.exit_code if isinstance(error, DcksError) else 1) from None

    return run


def say(message: str) -> None:
    """Print to stderr. A message may quote the user's data, which must not steer the terminal."""
    print(_printable(message), file=sys.stderr, flush=True)


@contextmanager
def progress(*, quiet: bool = False) -> Iterator[None]:
    """Show warnings and, on a terminal, a spinner with the current stage."""
    if quiet or not sys.stderr.isatty():
        with _logging_to(logging.NullHandler() if quiet else _Messages(lambda stage: None)):
            yield
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TextColumn("{task.description}", markup=False), TimeElapsedColumn()
    spinner = Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    )
    task = spinner.add_task("Starting")
    with spinner, _logging_to(_Messages(lambda stage: spinner.update(task, description=stage))):
        yield


@contextmanager
def json_log() -> Iterator[None]:
    from ..jobs.events import JsonLines, is_worth_a_line

    handler = logging.StreamHandler(sys.stdout)
    handler.setFormatter(JsonLines())
    handler.addFilter(is_worth_a_line)
    with _logging_to(handler):
        yield


def wait_for_a_signal() -> None:
    try:
        while True:
            # Short, since a signal that lands on another thread does not end a sleep.
            time.sleep(0.2)
    except KeyboardInterrupt:
        return


class _Messages(logging.Handler):
    def __init__(self, show_stage: Callable[[str], None]) -> None:
        super().__init__()
        self._show_stage = show_stage

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno >= logging.WARNING:
            say(record.getMessage())
        else:
            self._show_stage(_printable(record.getMessage()))


@contextmanager
def _logging_to(handler: logging.Handler) -> Iterator[None]:
    # Without a handler, Python prints the driver's warnings about retries to stderr.
    driver_log, silence = logging.getLogger("neo4j"), logging.NullHandler()
    level = log.level
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    driver_log.addHandler(silence)
    try:
        yield
    finally:
        driver_log.removeHandler(silence)
        log.removeHandler(handler)
        log.setLevel(level)


@contextmanager
def _stopping_on_signals() -> Iterator[None]:
    def stop(number: int, _: Any) -> None:
        raise Stopped(number)

    # A signal that is ignored, as SIGHUP is under nohup, stays ignored.
    heeded = [number for number in STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    before = {number: signal.signal(number, stop) for number in heeded}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _explain(error: Exception) -> str:
    if isinstance(error, DcksError):
        return str(error)
    if isinstance(error, MemoryError):
        return "Out of memory. Choose a smaller graph, or use a larger machine."
    return f"Unexpected {type(error).__name__}: {error}. Set DCKS_DEBUG=1 to see where."


def _printable(text: str) -> str:
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)
