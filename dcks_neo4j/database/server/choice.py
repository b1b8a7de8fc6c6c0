"""Picks the way to run Neo4j that this machine allows."""

import logging
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from ...errors import InputError
from .base import NEO4J_5, NoServerError, Server
from .container import ContainerServer
from .direct import DirectServer

log = logging.getLogger(__name__)

_KINDS: dict[str, type[Server]] = {"container": ContainerServer, "java": DirectServer}


@contextmanager
def throwaway_server(
    *,
    version: str = NEO4J_5,
    plugin: bool = False,
    heap: str = "512m",
    settings: Mapping[str, str] | None = None,
    files: Mapping[str, bytes] | None = None,
    variables: Mapping[str, str] | None = None,
) -> Iterator[Server]:
    """Run an empty Neo4j in a container if possible, and otherwise on the local JDK.

    The server and its data are gone after the block, even if this process is killed.
    DCKS_SERVER=container or DCKS_SERVER=java insists on one way.

    Args:
        plugin: Load the dcks procedures.
        settings: Further lines for neo4j.conf.
        files: Files to put in Neo4j's home, by relative path.
        variables: Further environment variables for the server.

    Raises:
        NoServerError: Neither way is possible here.
    """
    obstacles = []
    for kind in _allowed_kinds():
        server = kind(version, plugin, heap, settings or {}, files or {}, variables or {})
        try:
            try:
                server.create()
                log.info("Starting Neo4j %s", version)
                server.start()
            except NoServerError as obstacle:
                obstacles.append(str(obstacle))
                continue
            yield server
            return
        finally:
            server.remove()
    raise NoServerError(f"Neo4j cannot be started here. {' '.join(obstacles)}")


def _allowed_kinds() -> list[type[Server]]:
    wanted = os.environ.get("DCKS_SERVER")
    if not wanted:
        return list(_KINDS.values())
    if wanted not in _KINDS:
        raise InputError(f"DCKS_SERVER must be 'container' or 'java', not {wanted!r}.")
    return [_KINDS[wanted]]
