"""The jar of every release works with this package, and lives through an upgrade of it."""

import os
import re

import pytest
from neo4j.exceptions import ClientError

from dcks_neo4j.model.version import VERSION
from tests.integration.procedures.releases import PackageCopy, released_jar
from tests.integration.procedures.support import A, children

pytestmark = [
    pytest.mark.skipif(
        os.environ["DCKS_SERVER"] == "container", reason="the image has its own jar"
    ),
    pytest.mark.usefixtures("cliques"),
]

JARS = {"protocol-1": "0.1.0", "protocol-2": "0.1.0"}
STREET = """
UNWIND range(0, 200) AS number CREATE (house:House {name: 'h' + number})
WITH collect(house) AS houses UNWIND range(1, 200) AS at
WITH houses[at - 1] AS one, houses[at] AS other CREATE (one)-[:NEXT]->(other)
"""


@pytest.fixture(scope="module", params=JARS)
def jar(request):
    return request.param


@pytest.fixture(scope="module")
def package(jar, tmp_path_factory):
    return PackageCopy(tmp_path_factory.mktemp(jar))


@pytest.fixture(scope="module")
def server(start_server, jar, package):
    python = package.folder.with_name("python")
    python.write_text(f"#!/bin/sh\n{package.script}\n")
    python.chmod(0o755)
    files = {"plugins/dcks.jar": released_jar(jar, JARS[jar])}
    with start_server(files=files, variables={"DCKS_PYTHON": str(python)}) as started:
        yield started


def unfilled(row):
    """Java leaves a column that Python did not send at null, 0 or false."""
    return {column for column, value in row.items() if value in (None, 0)} - {"computeMillis"}


def test_every_procedure_fills_every_column_that_the_jar_has(call, cypher):
    members = call("stream", k=6, include="bridge", keyProperty="name")
    assert sorted(row["node"]["name"] for row in members) == [*A, "bridge"]
    (cut_node,) = (row for row in members if row["cutNode"])
    assert (cut_node["degree"], unfilled(cut_node)) == (5, set())

    (stats,) = call("stats", k=5, method="portfolio")
    assert (stats["weight"], stats["graph"]["edges"], unfilled(stats)) == (10, 18, set())

    _, peak, _ = call("profile", k="4..6")
    assert (peak["k"], peak["density"], unfilled(peak)) == (5, 4, set())

    (written,) = call("write", k=5, method="portfolio", writeLabel="Core", stable=True)
    assert (sorted(written["joined"]), unfilled(written)) == (A, set())
    assert cypher("MATCH (n:Core) RETURN count(n) AS count") == [{"count": 5}]
    assert call("clear", writeLabel="Core") == [{"nodeLabelsRemoved": 5}]


def test_free_sizes_work_and_say_what_their_bound_is_about(call, cypher):
    cypher(STREET)
    assert [row["k"] for row in call("stats", k="4..9")] == [5, 4]
    row = call("stats", k=None)[0]
    assert row["k"] == 5
    assert ("objective" in row) != any("discounted objective" in note for note in row["notes"])


def test_no_group_is_a_row_of_rank_0(call, cypher):
    cypher(STREET)
    assert call("stream", nodeLabels="House") == []
    for procedure, given in [("stats", {}), ("write", {"writeLabel": "Core"})]:
        (row,) = call(procedure, nodeLabels="House", **given)
        assert (row["rank"], row["k"], row["verdict"]) == (0, 0, "no group stands out")


def test_temporal_values_work_and_the_times_are_in_the_notes(cypher):
    [row] = cypher("""
        CALL dcks.write({
          k: 4, time: 'since', since: date('2003-01-01'), until: duration({days: 1}),
          writeLabel: 'Core'
        })
    """)
    assert any("start 2010-01-01T00:00:00+00:00" in note for note in row["notes"])
    assert cypher("MATCH (r:DcksResult) RETURN r.dcksSince.year AS year") == [{"year": 2003}]


def test_a_search_around_a_node_reads_only_a_part(call, cypher, package):
    package.edit("database/around/growing.py", "SMALL = 200_000", "SMALL = 100")
    # In a shorter street the sample would be most of the graph, which is then pulled whole.
    cypher(STREET.replace("200", "3000"))
    [row] = call("stats", around=A[0], keyProperty="name", k=5)
    assert (row["edgeCount"], "are estimates" in row["notes"][0]) == (10, True)
    package.edit("database/around/growing.py", "SMALL = 100", "SMALL = 200_000")


def test_an_error_names_both_versions(call, jar):
    with pytest.raises(ClientError) as failure:
        call("stats", k=0)
    assert failure.value.message.endswith(f"(dcks-neo4j {VERSION}, plugin {JARS[jar]})")


def test_a_warm_process_is_restarted_when_its_package_is_replaced(server, call, package):
    call("stats", k=5)
    (old,) = children(server)
    # The version stays, and every placeholder is renamed. The warm process has yet to read the
    # statement for weights, so its old code would meet the new name with a KeyError.
    for statement in package.folder.rglob("*.cypher"):
        statement.write_text(re.sub(r"\{\{(\w+)\}\}", r"{{new_\1}}", statement.read_text()))
    package.edit("database/statements.py", r"\{\{(\w+)", r"\{\{new_(\w+)")

    assert call("stats", k=4, relationshipWeightProperty="strength")[0]["weight"] == 60
    (new,) = children(server)
    call("stats", k=5)
    assert children(server) == [new] != [old]
