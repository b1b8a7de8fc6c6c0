"""A process that removes a server's folder or container once its standard input closes.

Whoever started it holds the other end, so this happens even when they are killed. It runs as a
script, and so imports nothing from the package.
"""

import os
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from typing import Any, Literal

# Popen's arguments for a process that Ctrl-C does not reach. Windows has no sessions, and sends
# Ctrl-C to every process of a console, so there the process gets a hidden console of its own.
OWN_CONSOLE: dict[str, Any] = {
    "start_new_session": True,
    "creationflags": getattr(subprocess, "CREATE_NO_WINDOW", 0),
}


def watch(
    kind: Literal["folder", "container"], name: str, **variables: str
) -> "subprocess.Popen[bytes]":
    """Start a watchdog. Its `communicate()` removes the thing now."""
    return subprocess.Popen(
        [sys.executable, "-P", __file__, kind, name],
        env=os.environ | variables,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        **OWN_CONSOLE,
    )


def _remove_container(name: str) -> None:
    import docker

    with suppress(docker.errors.NotFound):
        container = docker.from_env().containers.get(name)
        with suppress(docker.errors.APIError):  # It has stopped already.
            container.kill()
        container.remove(force=True, v=True)


def _ignore_the_console() -> None:
    """What ends the parent must not end the one process that cleans up after it."""
    for name in ("SIGINT", "SIGBREAK", "SIGQUIT", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)


if __name__ == "__main__":
    _ignore_the_console()
    sys.stdin.buffer.read()
    if sys.argv[1] == "container":
        _remove_container(sys.argv[2])
    else:
        shutil.rmtree(sys.argv[2], ignore_errors=True)
