"""The `dcks` command.

`commands` declares the subcommands, and `flags` makes their flags from the option models.
`searching` runs a search and prints it, `tour` is the demo, and `console` and `signals` handle
progress, errors and interrupts.
"""

import atexit
import gc


def main() -> None:
    # Imports create many objects that never become garbage. Scanning them repeatedly, and once more
    # at exit, would take a third of a small search's time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)

    from .signals import no_teardown_after_a_signal

    with no_teardown_after_a_signal():
        from .commands import app

        app(prog_name="dcks")
