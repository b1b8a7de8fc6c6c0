"""A throwaway server is private, and never outlives whoever started it."""

import os
import signal
import subprocess
import sys
from contextlib import suppress

import neo4j
import psutil
import pytest

from dcks_neo4j.database.server import NoServerError, throwaway_server
from dcks_neo4j.errors import DatabaseError
from tests.integration.processes import eventually, has_ended, java_of

IN_CONTAINER = os.environ["DCKS_SERVER"] == "container"
SERVE = [sys.executable, "-m", "dcks_neo4j.database.server", "serve"]


def containers():
    import docker

    return {container.id for container in docker.from_env().containers.list(all=True, sparse=True)}


def test_the_server_listens_on_one_loopback_port_and_nowhere_else(own_server):
    sockets = java_of(own_server).net_connections("inet")
    listening = [
        one.laddr for one in sockets if one.status in (psutil.CONN_LISTEN, psutil.CONN_NONE)
    ]
    assert [(ip.removeprefix("::ffff:"), port) for ip, port in listening] == [
        ("127.0.0.1", own_server.port)
    ]


def test_the_default_password_does_not_work(own_server):
    with (
        neo4j.GraphDatabase.driver(own_server.uri, auth=("neo4j", "neo4j")) as driver,
        pytest.raises(neo4j.exceptions.AuthError),
    ):
        driver.verify_connectivity()


def test_the_server_is_the_version_asked_for_with_its_own_cypher(own_server):
    with neo4j.GraphDatabase.driver(own_server.uri, auth=("neo4j", own_server.password)) as driver:
        components = driver.execute_query("CALL dbms.components()").records
        plan = driver.execute_query("EXPLAIN RETURN 1").summary.plan
    assert components[0]["versions"] == [own_server.version]
    assert plan["args"]["version"] == ("5" if own_server.version.startswith("5.") else "25")


@pytest.mark.skipif(IN_CONTAINER, reason="about the server on the local JDK")
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_no_process_or_file_is_left_when_the_parent_is_ended(ending, tmp_path):
    def launcher():
        with suppress(psutil.NoSuchProcess):
            for child in parent.children():
                if "Launcher" in child.cmdline():
                    return child
        return None

    with psutil.Popen(
        SERVE,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        # A test run in the background of a script starts with SIGINT ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as parent:
        try:
            java = eventually(launcher, seconds=300)
            eventually(lambda: list(tmp_path.glob("*/logs")))
        finally:
            parent.send_signal(ending)
    eventually(lambda: has_ended(java) and not list(tmp_path.iterdir()))


@pytest.mark.skipif(not IN_CONTAINER, reason="about the server in a container")
def test_no_container_is_left_when_the_parent_is_killed():
    before = containers()
    with subprocess.Popen([*SERVE, "--plugin"]) as parent:
        try:
            eventually(lambda: containers() - before)
        finally:
            parent.kill()
    eventually(lambda: containers() == before)


def test_a_server_that_cannot_start_says_why_and_leaves_nothing(
    start_server, tmp_path, monkeypatch
):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    before = IN_CONTAINER and containers()
    with (
        pytest.raises(DatabaseError, match=r"no\.such\.setting"),
        start_server(plugin=True, settings={"no.such.setting": "1"}),
    ):
        pass
    assert list(tmp_path.iterdir()) == []
    assert (IN_CONTAINER and containers()) == before


def test_with_neither_an_engine_nor_maven_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.delenv("DCKS_SERVER")
    monkeypatch.setenv("DOCKER_HOST", f"unix://{tmp_path}/absent.sock")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(NoServerError, match=r"Docker or Podman.*install Maven"), throwaway_server():
        pass
