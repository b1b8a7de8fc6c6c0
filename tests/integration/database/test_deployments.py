"""The ways to reach a server, and to fail to."""

import logging
import socket
import traceback

import neo4j
import pytest

from dcks_neo4j import DatabaseError, InputError, clear, project, write_back
from dcks_neo4j.database import bolt
from dcks_neo4j.database.bolt import Connection, Database
from dcks_neo4j.database.pull.projection import pull
from dcks_neo4j.database.write import writing
from dcks_neo4j.options import Write
from tests.integration.conftest import empty
from tests.integration.database.support import (
    KNOWS_QUERY,
    PEOPLE,
    group,
    labelled,
    pulled,
    results,
)

PAIR = "CREATE (:Person {name: 'a'})-[:KNOWS]->(:Person {name: 'b'})"


def pull_and_write(connection):
    with Database(connection) as database:
        best = group(database.read(lambda runner: pull(runner, PEOPLE)), "ab")
        return database.write(lambda runner: writing.write(runner, [best], Write(label="Ring")))


@pytest.mark.parametrize("scheme", ["neo4j", "bolt+ssc", "neo4j+s"])
def test_routing_and_tls(own_server, certificate, monkeypatch, scheme):
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    credentials = own_server.user, own_server.password
    with neo4j.GraphDatabase.driver(own_server.uri, auth=credentials) as d, d.session() as session:
        empty(session)
        session.run(PAIR).consume()
    uri = own_server.uri.replace("bolt", scheme)
    assert pull_and_write(Connection(uri, *credentials)).joined == ["a", "b"]


def test_a_certificate_that_nobody_vouches_for_is_refused(own_server):
    uri = own_server.uri.replace("bolt", "bolt+s")
    with pytest.raises(DatabaseError, match=r"Cannot reach.*certificate verify failed"):
        pull_and_write(Connection(uri, own_server.user, own_server.password))


def test_an_env_file_with_a_named_database(server, cypher, graph, tmp_path):
    settings = server.environment() | {"NEO4J_DATABASE": "neo4j", "AURA_INSTANCEID": "abc"}
    (tmp_path / "aura.txt").write_text("".join(f"{k}={v}\n" for k, v in settings.items()))
    pull_and_write(Connection.resolve(env_file=tmp_path / "aura.txt"))
    assert labelled(cypher) == "ab"


def test_a_write_goes_to_the_database_that_was_read(driver, graph, monkeypatch):
    asked, open_session = [], driver.session
    monkeypatch.setattr(
        driver, "session", lambda **options: asked.append(options) or open_session(**options)
    )
    write_back(driver, group(project(driver, PEOPLE), "ab"), "Ring")
    assert [(options["database"], options["default_access_mode"]) for options in asked] == [
        (None, "READ"),
        ("neo4j", "WRITE"),
    ]


def test_an_unknown_database_is_named(driver):
    with pytest.raises(DatabaseError, match=r"nowhere.*--database"):
        clear(driver, "Ring", database="nowhere")


@pytest.mark.parametrize("password", ["not-the-password", None])
def test_a_wrong_password_fails_without_a_retry_or_a_trace(server, caplog, password):
    with caplog.at_level(logging.DEBUG), pytest.raises(DatabaseError, match="NEO4J_PASSWORD") as e:
        pull_and_write(Connection(server.uri, "nobody", password))
    assert "Trying again" not in caplog.text
    assert "not-the-password" not in caplog.text + "".join(traceback.format_exception(e.value))


def test_the_password_and_parameters_are_in_no_log_and_no_result(server, cypher, graph, caplog):
    with caplog.at_level(logging.DEBUG):
        pull_and_write(Connection(server.uri, server.user, server.password))
    assert "COMMIT" in caplog.text
    assert server.password not in caplog.text + str(results(cypher))


def test_a_querys_parameters_are_not_stored(driver, cypher, graph):
    graph = pulled(driver, query=KNOWS_QUERY, params={"token": "hunter2"}, key="name")
    write_back(driver, group(graph, "ab"), "Ring")
    assert "hunter2" not in str(results(cypher))


@pytest.mark.parametrize(
    ("scheme", "listening"), [("bolt", False), ("neo4j", False), ("bolt", True)]
)
def test_a_closed_or_silent_port_fails_at_first_contact(monkeypatch, caplog, scheme, listening):
    monkeypatch.setattr(bolt, "CONNECT_SECONDS", 0.3)
    with socket.socket() as ours, caplog.at_level(logging.INFO, "dcks_neo4j"):
        ours.bind(("127.0.0.1", 0))
        if listening:
            ours.listen()
        uri = f"{scheme}://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(DatabaseError, match=f"Cannot reach Neo4j at {uri}"):
            pull_and_write(Connection(uri, password="secret"))
    assert caplog.text.count("Trying again") < 8


def test_a_uri_that_the_driver_rejects_is_bad_input(server):
    with pytest.raises(InputError, match="does not accept") as refusal:
        Database(Connection(f"{server.uri}?password=hunter2"))
    assert "hunter2" not in "".join(traceback.format_exception_only(refusal.value))
