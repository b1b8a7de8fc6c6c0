import pytest

from dcks_neo4j import InputError
from dcks_neo4j.sources.rules.amounts import parse


def read(*texts):
    found = parse(texts, "Amount {}".format, cure="Say which.")
    return [value if fine else None for value, fine in zip(*vars(found).values(), strict=True)]


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["1,250.50", "$2,000", "80"], [1250.5, 2000, 80]),
        (["$2,000"], [2000]),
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
        (["$1", "2", "\xa33"], "Amount 2 .* several currencies"),
    ],
)
def test_doubt(texts, expected):
    with pytest.raises(InputError, match=expected):
        read(*texts)
