"""docker/compose.yaml. It is run on the host's network, the only kind a sandbox may have."""

import os
import secrets
import shutil
import subprocess
import time

import neo4j
import pytest
import yaml

from dcks_neo4j.database.server.base import QUICK_START, free_port
from tests.integration.processes import eventually
from tests.pages import ROOT

COMPOSE = ROOT / "docker/compose.yaml"


def on_host_network(port):
    text = COMPOSE.read_text().replace("neo4j:7687", "127.0.0.1:7687").replace("7687", str(port))
    model = yaml.safe_load(text)
    for service in model["services"].values():
        service["network_mode"] = "host"
        service.pop("ports", None)
        del service["build"]
        service.setdefault("image", "dcks-neo4j")
    model["services"]["neo4j"]["environment"] |= {
        "NEO4J_server_bolt_listen__address": f"127.0.0.1:{port}",
        "NEO4J_server_http_enabled": "false",
        "NEO4J_server_jvm_additional": QUICK_START["server.jvm.additional"],
    }
    return yaml.safe_dump(model)


@pytest.fixture
def stack(tmp_path):
    """Bring everything up, and give a driver for its Neo4j."""
    port, password, project = free_port(), secrets.token_hex(8), f"dcks{secrets.token_hex(4)}"
    (tmp_path / "compose.yaml").write_text(on_host_network(port))
    shutil.copy(ROOT / "docker/jobs.toml", tmp_path)
    compose = ["docker-compose", "--project-name", project, "--file", tmp_path / "compose.yaml"]
    environment = os.environ | {"NEO4J_PASSWORD": password}

    def is_healthy():
        # Podman leaves health checks to systemd's timers, and there may be no systemd.
        time.sleep(1)
        return (
            subprocess.run(["podman", "healthcheck", "run", f"{project}_neo4j_1"]).returncode == 0
        )

    try:
        subprocess.run([*compose, "up", "--detach", "neo4j"], env=environment, check=True)
        eventually(is_healthy, seconds=180)
        subprocess.run([*compose, "up", "--detach"], env=environment, check=True)
        with neo4j.GraphDatabase.driver(f"bolt://127.0.0.1:{port}", auth=("neo4j", password)) as up:
            yield up
    finally:
        subprocess.run([*compose, "logs", "--no-color"], env=environment)
        subprocess.run([*compose, "down", "--volumes", "--timeout", "1"], env=environment)


def test_it_brings_up_the_sample_the_procedures_and_a_worker(stack):
    def rows(statement):
        return [list(record) for record in stack.execute_query(statement).records]

    rows("CREATE (:DcksRequest {job: 'rings'})")
    eventually(lambda: rows("MATCH (n:FraudRing {ring: 1}) RETURN count(n)") == [[25]], seconds=90)
    call = """
        CALL dcks.stream({top: 1, nodeLabels: 'Account', relationshipTypes: 'PAID'})
        YIELD node RETURN node:FraudRing
    """
    assert rows(call) == [[True]] * 25


def test_it_has_no_password_of_its_own():
    outcome = subprocess.run(
        ["docker-compose", "--file", COMPOSE, "config"], capture_output=True, text=True
    )
    assert outcome.returncode != 0
    assert "Choose a password" in outcome.stderr


def test_its_ports_are_on_loopback():
    services = yaml.safe_load(COMPOSE.read_text())["services"].values()
    ports = [port for service in services for port in service.get("ports", [])]
    assert ports == ["127.0.0.1:7474:7474", "127.0.0.1:7687:7687"]
