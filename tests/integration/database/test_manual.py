"""The examples in docs/guide/python.md, on the sample graph."""

import pytest

from dcks_neo4j.database.bolt import Connection, Database
from dcks_neo4j.demo.sample import generate
from tests.pages import blocks


def test_the_python_guide(server, cypher, tmp_path, monkeypatch):
    with Database(Connection(server.uri, server.user, server.password)) as database:
        database.write(generate().load)
    for name, value in server.environment().items():
        monkeypatch.setenv(name, value)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "payments.csv").write_text(blocks("docs/guide/graph.md", "csv")[0])

    names = {}
    for example in blocks("docs/guide/python.md", "python"):
        exec(example, names)

    network = names["network"]
    paid = cypher("""
        MATCH (one:Account)-[payment:PAID]-(other:Account) WHERE one.name < other.name
        RETURN one.name AS one, other.name AS other, sum(payment.amount) AS amount
    """)
    assert {
        frozenset(network.vs[edge.tuple]["name"]): edge["weight"] for edge in network.es
    } == pytest.approx({frozenset((row["one"], row["other"])): row["amount"] for row in paid})
