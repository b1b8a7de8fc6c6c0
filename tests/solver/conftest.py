import pytest

from dcks_neo4j.solver.search import budget


@pytest.fixture
def loose_bounds(monkeypatch):
    """For tests of which groups are found. Tightening their bounds would take most of the time."""
    monkeypatch.setattr(budget, "_PROOF_STEPS", 100_000)
    monkeypatch.setattr(budget, "_BALANCE_STEPS", 100_000)


# The sizes at which the solver takes another path, and values that a dozen nodes exceed.
THRESHOLDS = {
    "search.analysis._PEELED_AGAIN": 4,
    "driver.paper._PORTFOLIO_EDGES": 8,
    "driver.paper._PORTFOLIO_STEPS": 50,
    "portfolio.centers._TASK_STEPS": 200,
    "driver.methods._LARGE_K": 3,
    "search.cohesion._TASK_NODES": 4,
    "driver.balancing._BALANCED_EDGES": 6,
    "bounds.spectral.MOST_NODES": 5,
    "runtime.threads._LONG_CALL": 150,
    "runtime.threads._WORTH_A_THREAD": 5,
    "structures.csr._BLOCK_ENTRIES": 24,
    "structures.building._EDGES_A_THREAD": 5,
    "search.analysis._NEVER_PEELED_TWICE": 5,
    "bounds.loads.MOST_SHARES": 7,
    "driver.bounding._LARGE": 5,
    "search.population._LARGE_GROUND": 5,
}


@pytest.fixture(params=["small", "as if large"])
def paths(request, monkeypatch):
    if request.param == "as if large":
        for name, value in THRESHOLDS.items():
            monkeypatch.setattr(f"dcks_neo4j.solver.{name}", value)
