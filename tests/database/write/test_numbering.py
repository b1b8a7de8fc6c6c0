import pytest

from dcks_neo4j.database.write.numbering import StoredGroup, lasting_numbers


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        pytest.param("abc def", "def abc", [2, 1], id="ranks swap"),
        pytest.param("abcdef", "abxyzw", [1], id="a third is shared"),
        pytest.param("abcdefg", "abtuvwx", [8], id="less is shared"),
        pytest.param("abc", "abcdefghijklm", [1], id="it grows"),
        pytest.param("abcdefg", "abc defg", [8, 1], id="it splits"),
        pytest.param("abc defg", "abcdefg", [2], id="they merge"),
        pytest.param("abcd efg", "abef cd", [2, 1], id="a tie goes to the closer size"),
        pytest.param("abc", "xyz abc uvw", [8, 1, 9], id="new ones"),
        pytest.param("abcd abce", "abce abcd", [2, 1], id="they overlap"),
    ],
)
def test_a_number_follows_the_overlap(before, after, expected):
    stored = [
        StoredGroup(number, frozenset(members), len(members))
        for number, members in enumerate(before.split(), start=1)
    ]
    assert lasting_numbers(list(map(frozenset, after.split())), stored, highest=7) == expected


def test_one_survivor_of_a_large_group_does_not_pass_its_number_on():
    stored = [StoredGroup(1, frozenset("a"), size=20)]
    assert lasting_numbers([frozenset("abcdef")], stored, highest=1) == [2]


def test_a_dormant_group_comes_back_only_if_no_stored_one_is_continued():
    stored, dormant = [StoredGroup(2, frozenset("ax"), 2)], [StoredGroup(1, frozenset("abc"), 3)]
    assert lasting_numbers([frozenset("abc")], stored, 2, dormant) == [2]
    assert lasting_numbers([frozenset("bc"), frozenset("ax")], stored, 2, dormant) == [1, 2]


@pytest.mark.parametrize(
    ("after", "expected"),
    [
        pytest.param([("abcd", (6, 9)), ("abcde", (1, 5))], [2, 1], id="ranks swap"),
        pytest.param([("abcd", (3, 5))], [1], id="the period cuts its start off"),
        pytest.param([("abcd", (9, 9))], [2], id="one moment is left"),
        pytest.param([("abcde", (5, 9)), ("abcd", (1, 4))], [2, 1], id="it touches the other"),
        pytest.param([("abcde", (20, 25))], [8], id="the same members again"),
        pytest.param([("wxyz", (1, 5))], [8], id="others at the same time"),
        pytest.param([("abcde", None)], [1], id="no burst"),
    ],
)
def test_a_burst_is_matched_by_its_members_and_its_window(after, expected):
    stored = [
        StoredGroup(1, frozenset("abcde"), 5, (1, 5)),
        StoredGroup(2, frozenset("abcd"), 4, (6, 9)),
    ]
    groups, windows = zip(*after, strict=True)
    assert lasting_numbers(list(map(frozenset, groups)), stored, 7, windows=windows) == expected
