import re

import pytest

from dcks_neo4j import InputError
from dcks_neo4j.database.statements import CYPHER_FOLDER, Cypher, literal, quote, statement


@pytest.mark.parametrize(
    ("name", "quoted"),
    [
        ("Person", "`Person`"),
        ("a b", "`a b`"),
        ("a`b", "`a``b`"),
        (r"a\u0060b", r"`a\u005Cu0060b`"),
    ],
)
def test_names_are_quoted(name, quoted):
    assert quote(name) == quoted


@pytest.mark.parametrize("name", ["a\0b", "a\udcffb"])
def test_a_name_that_neo4j_cannot_hold_is_refused(name):
    with pytest.raises(InputError, match="does not allow"):
        quote(name)


def test_a_tuple_becomes_alternatives_or_nothing():
    assert statement("write/labelled", label=("A", "B")).startswith("MATCH (n:`A`|`B`)")
    assert statement("write/labelled", label=()).startswith("MATCH (n)")


def test_a_name_that_looks_like_a_placeholder_stays_a_name():
    text = statement("pull/nodes_by_row", labels=("{{key}}",), key=Cypher("null"))
    assert text.startswith("MATCH (n:`{{key}}`)")


def test_literals_stay_on_one_line():
    assert [literal(value) for value in ("it's\n", 7, 1e30)] == [r"'it\'s\u000A'", "7", "1e30"]


def test_only_the_numeric_pull_calls_the_deprecated_id_function():
    callers = {
        path.parent.name
        for folder in ("pull", "members", "write")
        for path in (CYPHER_FOLDER / folder).iterdir()
        if re.search(r"\bid\(\w", path.read_text())
    }
    assert callers == {"pull"}
