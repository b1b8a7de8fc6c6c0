"""Starts Spark for a command or a job."""

import logging
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from ..database.connection import Connection
from ..errors import DcksError, InputError
from .cluster import Cluster
from .failures import cause_of

log = logging.getLogger(__name__)

_LOOPBACK = "127.0.0.1"
# The JVMs only move bytes, so their optimising compilers would just take processors from Python.
_LIGHT_JVM = "-XX:TieredStopAtLevel=1"
_ON_THIS_MACHINE = {
    "spark.driver.host": _LOOPBACK,
    "spark.driver.bindAddress": _LOOPBACK,
    "spark.ui.enabled": "false",
    "spark.driver.defaultJavaOptions": _LIGHT_JVM,
    "spark.executor.defaultJavaOptions": _LIGHT_JVM,
}
# Rows and the nodes' state hardly compress, and every pass reads them.
_EVERYWHERE = {
    "spark.rdd.compress": "false",
    "spark.broadcast.compress": "false",
    "spark.ui.showConsoleProgress": "false",
}

# A process can have only one Spark context, so a worker's jobs take turns.
_in_use = threading.Lock()


class SparkAccess(NamedTuple):
    """Where to search, and how the executors there reach the database."""

    master: str
    connection: Connection


@contextmanager
def cluster_at(master: str, stop: threading.Event | None = None) -> Iterator[Cluster]:
    while not _in_use.acquire(timeout=0.1):
        if stop is not None and stop.is_set():
            raise KeyboardInterrupt
    try:
        with context_at(master) as context, Cluster(context, stop) as cluster:
            yield cluster
    finally:
        _in_use.release()


@contextmanager
def context_at(master: str) -> Iterator[Any]:
    """Start a Spark context and stop it afterwards. One that is running is used, and left so."""
    if find_spec("pyspark") is None:
        raise InputError("Spark is not installed. Run: pip install 'dcks-neo4j[spark]'")
    from pyspark import SparkContext

    if (running := SparkContext._active_spark_context) is not None:
        yield running
        return
    log.info("Starting Spark")
    context = _start(master)
    try:
        yield context
    finally:
        if not os.environ.get("DCKS_DEBUG"):
            with suppress(Exception):  # the JVM may have died
                context.setLogLevel("OFF")  # cancelled tasks would fail aloud as it stops
        context.stop()


def _start(master: str) -> Any:
    from pyspark import SparkConf, SparkContext

    settings = _EVERYWHERE | ({} if os.environ.get("DCKS_DEBUG") else {"spark.log.level": "ERROR"})
    if master.startswith("local"):
        settings |= _ON_THIS_MACHINE
        _prepare_local_executors()
    on_interrupt = signal.getsignal(signal.SIGINT)
    try:
        return SparkContext(master, "dcks", conf=SparkConf().setAll(list(settings.items())))
    except Exception as error:
        raise DcksError(
            f"Spark did not start at {master}: {cause_of(error)} Check the master, and that Java "
            "17 or later is installed."
        ) from error
    finally:
        if signal.getsignal(signal.SIGINT) is not on_interrupt:  # pyspark has put in its own
            signal.signal(signal.SIGINT, on_interrupt)


def _prepare_local_executors() -> None:
    import pyspark

    os.environ.setdefault("PYSPARK_PYTHON", sys.executable)
    os.environ.setdefault("SPARK_LOCAL_IP", _LOOPBACK)
    os.environ.setdefault("SPARK_HOME", str(Path(pyspark.__file__).parent))
    os.environ.setdefault("SPARK_SCALA_VERSION", "2.13")
