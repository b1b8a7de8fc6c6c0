"""The examples in docs/neo4j.md and docs/stored-format.md."""

import re

import pytest

from dcks_neo4j import write_back
from dcks_neo4j.database.bolt import BoltTransactions
from dcks_neo4j.database.write.writing import write
from dcks_neo4j.options import Search, Write
from tests.cli.support import dcks, printed_json
from tests.integration.database.support import KNOWS_QUERY, group, pulled, results
from tests.pages import ROOT, blocks, commands


@pytest.fixture
def _payments(cypher):
    cypher("""
        CREATE (a:Account {name: 'a'}), (b:Account {name: 'b'}), (c:Account {name: 'c'}),
          (a)-[:PAID {amount: 20}]->(b)-[:PAID {amount: 20}]->(c)-[:PAID {amount: 20}]->(a),
          (a)-[:PAID {amount: 5}]->(:Account {name: 'd'})-[:PAID {amount: 5}]->(:Shop {name: 's'})
    """)


@pytest.mark.usefixtures("_payments")
def test_the_python_example(driver):
    [example], names = blocks("docs/neo4j.md", "python"), {"driver": driver}
    exec(example, names)
    assert names["summary"].joined == ["a", "b", "c"]


@pytest.mark.usefixtures("_payments")
@pytest.mark.parametrize("arguments", commands("docs/neo4j.md"))
def test_the_commands(server, arguments):
    [best] = printed_json(dcks(*arguments, "--json", env=server.environment()))["subgraphs"]
    assert sorted(best["nodes"]) == ["a", "b", "c"]


@pytest.mark.parametrize("example", blocks("docs/stored-format.md", "cypher"))
def test_the_ways_to_read_a_result(driver, cypher, graph, example):
    write_back(driver, group(graph, "abc"), "Ring")
    [row] = cypher(example)
    assert (row["density"], sorted(row["members"])) == (2, ["a", "b", "c"])


def test_the_page_lists_exactly_the_stored_properties(driver, cypher, graph):
    query = f"{KNOWS_QUERY}, 1 AS w"
    graph = pulled(driver, query=query, weight="w", aggregate="max", default_weight=1, key="name")
    options = Write(label="Ring", property="rank"), Search(k=2, time_limit=1)
    BoltTransactions(driver, None).write(lambda r: write(r, [group(graph, "ab")], *options))
    first_cells = re.findall(r"^\| (`.*?) \|", (ROOT / "docs/stored-format.md").read_text(), re.M)
    assert set(re.findall(r"`(\w+)`", " ".join(first_cells))) == set(results(cypher)[0])
