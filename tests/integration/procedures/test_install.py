"""`dcks plugin install`, on Neo4j's real jars laid out as its archive unpacks.

DCKS_TEST_PYTHON names another Python to install from, such as one that has the wheel.
"""

import os
import re
import shutil
import signal
import subprocess
import sys
from zipfile import ZipFile

import neo4j
import pytest

from dcks_neo4j.database.server import QUICK_START, Server, java
from dcks_neo4j.model.version import VERSION
from tests.integration.conftest import VERSIONS
from tests.integration.procedures.releases import released_jar
from tests.integration.processes import java_of

pytestmark = pytest.mark.skipif(
    os.environ["DCKS_SERVER"] == "container", reason="building the image runs the command"
)

NEO4J = VERSIONS[os.environ.get("DCKS_TEST_NEO4J", "5")]
PYTHON = os.environ.get("DCKS_TEST_PYTHON", sys.executable)


class ScriptedServer(Server):
    """Started as `neo4j console` does it, so that all of neo4j.conf takes effect."""

    def create(self):
        settings = self._configuration() | {"server.memory.heap.max_size": self.heap}
        text = "".join(f"{key}={value}\n" for key, value in settings.items())
        (self.home / "conf/neo4j.conf").write_text(text)

    def stop(self):
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def log(self):
        return (self.home / "output.log").read_text()

    def _launch(self):
        command = [java.find_jdk(NEO4J) / "bin/java", "-XX:TieredStopAtLevel=1"]
        command += ["-cp", self.home / "lib/*", "org.neo4j.server.startup.Neo4jCommand", "console"]
        variables = {"PATH": os.defpath, "NEO4J_HOME": str(self.home)}
        with (self.home / "output.log").open("w") as log:
            self.process = subprocess.Popen(
                command, env=variables, stdout=log, stderr=log, start_new_session=True
            )

    def _is_running(self):
        return self.process.poll() is None

    def _answers(self):
        return "Started." in self.log()


@pytest.fixture
def home(tmp_path):
    home = tmp_path / "neo4j home"
    for name in ("conf", "data", "plugins"):
        (home / name).mkdir(parents=True)
    (home / "lib").symlink_to(java.neo4j_libraries(NEO4J))
    return home


def install(home, *flags, through=()):
    command = [*through, PYTHON, "-P", "-m", "dcks_neo4j", "plugin", "install", home, *flags]
    return subprocess.run(command, capture_output=True, text=True, cwd=home)


def files(home):
    return {
        path: (path.read_bytes(), path.stat().st_mtime_ns)
        for path in home.rglob("*")
        if path.is_file() and "lib" not in path.relative_to(home).parts
    }


def test_an_upgraded_server_serves_the_procedures_from_this_python(home):
    settings = QUICK_START | {
        "server.directories.plugins": "extensions",
        "dbms.security.auth_enabled": "false",
    }
    server = ScriptedServer(NEO4J, False, "512m", settings, {}, {})
    server.home = home
    server.create()
    (home / "extensions").mkdir()
    (home / "extensions/dcks-0.1.0.jar").write_bytes(released_jar("protocol-1"))
    with ZipFile(home / "extensions/other.jar", "w") as other:
        other.writestr("other.txt", "")
    conf = (home / "conf/neo4j.conf").read_bytes()

    first = install(home)
    assert first.returncode == 0, first.stderr
    assert f"Created {home}/extensions/dcks.jar" in first.stdout
    assert f"Removed {home}/extensions/dcks-0.1.0.jar" in first.stdout
    assert "Restart Neo4j" in first.stdout
    assert sorted(os.listdir(home / "extensions")) == ["dcks.jar", "other.jar"]
    assert (home / "conf/neo4j.conf").read_bytes() == conf

    installed = files(home)
    assert "dcks.jar is up to date" in install(home).stdout
    assert files(home) == installed

    try:
        server.start()
        with neo4j.GraphDatabase.driver(server.uri) as driver:
            query = "CALL dcks.stats({k: 2, query: 'RETURN 1 AS source, 2 AS target'})"
            (row,) = driver.execute_query(query).records
            with pytest.raises(neo4j.exceptions.ClientError, match=re.escape(f"plugin {VERSION}")):
                driver.execute_query("CALL dcks.stats(3)")
        assert (row["edgeCount"], row["objective"]) == (1, "weight")
        assert [child.cmdline()[0] for child in java_of(server).children()] == [PYTHON]
        assert "Compiling the solver" not in server.log()
    finally:
        server.stop()


def test_a_dry_run_names_each_change_and_makes_none(home):
    (home / "conf/neo4j.conf").write_text("server.jvm.additional=-Ddcks.python=/old/python\n")
    (home / "plugins/dcks.jar").write_bytes(released_jar("protocol-2"))
    before = files(home)
    said = install(home, "--dry-run").stdout
    assert f"Would replace {home}/plugins/dcks.jar" in said
    assert f"Would point -Ddcks.python in {home}/conf/neo4j.conf at this Python" in said
    assert files(home) == before


def test_another_python_named_in_neo4j_conf_is_replaced(home):
    conf = home / "conf/neo4j.conf"
    conf.write_text("server.jvm.additional=-Ddcks.python=/old/python\n")
    assert f"Pointed -Ddcks.python in {conf} at this Python" in install(home).stdout
    assert f"-Ddcks.python={PYTHON}" in conf.read_text()


def test_one_folder_that_is_not_writable_keeps_all_from_changing(home):
    (home / "conf/neo4j.conf").write_text("server.jvm.additional=-Ddcks.python=/old/python\n")
    (home / "conf").chmod(0o555)
    before = files(home)
    # Root writes anywhere, unless it gives that up.
    as_a_user = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
    refused = install(home, through=as_a_user if os.geteuid() == 0 else ())
    assert refused.returncode == 2
    assert f"{home}/conf is not writable. Run this as its owner, or with sudo." in refused.stderr
    assert files(home) == before


@pytest.mark.skipif(os.geteuid() != 0, reason="acts as another user")
def test_a_python_that_the_servers_user_cannot_run_is_refused(home, tmp_path):
    shutil.chown(home / "data", "nobody")
    (tmp_path / "private").mkdir(mode=0o700)
    (tmp_path / "private/environment").symlink_to(sys.prefix)
    python = tmp_path / "private/environment/bin/python"
    command = [python, "-m", "dcks_neo4j", "plugin", "install", home]
    refused = subprocess.run(command, capture_output=True, text=True)
    assert refused.returncode == 2
    assert f"Neo4j's user nobody cannot run this package with {python}" in refused.stderr
    assert files(home) == {}
