"""Makes SIGTERM and SIGHUP unwind the program, and so clean up, exactly as Ctrl-C does."""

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
    usual_hook = sys.unraisablehook
    swallowed: list[Stopped] = []
    repeats: list[Timer] = []

    def repeat_if_swallowed(lost: Any) -> None:
        # Python drops what is raised in a finalizer or a callback from C, and numba has many.
        if not isinstance(lost.exc_value, Stopped):
            return usual_hook(lost)
        swallowed.append(lost.exc_value)
        repeats.append(Timer(0.05, signal.raise_signal, [lost.exc_value.number]))
        repeats[-1].start()

    # A signal that is ignored, as SIGHUP is under nohup, stays ignored.
    heeded = [number for number in _SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    handlers = {number: signal.signal(number, _stop) for number in heeded}
    sys.unraisablehook = repeat_if_swallowed
    try:
        yield
    except Exception:
        if swallowed:  # The callback that was cut short is what caused this.
            raise swallowed[0] from None
        raise
    finally:
        for repeat in repeats:
            repeat.cancel()
        sys.unraisablehook = usual_hook
        for number, handler in handlers.items():
            signal.signal(number, handler)


def wait_for_a_signal() -> None:
    with suppress(KeyboardInterrupt):
        while True:
            # Short, since a signal that lands on another thread does not end a sleep.
            time.sleep(0.2)


def _stop(number: int, _: Any) -> None:
    raise Stopped(number)
