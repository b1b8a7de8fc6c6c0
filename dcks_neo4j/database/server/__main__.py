"""For contributors: `python -m dcks_neo4j.database.server --help`."""

import argparse
import logging
import shutil
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path

from ...errors import DcksError
from . import java
from .base import NEO4J_5, NEO4J_2026
from .choice import throwaway_server


def _serve(version: str, plugin: bool, heap: str) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with throwaway_server(version=version, plugin=plugin, heap=heap) as server:
        # The tests empty the database they use, so they read DCKS_TEST_* and never NEO4J_URI.
        for_tests = {"DCKS_TEST_URI": server.uri, "DCKS_TEST_PASSWORD": server.password}
        for name, value in (server.environment() | for_tests).items():
            print(f"export {name}={value}", flush=True)
        threading.Event().wait()


def _main() -> None:
    parser = argparse.ArgumentParser(prog="python -m dcks_neo4j.database.server")
    parser.add_argument("--neo4j", default="5", help="5, 2026 or a full version")
    actions = parser.add_subparsers(dest="action", required=True)
    serve = actions.add_parser("serve", help="run a server until Ctrl-C, and print its settings")
    serve.add_argument("--plugin", action="store_true")
    serve.add_argument("--heap", default="512m")
    actions.add_parser("download", help="fill the cache, and print the folder of Neo4j's jars")
    actions.add_parser("plugin", help="build the plugin").add_argument("jar", type=Path)
    actions.add_parser("version", help="print Neo4j's full version")
    given = parser.parse_args()
    version = {"5": NEO4J_5, "2026": NEO4J_2026}.get(given.neo4j, given.neo4j)
    if given.action == "serve":
        _serve(version, given.plugin, given.heap)
    elif given.action == "download":
        print(java.neo4j_libraries(version))
    elif given.action == "version":
        print(version)
    else:
        given.jar.parent.mkdir(parents=True, exist_ok=True)
        print(shutil.copyfile(java.plugin_jar(), given.jar))


if __name__ == "__main__":
    logging.basicConfig(format="%(message)s")
    logging.getLogger("dcks_neo4j").setLevel(logging.INFO)
    try:
        with suppress(KeyboardInterrupt):
            _main()
    except DcksError as error:
        sys.exit(str(error))
