"""The search without k, from Cypher."""

import pytest
from neo4j.exceptions import ClientError

from tests.integration.database.support import linked, load, load_uses, snapshot
from tests.rings import CROSSING, CYCLE, LARGE, NO_TIME, RINGS, SMALL, TRIO, USES, named_after, ring

KNOWS = {"nodeLabels": "Person", "relationshipTypes": "KNOWS"}


def test_every_procedure_yields_surprise_and_rank_score(call, cypher):
    load(cypher, CYCLE + RINGS)

    def standing(rows):
        return {(row["k"], row["surprise"], row["rankScore"], row["complete"]) for row in rows}

    first, second = stats = call("stats", **KNOWS)
    assert first["surprise"] > second["surprise"] > 6
    assert first["rankScore"] > second["rankScore"] > 0
    assert first["complete"]
    written = call("write", **KNOWS, writeLabel="Ring")
    assert standing(call("stream", **KNOWS)) == standing(written) == standing(stats)
    [size] = call("profile", **KNOWS, k=[10])
    assert (size["surprise"], size["rankScore"]) == (first["surprise"], 45)

    [kept] = call("stats", **KNOWS, minSurprise=second["surprise"] + 1)
    assert kept["k"] == len(LARGE)
    [heavy] = call("stats", **KNOWS, k=7, relationshipWeightProperty="w", minWeight=3)
    assert (heavy["graph"]["edges"], sorted(m["name"] for m in heavy["members"])) == (21, SMALL)
    with pytest.raises(ClientError, match="minWeight needs weights"):
        call("stats", **KNOWS, minWeight=3)

    assert {row["complete"] for row in call("stream", **KNOWS, timeLimit=NO_TIME)} == {False}
    before = snapshot(cypher)
    with pytest.raises(ClientError, match=r"Nothing was written. Raise timeLimit"):
        call("write", **KNOWS, writeLabel="Ring", timeLimit=NO_TIME)
    assert snapshot(cypher) == before


def test_a_search_that_was_cut_short_gives_no_all_clear(call, cypher):
    load(cypher, CYCLE)
    assert call("stream", **KNOWS) == []
    with pytest.raises(ClientError, match=r"cut the search short.*Raise timeLimit"):
        call("stream", **KNOWS, timeLimit=NO_TIME)
    [row] = call("stats", **KNOWS, timeLimit=NO_TIME)
    assert (row["rank"], row["complete"], row["surprise"]) == (0, False, None)
    assert row["verdict"] == "the search was cut short"


@pytest.mark.parametrize("key", [None, "name"])
def test_notes_name_members_and_crowds(call, cypher, key):
    load(cypher, CYCLE + RINGS)
    load_uses(cypher, USES)
    missed = " ".join(call("stats", **KNOWS, keyProperty=key, minSurprise=500)[0]["notes"])
    assert named_after("10 nodes", missed) == LARGE
    assert "minSurprise" in missed
    [trio] = call("stats", nodeLabels="Person", via="USED", keyProperty=key)
    assert sorted(member["name"] for member in trio["members"]) == TRIO
    assert "Device 'kiosk' (30 members)" in " ".join(trio["notes"])


def test_every_group_is_written_as_a_node_and_cleared(call, cypher):
    load(cypher, CYCLE + ring(LARGE, 1) + ring(CROSSING, 1))
    before, every = snapshot(cypher), KNOWS | {"top": "all", "overlap": True, "writeLabel": "Ring"}
    with pytest.raises(ClientError, match="Give writeGroups a label"):
        call("write", **every)
    first, second = call("write", **every, writeGroups="Gang")
    assert linked(cypher) == {1: "".join(LARGE), 2: "".join(CROSSING)}
    assert first["ungrouped"] == second["ungrouped"] == len(CYCLE) - len(LARGE + CROSSING[1:])
    assert (first["joined"], second["joined"]) == (LARGE + CROSSING[1:], [])
    assert (second["groupNumber"], second["nodeLabelsWritten"]) == (2, len(CROSSING[1:]))
    call("clear", writeLabel="Ring")
    assert snapshot(cypher) == before
