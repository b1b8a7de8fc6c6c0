"""The examples in docs/reference/projections.md."""

import pytest

from tests.cli.support import dcks, printed_json
from tests.pages import commands


@pytest.mark.parametrize("arguments", commands("docs/reference/projections.md"))
def test_the_commands(server, cypher, arguments):
    cypher("""
        CREATE (a:Account {name: 'a'}), (b:Account {name: 'b'}), (c:Account {name: 'c'}),
          (a)-[:PAID {amount: 20}]->(b)-[:PAID {amount: 20}]->(c)-[:PAID {amount: 20}]->(a),
          (a)-[:PAID {amount: 5}]->(:Account {name: 'd'})-[:PAID {amount: 5}]->(:Shop {name: 's'}),
          (a)-[:SENT]->(:Payment {amount: 9, day: date('2026-01-01')})-[:TO]->(b),
          (b)-[:SENT]->(:Payment {amount: 9, day: date('2026-02-01')})-[:TO]->(c),
          (:Account:Closed {name: 'e'})
    """)
    [best] = printed_json(dcks(*arguments, "--json", env=server.environment()))["subgraphs"]
    assert sorted(best["nodes"]) == ["a", "b", "c"]
