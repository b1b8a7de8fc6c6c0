"""Keeps every test away from the databases and container engines of whoever runs it.

Also fails any test in which the solver notices a bug in itself.
"""

import logging
import os

import pytest

for name in [name for name in os.environ if name.startswith("NEO4J_")]:
    del os.environ[name]

in_container = os.environ.get("DCKS_TEST_NEO4J") == "container"
os.environ["DCKS_SERVER"] = "container" if in_container else "java"


@pytest.fixture(autouse=True)
def reported_bugs():
    """The messages logged as bugs. A test that provokes one must check it and clear the list."""
    messages = []
    handler, log = logging.Handler(), logging.getLogger("dcks_neo4j.solver.runtime.bugs")
    handler.emit = lambda record: messages.append(record.getMessage())
    log.addHandler(handler)
    yield messages
    log.removeHandler(handler)
    assert not messages, "The solver reported a bug in itself."
