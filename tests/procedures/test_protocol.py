import pytest

from dcks_neo4j.procedures import protocol
from dcks_neo4j.procedures.protocol import PROTOCOL, Jar


@pytest.mark.parametrize(
    ("jar", "is_served"),
    [
        (Jar(PROTOCOL, "0.9.0"), True),
        (Jar(PROTOCOL, "0.10.0"), True),
        (Jar(PROTOCOL, "unknown"), True),
        (Jar(PROTOCOL, "0.10.1"), False),
        (Jar(PROTOCOL + 1, "0.10.0"), False),
    ],
)
def test_only_a_later_jar_is_refused(monkeypatch, jar, is_served):
    monkeypatch.setattr(protocol, "VERSION", "0.10.0")
    assert (jar.reply()["protocol"] == jar.protocol) == is_served
