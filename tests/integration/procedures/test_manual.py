from dcks_neo4j.database.bolt import Connection, Database
from dcks_neo4j.demo.sample import generate
from tests.pages import blocks


def test_every_example_in_the_manual_returns_rows_on_the_sample(server, cypher):
    with Database(Connection(server.uri, server.user, server.password)) as database:
        database.write(generate().load)
    for example in blocks("README.md", "cypher") + blocks("docs/reference/procedures.md", "cypher"):
        assert cypher(example), example
