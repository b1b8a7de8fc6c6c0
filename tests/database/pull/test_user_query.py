import pytest

from dcks_neo4j.database.pull.user_query import returned_ids, split_options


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
    ],
)
def test_values_count_as_ids_only_when_the_text_says_so(query, function):
    assert returned_ids(query) == function
