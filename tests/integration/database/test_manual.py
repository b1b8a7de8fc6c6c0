"""The examples in docs/reference/neo4j.md."""

import pytest

from tests.pages import blocks


@pytest.fixture
def _payments(cypher):
    cypher("""
        CREATE (a:Account {name: 'a'}), (b:Account {name: 'b'}), (c:Account {name: 'c'}),
          (a)-[:PAID {amount: 20}]->(b)-[:PAID {amount: 20}]->(c)-[:PAID {amount: 20}]->(a),
          (a)-[:PAID {amount: 5}]->(:Account {name: 'd'})-[:PAID {amount: 5}]->(:Shop {name: 's'})
    """)


@pytest.mark.usefixtures("_payments")
def test_the_python_example(driver):
    [example], names = blocks("docs/reference/neo4j.md", "python"), {"driver": driver}
    exec(example, names)
    assert names["summary"].joined == ["a", "b", "c"]
