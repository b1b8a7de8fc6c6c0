"""What a throwaway server is, however it is run."""

import secrets
import socket
import subprocess
import time
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field

from ...errors import DatabaseError, DcksError

NEO4J_5 = "5.26.30"
NEO4J_2026 = "2026.08.1"

# With these, a server starts in a third of the time but runs more slowly. G1 is turned off by name
# because a packaged server asks for it, and Java refuses to start with two garbage collectors.
QUICK_START = {
    "server.jvm.additional": "-XX:TieredStopAtLevel=1 -XX:-UseG1GC -XX:+UseSerialGC "
    "-XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote"
}

LOOPBACK = "127.0.0.1"
START_SECONDS = 300
STOP_SECONDS = 60


class NoServerError(DcksError):
    """This machine lacks what it takes to run Neo4j. The message says what to install."""


def is_calendar_version(version: str) -> bool:
    return not version.startswith("5.")


def free_port() -> int:
    with socket.socket() as listener:
        listener.bind((LOOPBACK, 0))
        return int(listener.getsockname()[1])


@dataclass
class Server(ABC):
    """An empty Neo4j Community server on a loopback port, with a random password."""

    version: str
    plugin: bool
    heap: str
    settings: Mapping[str, str]
    files: Mapping[str, bytes] = field(repr=False)
    variables: Mapping[str, str] = field(repr=False)
    user: str = "neo4j"
    password: str = field(default_factory=lambda: secrets.token_hex(16), repr=False)
    port: int = field(default_factory=free_port)
    _watchdog: "subprocess.Popen[bytes] | None" = field(default=None, init=False, repr=False)

    @property
    def uri(self) -> str:
        return f"bolt://{LOOPBACK}:{self.port}"

    def environment(self) -> dict[str, str]:
        """The variables that point `dcks` at this server."""
        return {"NEO4J_URI": self.uri, "NEO4J_USERNAME": self.user, "NEO4J_PASSWORD": self.password}

    def restart(self) -> None:
        """Stop and start again, with the same data, port and password."""
        self.stop()
        self.start()

    def start(self) -> None:
        """Return once the database answers."""
        self._launch()
        deadline = time.monotonic() + START_SECONDS
        while not self._answers():
            if not self._is_running() or time.monotonic() > deadline:
                lines = [line for line in self.log().splitlines() if not line.startswith("\t")]
                ending = "\n".join(lines[-15:])  # Without the frames of stack traces.
                raise DatabaseError(f"Neo4j {self.version} did not start. It said:\n{ending}")
            time.sleep(0.1)

    def remove(self) -> None:
        """End the server at once and delete its data, however far it got."""
        if self._watchdog is not None:
            self._watchdog.communicate()
            self._watchdog = None

    @abstractmethod
    def create(self) -> None:
        """Get ready to start, or raise `NoServerError`."""

    @abstractmethod
    def stop(self) -> None:
        """Shut down in good order, keeping the data."""

    @abstractmethod
    def log(self) -> str:
        """What the server has printed."""

    @abstractmethod
    def _launch(self) -> None: ...

    @abstractmethod
    def _is_running(self) -> bool: ...

    @abstractmethod
    def _answers(self) -> bool: ...

    def _configuration(self, listen_on: str = LOOPBACK) -> dict[str, str]:
        # An unknown key stops the server, so each version gets only its own.
        calendar_only = {
            "server.fleet_discovery.enabled": "false",
            "dbms.fleet_manager.enabled": "false",
            "db.query.default_language": "CYPHER_25",
        }
        return {
            "server.default_listen_address": listen_on,
            "server.bolt.enabled": "true",
            "server.bolt.listen_address": f"{listen_on}:{self.port}",
            "server.bolt.advertised_address": f"{LOOPBACK}:{self.port}",
            "server.http.enabled": "false",
            "server.memory.pagecache.size": "512m",
            "dbms.security.auth_enabled": "true",
            "dbms.usage_report.enabled": "false",
            "db.tx_log.preallocate": "false",
            # Otherwise a stop takes ten seconds longer.
            "internal.dbms.bolt.netty_server_shutdown_quiet_period": "0",
            **(calendar_only if is_calendar_version(self.version) else {}),
            **self.settings,
        }
