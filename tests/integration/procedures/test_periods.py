"""A period, read through the plugin."""

import pytest


@pytest.mark.parametrize("stored", ["day", "toString(day)", "datetime({date: day}).epochMillis"])
def test_a_period_is_pulled_and_checked(call, cypher, stored):
    # Enough relationships for the plugin to pack a list of integers.
    cypher(f"""
        CREATE (a:Person {{name: 'a'}}), (b:Person {{name: 'b'}}), (c:Person {{name: 'c'}})
        WITH a, b, c UNWIND range(0, 1199) AS i
        WITH a, CASE WHEN i < 1100 THEN b ELSE c END AS other,
          date('2020-01-01') + duration({{days: i}}) AS day
        CREATE (a)-[:KNOWS {{at: {stored}}}]->(other)
    """)
    given = {"nodeLabels": "Person", "aggregation": "count", "time": "at", "k": 2}
    [early] = call("stats", **given, until="2022-12-01")
    [late] = call("write", **given, since="2022-12-01", writeLabel="Ring")
    assert (early["weight"], late["weight"], late["joined"]) == (1065, 100, ["a", "c"])
