"""What the names in a projection mean."""

import pytest

from dcks_neo4j import InputError, Projection
from dcks_neo4j.database.schema import Schema

SCHEMA = Schema("neo4j", ["A", "B", "C", "A|B", "a b", "x`y"], ["R", "S"], ["id", "A.id", "a,b"])


def resolved(**options):
    return SCHEMA.resolve(Projection(**options))


@pytest.mark.parametrize(
    ("labels", "pattern", "cover", "exact"),
    [
        ("A&!B", ":`A`&!`B`", ("A",), False),
        ("A|B", ":`A|B`", ("A|B",), True),
        (":A | B", ":`A`|`B`", ("A", "B"), True),
        (["A:B", "C"], ":`A`&`B`|`C`", ("A", "C"), False),
        ("(A|C)&!(a b|`x``y`)", ":(`A`|`C`)&!(`a b`|`x``y`)", ("A", "C"), False),
        ("A|!B", ":`A`|!`B`", (), False),
        (["A", "*"], "", (), True),
    ],
)
def test_label_expressions(labels, pattern, cover, exact):
    found = resolved(labels=labels).labels
    assert (found.pattern, found.cover, found.exact) == (pattern, cover, exact)


@pytest.mark.parametrize("gone", ["Blocked", "Tier2", "ClosedAccount", "Unverified"])
def test_a_negated_label_may_be_on_no_node_unless_it_looks_mistyped(gone):
    schema = Schema("neo4j", ["Account", "Locked", "Tier1", "Verified"], [], [])
    [note] = schema.resolve(Projection(labels=f"Account&!(Locked|{gone})")).notes
    assert f"No node has the label {gone!r}" in note
    for labels in ("Account&!Lokced", f"!Account&{gone}", f"!(Account&!{gone})"):
        with pytest.raises(InputError, match="No node has the label"):
            schema.resolve(Projection(labels=labels))


def test_a_label_that_is_called_star_wins():
    assert Schema("neo4j", ["*"], [], []).resolve(Projection(labels="*")).labels.cover == ("*",)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"labels": "A&"}, "needs a name at its end"),
        ({"labels": "(A|B"}, r"needs \) at its end"),
        ({"labels": "A) DETACH DELETE n //"}, r"needs & or \| before '\)'"),
        ({"labels": "`A"}, "needs a name"),
        ({"labels": "(" * 5000}, "needs a name"),
        ({"labels": "A&!c"}, "label 'c' .* Did you mean 'C'"),
        ({"via": "A"}, "That is a label"),
        ({"types": "!R"}, "can only be listed"),
        ({"key": "Z.id"}, "No node has the label 'Z'"),
        ({"key": "B.idd"}, "Did you mean 'id'"),
    ],
)
def test_mistakes(options, message):
    with pytest.raises(InputError, match=message):
        resolved(**options)


@pytest.mark.parametrize(
    ("key", "rules"),
    [
        ("A.id", [(None, "A.id")]),
        ("a,b", [(None, "a,b")]),
        (["id", "B:id"], [("B", "id"), (None, "id")]),
        ({"a b": "a,b", "x`y": "id"}, [("a b", "a,b"), ("x`y", "id")]),
    ],
)
def test_keys_by_label(key, rules):
    assert list(resolved(key=key).key.rules) == rules


def test_via_takes_direct_relationships_only_when_asked():
    assert (resolved(via="R").types, resolved(via="R|S", types="*").types) == (None, ())
