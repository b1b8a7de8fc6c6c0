import numpy as np
import pytest

from dcks_neo4j.errors import InputError
from dcks_neo4j.options import Projection, Search, Write
from dcks_neo4j.options.sizes import parse_sizes


@pytest.mark.parametrize("k", [0, -1, 2.5, 3.0, "3", True, "0..5", (1, 2, 3), "5..9:2"])
def test_k_must_be_a_positive_integer(k):
    with pytest.raises(InputError, match="k must be a positive integer"):
        Search(k=k)


def test_numpy_integers_are_integers():
    assert type(Search(k=np.int64(3)).k) is int


def test_one_name_is_a_list_of_one():
    assert Projection(labels="Person").labels == ("Person",)
    assert Search(k=3, include=7).include == (7,)


def test_an_unknown_option_suggests_the_near_match():
    with pytest.raises(InputError, match=r"Unknown option 'label'\. Did you mean 'labels'"):
        Projection(label="Person")


@pytest.mark.parametrize(
    ("values", "phrase"),
    [
        ({"query": "Q", "labels": "A"}, "cannot be combined with labels"),
        ({"query": "Q", "types": "T"}, "cannot be combined with types"),
        ({"params": {"a": 1}}, "params has no effect without query"),
        ({"aggregate": "max"}, "needs weight"),
        ({"default_weight": 0}, "default_weight has no effect without weight"),
        ({"weight": "w", "default_weight": -1}, "greater than or equal to 0"),
        ({"labels": [""]}, "labels must not be empty"),
    ],
)
def test_options_that_make_no_sense_are_refused(values, phrase):
    with pytest.raises(InputError, match=phrase):
        Projection(**values)


@pytest.mark.parametrize(
    "values",
    [
        {"aggregate": "count"},
        {"aggregate": "count", "weight": "w"},
        {"aggregate": "max", "default_weight": 1, "query": "Q", "params": {"a": 1}},
    ],
)
def test_options_that_make_sense_together_are_kept(values):
    assert Projection(**values).model_dump(exclude_unset=True) == values


@pytest.mark.parametrize(("spelling", "name"), [("flag", "--time-limit"), ("key", "timeLimit")])
def test_errors_use_the_name_that_the_user_typed(spelling, name):
    with pytest.raises(InputError, match=f"^{name} should be greater than 0, not -1"):
        Search.parse({"k": 3, "time_limit": -1}, spelling)


@pytest.mark.parametrize("spelling", ["flag", "key"])
def test_every_option_has_a_name_of_its_own(spelling):
    models = Projection, Search, Write
    names = {name for model in models for name in model.names(spelling).values() if name}
    assert len(names) == sum(len(model.model_fields) for model in models)


@pytest.mark.parametrize(
    ("given", "sizes"),
    [
        ("10..200", range(10, 201, 10)),
        ("5..100", range(5, 101, 5)),
        ("3..8", range(3, 9)),
        ("7..93", [7, *range(10, 91, 5), 93]),
        ("10..31:10", [10, 20, 30]),
        ("50, 10,2..3,10", [2, 3, 10, 50]),
        ("4..4", [4]),
        (25, [25]),
        ([30, "2..3"], [2, 3, 30]),
    ],
)
def test_sizes(given, sizes):
    assert parse_sizes(given) == list(sizes)


@pytest.mark.parametrize("last", [20, 33, 50, 75, 150, 400, 999, 12_345, 10**6])
def test_a_range_gives_about_twenty_sizes(last):
    assert 15 <= len(parse_sizes(f"2..{last}")) <= 27


@pytest.mark.parametrize(
    "given", ["", "0..5", "9..3", "1..5:0", "1-5", "2.5", "a", "1..999999999:1", [], [True]]
)
def test_bad_sizes_are_refused(given):
    with pytest.raises(InputError):
        parse_sizes(given)
