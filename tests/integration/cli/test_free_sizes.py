"""The search without k on a database, from the command line."""

import pytest

from tests.cli.support import assert_refused, printed_json
from tests.integration.database.support import load, load_uses, results, snapshot
from tests.rings import CYCLE, LARGE, NO_TIME, RINGS, SMALL, TRIO, USES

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
    assert f"Near miss, not a finding: 10 nodes ({str(LARGE)[1:-1]})" in missed
    load_uses(cypher, USES)
    shared = dcks("find", "--label", "Person", "--via", "USED", *key, "-k", "5..50").stdout
    assert f"The best has 3 nodes ({str(TRIO)[1:-1]})" in shared
    assert "Device 'kiosk' (30 members)" in shared
