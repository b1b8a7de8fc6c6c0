"""The throwaway Neo4j of the benchmarks that read from one."""

from contextlib import contextmanager

import neo4j

from dcks_neo4j.database.server import NEO4J_5, NEO4J_2026, throwaway_server

VERSIONS = {"5": NEO4J_5, "2026": NEO4J_2026}


@contextmanager
def small_server(version, page_cache):
    """A driver for a server with a 512 MB heap. `version` is a key of `VERSIONS`."""
    settings = {"server.memory.pagecache.size": page_cache}
    with (
        throwaway_server(version=VERSIONS[version], heap="512m", settings=settings) as server,
        neo4j.GraphDatabase.driver(
            server.uri, auth=(server.user, server.password), notifications_min_severity="OFF"
        ) as driver,
    ):
        print(f"Neo4j {VERSIONS[version]}, 512 MB heap, driver {neo4j.__version__}\n")
        yield driver
