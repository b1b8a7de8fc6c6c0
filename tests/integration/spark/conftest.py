"""A real Spark on loopback, with two executor processes."""

import logging

import pytest

from dcks_neo4j.solver import warm_up
from dcks_neo4j.spark import limits
from dcks_neo4j.spark.session import context_at
from tests.integration.spark.support import BUDGET, MASTER


@pytest.fixture(scope="session")
def event_logs(tmp_path_factory):
    return tmp_path_factory.mktemp("events")


@pytest.fixture(scope="session")
def session(event_logs):
    from pyspark.sql import SparkSession  # only `make test-spark` installs it

    warm_up()  # so that the executors find the kernels compiled
    settings = {"enabled": "true", "dir": event_logs, "compress": "false"}
    flags = " ".join(f"--conf spark.eventLog.{name}={value}" for name, value in settings.items())
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYSPARK_SUBMIT_ARGS", f"{flags} pyspark-shell")
        with context_at(MASTER) as context:
            patch.delenv("PYSPARK_SUBMIT_ARGS")
            yield SparkSession(context)


@pytest.fixture
def spark(session):
    """Whatever a test does, it must leave nothing cached."""
    yield session
    assert not dict(session.sparkContext._jsc.getPersistentRDDs())


@pytest.fixture
def small_budget(monkeypatch):
    """The driver may collect so few edges that a small graph takes the path of a large one."""
    monkeypatch.setattr(limits, "_EDGES_FOR_TEN_GROUPS", BUDGET)


@pytest.fixture
def passes(caplog):
    """Returns the progress messages so far."""
    caplog.set_level(logging.INFO, "dcks_neo4j")
    return lambda: [message for message in caplog.messages if message.startswith("Pass ")]
