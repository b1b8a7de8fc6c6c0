import pytest

from dcks_neo4j import InputError
from dcks_neo4j.sources.rules.amounts import parse


def read(*texts, has_default=False):
    found = parse(texts, "Amount {}".format, cure="Say which.", has_default=has_default)
    return [value if fine else None for value, fine in zip(*vars(found).values(), strict=True)]


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["1,250.50", "$2,000", "80"], [1250.5, 2000, 80]),
        (["$2,000"], [2000]),
        (["1.250", "2,5", "3,75"], [1250, 2.5, 3.75]),
        (["2.500", "1.250,5"], [2500, 1250.5]),
        (["1.234,5\xa0\u20ac", "\u20ac 2.000"], [1234.5, 2000]),
        (["CHF 1'200.50", "5 CHF"], [1200.5, 5]),
        (["\u20b91,23,456"], [123456]),
        (["(5.00)", "-$4", "$-3"], [-5, -4, -3]),
        (["", "$", "$$5", "$5$", "5%", "\udce9", "\ud800", "7"], [None] * 7 + [7]),
    ],
)
def test_amounts(texts, expected):
    assert read(*texts) == expected


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["7", "1,234"], "Amount 1 .* could be 1234 or 1.234. Say which."),
        (["\u20ac2.000"], "could be 2 or 2000"),
        (["1.250", "2.500", "3,5", "3,5"], "could be 1.25 or 1250, since another is '3,5'"),
        (["$1", "2", "\xa33"], "Amount 2 .* several currencies"),
    ],
)
def test_doubt(texts, expected):
    with pytest.raises(InputError, match=expected):
        read(*texts)


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["1.250", "2.500", "3,5"], [1.25, 2.5, None]),
        (["1.250", "0.125", "3,5"], [1.25, 0.125, None]),
        (["1.250", "2,5", "3,75", "4.5"], [1250, 2.5, 3.75, None]),
        (
            [*(f"{n}.125" for n in range(1, 31)), "2,5", "3,5"],
            [*(n + 0.125 for n in range(1, 31)), None, None],
        ),
        (["2", "1,250"], [2, None]),
        (["2", "(3)", "-$4", "-5"], [2, None, None, -5]),
        (["2", "$3", "$4", "\xa35"], [2, 3, 4, None]),
        (["2", "$3", "\xa35"], [2, None, None]),
    ],
)
def test_with_a_default_only_the_odd_ones_are_unreadable(texts, expected):
    assert read(*texts, has_default=True) == expected
