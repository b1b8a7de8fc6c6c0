"""A real Neo4j for the integration tests.

DCKS_TEST_NEO4J=5, 5.20, 2026 or container picks it. To reuse one between runs, export what
`python -m dcks_neo4j.database.server serve --plugin` prints. Its database will be emptied.
"""

import os
import subprocess
from dataclasses import dataclass
from functools import partial

import neo4j
import pytest

from dcks_neo4j.database.server import NEO4J_5, NEO4J_2026, QUICK_START, Server, throwaway_server

VERSIONS = {"5": NEO4J_5, "5.20": "5.20.0", "2026": NEO4J_2026, "container": NEO4J_5}
OPTIONAL_TLS = {
    "server.bolt.tls_level": "OPTIONAL",
    "dbms.ssl.policy.bolt.enabled": "true",
    "dbms.ssl.policy.bolt.base_directory": "certificates/bolt",
}


@dataclass
class KeptServer:
    """A server that someone else started, and offered to the tests."""

    uri: str
    password: str
    user: str = "neo4j"

    environment = Server.environment

    @property
    def port(self):
        return int(self.uri.rpartition(":")[2])


@pytest.fixture(scope="session")
def start_server():
    """`throwaway_server` for the chosen version, for a test that needs a server to itself."""

    def start(*, settings=None, **options):
        return throwaway_server(settings=QUICK_START | (settings or {}), **options)

    return partial(start, version=VERSIONS[os.environ.get("DCKS_TEST_NEO4J", "5")])


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    """The path of the self-signed certificate that `own_server` shows."""
    folder = tmp_path_factory.mktemp("tls")
    command = (
        "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -keyout private.key -out public.crt "
        "-subj /CN=localhost -addext subjectAltName=DNS:localhost,IP:127.0.0.1"
    )
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder / "public.crt"


@pytest.fixture(scope="session")
def own_server(start_server, certificate):
    """The server this run started: 512 MB of heap, the plugin, and TLS for clients that ask."""
    files = {
        f"certificates/bolt/{file.name}": file.read_bytes() for file in certificate.parent.iterdir()
    }
    settings = OPTIONAL_TLS | {
        "db.transaction.monitor.check.interval": "200ms",
        # Emptying the database for each test would otherwise make it plan everything again.
        "dbms.cypher.min_replan_interval": "1h",
    }
    with start_server(plugin=True, settings=settings, files=files) as started:
        yield started


@pytest.fixture(scope="session")
def server(request):
    if "DCKS_TEST_URI" in os.environ:
        return KeptServer(os.environ["DCKS_TEST_URI"], os.environ["DCKS_TEST_PASSWORD"])
    return request.getfixturevalue("own_server")


@pytest.fixture
def driver(server):
    """A driver for a database without nodes, constraints or indexes of its own."""
    with neo4j.GraphDatabase.driver(server.uri, auth=(server.user, server.password)) as opened:
        with opened.session() as session:
            empty(session)
        yield opened


@pytest.fixture
def cypher(driver):
    """Run a statement in a transaction of its own, and return its rows as dictionaries."""

    def run(text, /, **parameters):
        with driver.session() as session:
            return session.run(text, parameters).data()

    return run


def empty(session):
    for kind, listing in [
        ("CONSTRAINT", "SHOW CONSTRAINTS YIELD name"),
        ("INDEX", "SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP' RETURN name"),
    ]:
        for name in session.run(listing).value():
            session.run(f"DROP {kind} $name", name=name).consume()
    in_batches = "IN TRANSACTIONS OF 20000 ROWS"
    session.run(f"MATCH ()-[r]->() CALL {{ WITH r DELETE r }} {in_batches}").consume()
    session.run(f"MATCH (n) CALL {{ WITH n DETACH DELETE n }} {in_batches}").consume()
