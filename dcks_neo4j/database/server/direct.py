"""Neo4j as a child process, on the local JDK."""

import hashlib
import os
import secrets
import subprocess
import sys
import tempfile
from pathlib import Path

from . import java
from .base import STOP_SECONDS, Server
from .watchdog import OWN_CONSOLE, watch

# Neo4j needs access to these. Its start script would open them, and we do not use that script.
_OPENED_PACKAGES = ("java.nio", "java.io", "sun.nio.ch", "java.util.concurrent")
_HASH_ROUNDS = 1024


class DirectServer(Server):
    home: Path
    _process: "subprocess.Popen[bytes] | None" = None

    def create(self) -> None:
        jdk = java.find_jdk(self.version)
        classes = [java.neo4j_libraries(self.version) / "*", java.launcher_jar(self.version)]
        settings = self._configuration()
        self._command = [
            str(jdk / "bin" / "java"),
            f"-Xmx{self.heap}",
            "-XX:-UsePerfData",
            "-XX:+DisplayVMOutputToStderr",
            *(f"--add-opens=java.base/{package}=ALL-UNNAMED" for package in _OPENED_PACKAGES),
            "--enable-native-access=ALL-UNNAMED",
            *settings.pop("server.jvm.additional", "").split(),
            *("-classpath", os.pathsep.join(map(str, classes)), "Launcher"),
        ]
        files = {
            "neo4j.conf": "".join(f"{key}={value}\n" for key, value in settings.items()).encode(),
            "data/dbms/auth.ini": _initial_user(self.user, self.password),
            **self.files,
        }
        if self.plugin:
            files["plugins/dcks.jar"] = java.plugin_jar().read_bytes()
        self.home = Path(tempfile.mkdtemp(prefix="dcks-neo4j-"))
        self._watchdog = watch("folder", str(self.home))
        for name, content in files.items():
            (self.home / name).parent.mkdir(parents=True, exist_ok=True)
            (self.home / name).write_bytes(content)

    def stop(self) -> None:
        assert self._process is not None
        self._process.terminate()
        try:
            self._process.wait(STOP_SECONDS)
        finally:
            self._kill()

    def remove(self) -> None:
        self._kill()
        super().remove()

    def log(self) -> str:
        return (self.home / "output.log").read_text(errors="replace")

    def _launch(self) -> None:
        assert self._watchdog is not None
        (self.home / "ready").unlink(missing_ok=True)
        with (self.home / "output.log").open("ab") as output:
            self._process = subprocess.Popen(
                [*self._command, str(self.home)],
                cwd=self.home,
                env={**os.environ, "DCKS_PYTHON": sys.executable, **self.variables},
                # Never written to: it closes when this process dies, and the launcher then ends.
                stdin=subprocess.PIPE,
                # Java holds the watchdog's pipe open, so the folder is removed only after it ends.
                stdout=self._watchdog.stdin,
                stderr=output,
                # Ctrl-C is for this process, which decides what becomes of the server.
                **OWN_CONSOLE,
            )

    def _is_running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def _answers(self) -> bool:
        return (self.home / "ready").exists()

    def _kill(self) -> None:
        if self._process is not None:
            with self._process:
                self._process.kill()


def _initial_user(user: str, password: str) -> bytes:
    """What `neo4j-admin dbms set-initial-password` writes, so the default never works."""
    salt = secrets.token_bytes(32)
    digest = salt + password.encode()
    for _ in range(_HASH_ROUNDS):
        digest = hashlib.sha256(digest).digest()
    return f"{user}:SHA-256,{digest.hex()},{salt.hex()},{_HASH_ROUNDS}:\n".encode()
