import pytest

from dcks_neo4j.errors import InputError
from dcks_neo4j.options import Projection, Search, Write
from dcks_neo4j.procedures.configuration import ACCEPTED_KEYS, Configuration
from tests.pages import ROOT


@pytest.mark.parametrize("model", [Projection, Search, Write])
def test_every_option_has_a_key_that_the_manual_lists(model):
    page = (ROOT / "docs/reference/procedures.md").read_text()
    for field in model.model_fields:
        key = model.names("key")[field]
        assert key in ACCEPTED_KEYS["write"]
        assert f"| `{key}` |" in page


def test_keys_become_options():
    given = {"k": 3, "randomSeed": 7, "nodeLabels": "Person", "writeLabel": "Core", "top": None}
    configuration = Configuration("write", given)
    assert configuration.options(Search) == Search(k=3, seed=7)
    assert configuration.options(Projection) == Projection(labels=["Person"])
    assert configuration.options(Write) == Write(label="Core")


@pytest.mark.parametrize(
    ("procedure", "key", "hint"),
    [
        ("stream", "nodelabel", "Did you mean 'nodeLabels'?"),
        ("stream", "seed", "Did you mean 'randomSeed'?"),
        ("stats", "threads", "Did you mean 'concurrency'?"),
        ("stats", "labels", "Did you mean 'nodeLabels'?"),
        ("write", "label", "Did you mean 'nodeLabels'?"),
        ("stats", "python", "The keys are nodeLabels, "),
        ("stream", "writeLabel", "is for dcks.write, dcks.clear"),
        ("profile", "top", "dcks.profile does not take 'top'"),
    ],
)
def test_a_wrong_key_is_refused_with_a_hint(procedure, key, hint):
    with pytest.raises(InputError) as refusal:
        Configuration(procedure, {"k": 3, key: 1})
    assert hint in str(refusal.value)


def test_a_wrong_value_is_reported_under_its_key():
    with pytest.raises(InputError, match=r"^concurrency should be greater than 0"):
        Configuration("stats", {"k": 3, "concurrency": 0}).options(Search)


@pytest.mark.parametrize(
    "habit",
    [
        {"relationshipTypes": "PAID", "orientation": "undirected"},
        {"relationshipTypes": "PAID", "undirectedRelationshipTypes": ["*"]},
        {"relationshipTypes": {"PAID": {"orientation": "UNDIRECTED"}}},
        {"relationshipTypes": {"alias": {"type": "PAID"}}},
    ],
)
def test_an_undirected_orientation_is_accepted(habit):
    assert Configuration("stats", habit).options(Projection) == Projection(types="PAID")


@pytest.mark.parametrize(
    ("habit", "cure"),
    [
        ({"orientation": "NATURAL"}, "Write 'UNDIRECTED'"),
        ({"relationshipTypes": {"PAID": {"orientation": "REVERSE"}}}, "Write 'UNDIRECTED'"),
        ({"relationshipTypes": {"PAID": {"properties": "amount"}}}, "relationshipWeightProperty"),
        ({"relationshipProjection": "PAID"}, "Write relationshipTypes"),
        ({"nodeProjection": "Account"}, "Write nodeLabels"),
        ({"seedProperty": "ring"}, "stable: true"),
        ({"graphName": "payments"}, "no graph catalog"),
    ],
)
def test_a_habit_from_gds_is_told_what_to_write(habit, cure):
    with pytest.raises(InputError, match=cure):
        Configuration("stats", habit)


@pytest.mark.parametrize("key", ["include", "around", "exclude"])
def test_a_node_stands_for_its_element_id(key):
    given = {key: [{"$held": 0, "$node": "4:x:7"}, "alice"]}
    assert Configuration("stats", given).values[key] == ["4:x:7", "alice"]


@pytest.mark.parametrize(
    ("text", "since"),
    [
        ("2024-03-01", "2024-03-01"),
        ("2024-03-01T08:30+01:00[Europe/Paris]", "2024-03-01T08:30+01:00"),
        ("P1DT1H30M", "91800s"),
    ],
)
def test_a_temporal_value_is_read_from_its_text(text, since):
    given = {"time": "at", "since": {"$held": 0, "text": text}}
    assert Configuration("stats", given).options(Projection).since == since
