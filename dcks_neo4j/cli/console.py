"""What goes to the terminal besides results: progress, warnings, log lines and errors."""

import logging
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

import typer

from ..errors import DcksError
from .signals import stopping_on_signals

log = logging.getLogger("dcks_neo4j")


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """End a command that fails with one message and an exit code, instead of a traceback."""

    @wraps(command)
    def run(**given: Any) -> None:
        try:
            with stopping_on_signals():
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
    """Print to stderr, with control characters escaped, since a message may quote user data."""
    from ..report.text import printable

    print(printable(message, keep_lines=True), file=sys.stderr, flush=True)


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


class _Messages(logging.Handler):
    def __init__(self, show_stage: Callable[[str], None]) -> None:
        super().__init__()
        self._show_stage = show_stage

    def emit(self, record: logging.LogRecord) -> None:
        from ..report.text import printable

        if record.levelno >= logging.WARNING:
            say(record.getMessage())
        else:
            self._show_stage(printable(record.getMessage()))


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


def _explain(error: Exception) -> str:
    if isinstance(error, DcksError):
        return str(error)
    if isinstance(error, MemoryError):
        return "Out of memory. Choose a smaller graph, or use a larger machine."
    return f"Unexpected {type(error).__name__}: {error}. Set DCKS_DEBUG=1 to see where."
