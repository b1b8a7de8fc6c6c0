"""Makes SIGTERM and SIGHUP unwind the program, and so clean up, exactly as Ctrl-C does."""

import atexit
import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Timer
from typing import Any

_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


class Stopped(KeyboardInterrupt):
    def __init__(self, number: int) -> None:
        self.number = number


@contextmanager
def stopping_on_signals() -> Iterator[None]:
    """Turn a stop signal into a `Stopped` exception in the main thread, and hide its side effects.

    The signal may arrive inside one of the many finalizers and C callbacks of numba's loader.
    Python drops an exception that is raised there, so the signal is then sent again. A callback
    that was cut short can make others fail, and those errors are suppressed.
    """
    usual_hook = sys.unraisablehook
    received: list[int] = []
    repeats: list[Timer] = []

    def stop(number: int, _: Any) -> None:
        received.append(number)
        raise Stopped(number)

    def on_dropped(dropped: Any) -> None:
        if isinstance(dropped.exc_value, Stopped):
            repeats.append(Timer(0.05, signal.raise_signal, [dropped.exc_value.number]))
            repeats[-1].start()
        elif not received:
            usual_hook(dropped)

    # A signal that is ignored, as SIGHUP is under nohup, stays ignored.
    heeded = [number for number in _SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    handlers = {number: signal.signal(number, stop) for number in heeded}
    sys.unraisablehook = on_dropped
    try:
        yield
    except Exception:
        if received:
            raise Stopped(received[0]) from None
        raise
    finally:
        for repeat in repeats:
            repeat.cancel()
        for number, handler in handlers.items():
            signal.signal(number, handler)
        # After a signal, keep our hook: half-built objects go on raising errors until exit.
        if not received:
            sys.unraisablehook = usual_hook


@contextmanager
def no_teardown_after_a_signal() -> Iterator[None]:
    """If a signal ended the program, leave once the other exit handlers have run.

    Threads may still be inside compiled code, and could crash if Python freed it under them.
    """
    stopped: list[int] = []

    @atexit.register  # the first to be registered runs last
    def leave() -> None:
        if stopped:
            with suppress(OSError, ValueError):
                sys.stdout.flush()
            os._exit(stopped[0])

    try:
        yield
    except SystemExit as ending:
        stopped += [128 + number for number in _SIGNALS if ending.code == 128 + number]
        raise


def wait_for_a_signal() -> None:
    with suppress(KeyboardInterrupt):
        while True:
            # Sleep briefly, since a signal delivered to another thread does not end a sleep.
            time.sleep(0.2)
