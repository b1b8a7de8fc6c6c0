"""The search without k on a database, from the command line."""

import pytest

from tests.cli.support import assert_refused, printed_json
from tests.integration.database.support import linked, load, load_uses, results, snapshot
from tests.rings import CYCLE, LARGE, NO_TIME, RINGS, SMALL, TRIO, USES, named_after

KNOWS = ("--label", "Person", "--type", "KNOWS")
WRITE = ("write", *KNOWS, "--write-label", "Ring", "--write-property", "ring")


@pytest.fixture(autouse=True)
def rings(cypher):
    load(cypher, CYCLE + RINGS)


def test_a_write_that_was_cut_short_exits_with_3(dcks, cypher):
    assert printed_json(dcks(*WRITE, "--json"))["written"]["joined"] == LARGE + SMALL
    before = snapshot(cypher)
    assert_refused(dcks(*WRITE, "--time-limit", NO_TIME), 3, "Nothing was written")
    assert snapshot(cypher) == before


def test_thresholds_choose_what_is_written(dcks, cypher):
    flags = ("--weight", "w", "--min-weight", 2, "--min-surprise", -50, "--json")
    assert printed_json(dcks(*WRITE, *flags))["graph"]["edges"] == len(RINGS)
    [result] = results(cypher)
    assert (result["dcksMinWeight"], result["dcksMinSurprise"]) == (2, -50)
    assert_refused(dcks(*WRITE, "--min-weight", 2), 2, "--min-weight needs weights")


@pytest.mark.parametrize("key", [(), ("--key", "name")])
def test_notes_name_members_and_crowds(dcks, cypher, key):
    missed = dcks("find", *KNOWS, *key, "--min-surprise", 500).stdout
    assert named_after("Near miss, not a finding: 10 nodes", missed) == LARGE
    load_uses(cypher, USES)
    shared = dcks("find", "--label", "Person", "--via", "USED", *key, "-k", "5..50").stdout
    assert named_after("The best has 3 nodes", shared) == TRIO
    assert "Device 'kiosk' (30 members)" in shared


def test_every_group_is_written_as_a_node_and_cleared(dcks, cypher):
    before, every = snapshot(cypher), (*WRITE, "--top", "all", "--overlap")
    assert_refused(dcks(*every, "--label", "Unread"), 2, "Give --write-groups a label")
    assert "Linked them to 2 group nodes :Gang" in dcks(*every, "--write-groups", "Gang").stdout
    assert linked(cypher) == {1: "".join(LARGE), 2: "".join(SMALL)}
    cypher("MATCH (g:Gang {number: 2}) SET g.status = 'open'")
    report = printed_json(dcks(*WRITE, "--top", 1, "--write-groups", "Gang", "--json"))
    assert (report["written"]["group_label"], report["written"]["kept_groups"]) == ("Gang", [2])
    assert "marked as gone: number 2" in report["notes"][-1]
    assert_refused(dcks("clear", "--write-label", "Ring"), 2, "the property 'status'")
    cypher("MATCH (g:Gang) REMOVE g.status")
    assert (dcks("clear", "--write-label", "Ring").exit_code, snapshot(cypher)) == (0, before)
