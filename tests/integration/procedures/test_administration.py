"""What the administrator sets up, on a server whose Python these tests can swap."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

import neo4j
import pytest
from neo4j.exceptions import ClientError

from dcks_neo4j.database.server import QUICK_START
from dcks_neo4j.model.version import VERSION
from tests.integration.procedures.releases import PackageCopy
from tests.integration.procedures.support import children, start_endless_call
from tests.integration.processes import eventually, has_ended, java_of

pytestmark = pytest.mark.skipif(
    os.environ["DCKS_SERVER"] == "container", reason="the image has its own Python"
)

CALL = "CALL dcks.stats({k: 2, query: 'RETURN 1 AS source, 2 AS target'})"


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    return tmp_path_factory.mktemp("administered") / "python"


@pytest.fixture(scope="module")
def server(start_server, python):
    variables = {"DCKS_PYTHON": str(python), "DCKS_MAX_PROCESSES": "1", "NEO4J_AUTH": "secret"}
    flags = {name: f"{value} -Ddcks.wait_seconds=1" for name, value in QUICK_START.items()}
    with start_server(plugin=True, variables=variables, settings=flags) as started:
        yield started


@pytest.fixture
def driver(server):
    with neo4j.GraphDatabase.driver(server.uri, auth=(server.user, server.password)) as opened:
        yield opened


def install(python, script):
    python.unlink(missing_ok=True)
    if script is not None:
        python.write_text(f"#!/bin/sh\n{script}\n")
        python.chmod(0o755)


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (None, "could not start Python"),
        (f'exec "{sys.executable}" -S "$@"', "No module named 'dcks_neo4j'"),
        ("read line; echo Hello; read line", "it printed 'Hello'"),
        (
            """read line; echo '{"protocol": 2, "version": "0.1.0"}'; read line""",
            f"dcks-neo4j 0.1.0 is too old for the plugin {VERSION}",
        ),
    ],
    ids=["no Python", "no package", "another program", "the greeting of 0.1.0"],
)
def test_a_missing_or_mismatched_python_says_how_to_fix_it(cypher, python, script, cause):
    install(python, script)
    with pytest.raises(ClientError) as failure:
        cypher(CALL)
    assert cause in failure.value.message
    assert "set DCKS_PYTHON" in failure.value.message
    assert str(python) in failure.value.message
    assert f"install dcks-neo4j {VERSION} or later" in failure.value.message
    assert failure.value.message.endswith(f"(dcks plugin {VERSION})")


def test_the_jar_works_with_a_later_package_and_refuses_an_earlier_one(
    server, cypher, python, tmp_path
):
    package = PackageCopy(tmp_path)
    install(python, package.script)
    (before,) = cypher(CALL)
    package.edit("model/version.py", VERSION, "99.0.0")
    package.edit("procedures/rows.py", '"scores": {name', '"newColumn": 1, "scores": {name')
    (after,) = cypher(CALL)
    assert (after.keys(), after["edgeCount"]) == (before.keys(), 1)
    with pytest.raises(ClientError, match=rf"\(dcks-neo4j 99.0.0, plugin {VERSION}\)"):
        cypher("CALL dcks.stats({k: 0})")

    package.edit("model/version.py", "99.0.0", "0.1.9")
    with pytest.raises(ClientError, match=f"0.1.9 is too old for the plugin {VERSION}"):
        cypher(CALL)
    assert children(server) == []


def test_a_repaired_python_keeps_to_its_limit_and_ends_with_the_server(
    server, driver, cypher, python
):
    install(python, f'exec "{sys.executable}" "$@"')
    with ThreadPoolExecutor(1) as threads:
        _, child = start_endless_call(server, driver, threads)
        assert "NEO4J_AUTH" not in child.environ()
        with pytest.raises(ClientError, match=r"busy for 1 seconds.*DCKS_MAX_PROCESSES"):
            cypher(CALL)
        assert children(server) == [child]
        java_of(server).kill()
        eventually(lambda: has_ended(child), seconds=10)
