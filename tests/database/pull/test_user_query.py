import pytest

from dcks_neo4j.database.pull.query_text import returned_ids, time_property
from dcks_neo4j.database.pull.user_query import split_options


@pytest.mark.parametrize(
    ("query", "options", "body"),
    [
        ("RETURN 1; // done", "", "RETURN 1"),
        (
            "/* first */ CYPHER 25 runtime=slotted RETURN 1",
            "CYPHER 25 runtime=slotted",
            " RETURN 1",
        ),
        (r"RETURN 'http://a\'//;', `//`", "", r"RETURN 'http://a\'//;', `//`"),
    ],
)
def test_options_comments_and_the_semicolon_come_off(query, options, body):
    assert split_options(query) == (options, body)


@pytest.mark.parametrize(
    ("query", "function"),
    [
        ("RETURN id(a) AS source, id(b) AS target", "id"),
        ("return distinct elementid(a) as source,elementId(b) as `target`", "elementId"),
        ("RETURN a.id AS source, b.id AS target", None),
        ("RETURN id(a) AS source, b.id AS target", None),
        ("RETURN 1 + id(a) AS source, 1 + id(b) AS target", None),
        ("RETURN my.id(a) AS source, my.id(b) AS target", None),
        ("WITH id(a) AS source, id(b) AS target RETURN source + 1 AS source, target", None),
        ("CALL p('RETURN id(a) AS source, id(b) AS target') YIELD source, target RETURN *", None),
        ("RETURN id(a) AS source, id(b) AS target UNION CALL p() YIELD source RETURN *", None),
        ("CALL p() YIELD source, target RETURN id(source) AS source, id(target) AS target", "id"),
    ],
)
def test_values_count_as_ids_only_when_the_text_says_so(query, function):
    assert returned_ids(query) == function


@pytest.mark.parametrize(
    ("ending", "name"),
    [
        ("r.`paid at` AS at", "paid at"),
        ("a.born AS at", None),
        ("1 + r.day AS at", None),
        ("r.day AS at UNION MATCH (a)-[r]->(b) RETURN a, b, r.other AS at", None),
    ],
)
def test_the_time_is_a_property_of_the_relationship_only_if_plainly_so(ending, name):
    assert time_property(f"MATCH (a)-[r:PAID]->(b) RETURN a, b, {ending}", "at") == name
