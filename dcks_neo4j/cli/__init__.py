"""The `dcks` command."""

import atexit
import gc


def main() -> None:
    # Imports make a great many objects that never become garbage. Going through them again and
    # again, and once more at exit, would be a third of a small search's time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)

    from .commands import app

    app(prog_name="dcks")
