import pytest

from dcks_neo4j import InputError, Projection
from dcks_neo4j.database.pull import size


@pytest.fixture
def small_container(tmp_path, monkeypatch):
    (tmp_path / "memory.max").write_text("200000000\n")
    monkeypatch.setattr(size, "_CONTAINER_LIMITS", [tmp_path / "memory.max"])


def test_the_default_limit_shrinks_to_what_fits(small_container):
    with pytest.raises(InputError, match=r"30,000,000 relationships.* 3\.0 GB.* 2,000,000"):
        size.Limit.of(Projection()).enforce(30_000_000, "about")


def test_the_flag_overrules_the_machine(small_container):
    assert size.Limit.of(Projection(max_relationships=10**9)).relationships == 10**9


def test_too_many_nodes_are_refused_too(small_container):
    with pytest.raises(InputError, match="3,000,000 nodes"):
        size.Limit.of(Projection(max_relationships=10)).enforce_nodes(3_000_000)


def test_the_flag_overrules_the_machine_even_if_it_repeats_the_default(small_container):
    assert size.Limit.of(Projection(max_relationships=50_000_000)).relationships == 50_000_000
