import pytest

from dcks_neo4j.solver.search import budget


@pytest.fixture
def loose_bounds(monkeypatch):
    """For tests of which groups are found. Tightening their bounds would take most of the time."""
    monkeypatch.setattr(budget, "_PROOF_STEPS", 100_000)
    monkeypatch.setattr(budget, "_BALANCE_STEPS", 100_000)
