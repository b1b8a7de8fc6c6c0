"""A script that removes the named container once standard input closes.

Its parent holds the other end, so this happens even when the parent is killed.
"""

import sys
from contextlib import suppress

if __name__ == "__main__":
    sys.stdin.read()

    import docker

    with suppress(docker.errors.NotFound):
        engine = docker.from_env()
        container = engine.containers.get(sys.argv[1])
        with suppress(docker.errors.APIError):  # It has stopped already.
            container.kill()
        container.remove(force=True, v=True)
