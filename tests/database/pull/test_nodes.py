import numpy as np
import pytest

from dcks_neo4j import Projection
from dcks_neo4j.database.pull.ids import NumericIds, OpaqueIds
from dcks_neo4j.database.pull.keys import FoundKeys
from dcks_neo4j.database.pull.nodes import DatabaseNodes, nodes_by_id
from dcks_neo4j.database.pull.positions import Positions
from dcks_neo4j.database.schema import Scope

IDS, SCOPE = NumericIds("4:db:"), Scope(Projection(), "neo4j")


def keyed(*chunks):
    found = FoundKeys.read("code", IDS, chunks)
    assert found.name_every_node
    return DatabaseNodes(SCOPE, IDS, found.numbers, found.keys)


@pytest.mark.parametrize("far", [20, 2**45, -2])
def test_positions_mark_nodes_that_were_not_seen(far):
    positions = Positions(np.array([far, 3, 9]))
    assert (
        positions.of(np.array([3, 9, far, 0, 4, far + 1, 2**50])).tolist() == [1, 2, 0] + [-1] * 4
    )


def test_a_virtual_node_is_not_taken_for_node_0():
    assert Positions(np.array([0, 1])).of(np.array([-1, -7, 0])).tolist() == [-1, -1, 0]


def test_keys_of_mixed_types_keep_their_types_and_have_one_order():
    nodes = keyed(([0, 1], ["b", "7"]), ([2, 3], [2**60 + 1, 7]), ([4], [1.5]))
    assert nodes.identities(range(5)) == [1.5, 7, 2**60 + 1, "7", "b"]


@pytest.mark.parametrize(
    ("keys", "asked", "index"),
    [
        ([7, 42], "42", 1),
        ([7, 42], np.int64(42), 1),
        ([7, 42], "4:db:10", 0),
        ([7, 42], "9" * 30, None),
        ([7, 42], "4:db:" + "9" * 30, None),
        ([1, 42], True, None),
        ([2**60, 2**60 + 1], str(2**60 + 1), 1),
        ([0.5, 2.0], "2", 1),
        (["007", "7"], "7", 1),
        (["007", "7"], 7, 1),
        ([7, "7"], "7", 1),
        (["a", "b"], "c", None),
    ],
)
def test_a_node_is_found_however_its_key_is_typed(keys, asked, index):
    assert keyed(([10, 11], keys)).index_of(asked) == index


def test_a_node_that_a_scan_repeats_is_not_a_duplicate():
    assert keyed(([1, 2], ["a", "b"]), ([1], ["a"])).identities([0, 1]) == ["a", "b"]


def test_a_node_deleted_during_the_scan_is_left_out():
    assert len(keyed(([1, 2], ["a", False])).numbers) == 1


def test_one_and_one_point_zero_are_the_same_key():
    assert FoundKeys.read("code", IDS, [([1, 2], [1, 1.0])]).repeats.tolist() == [0]


def test_element_ids_sort_as_numeric_ids_do():
    ids = OpaqueIds()
    nodes = nodes_by_id(SCOPE, ids, ids.encode(["4:db:10", "4:db:9", "4:db:10"]))
    assert nodes.identities([0, 1]) == ["4:db:9", "4:db:10"]
