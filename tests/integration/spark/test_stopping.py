"""Ctrl-C, an order to stop, and failures on the executors."""

import signal
import time
from threading import Event, Timer

import pytest

from dcks_neo4j import DcksError, dense_groups
from dcks_neo4j.options import FileOptions, Projection
from dcks_neo4j.spark.cluster import Cluster
from dcks_neo4j.spark.folders import hold_folder
from dcks_neo4j.spark.holding import heaviest_edge
from tests.cli.support import eventually
from tests.integration.spark.support import on_pass


def is_idle(spark):
    return not spark.sparkContext.statusTracker().getActiveJobsIds()


def test_ctrl_c_cancels_the_jobs(spark, passes):
    def endless(batches):
        for batch in batches:
            yield batch
            time.sleep(600 * (batch["source"][0].as_py() > 50_000))  # past the sample

    edges = spark.range(0, 100_000, 1, 2).selectExpr("id AS source", "id % 97 AS target")
    press = Timer(1, signal.raise_signal, [signal.SIGINT])
    with on_pass("reading the table", press.start), pytest.raises(KeyboardInterrupt):
        dense_groups(edges.mapInArrow(endless, edges.schema))
    eventually(lambda: is_idle(spark), patience=20)
    assert len(passes()) == 2


def test_an_order_to_stop_cancels_the_pass(spark):
    Timer(0.5, (stop := Event()).set).start()
    with Cluster(spark.sparkContext, stop) as cluster, pytest.raises(KeyboardInterrupt):
        cluster.reduce("waiting", cluster.keep(cluster.context.parallelize([600])), time.sleep, max)
    eventually(lambda: is_idle(spark), patience=20)


def test_a_failure_on_an_executor_is_told_in_a_sentence(spark):
    with Cluster(spark.sparkContext) as cluster, pytest.raises(DcksError) as caught:
        cluster.reduce("importing", cluster.context.parallelize(["no_such"], 1), __import__, max)
    assert str(caught.value) == (
        "Spark failed while importing: ModuleNotFoundError: No module named 'no_such'. Install "
        "dcks-neo4j[spark] on every executor, and name that Python in PYSPARK_PYTHON."
    )


def test_a_source_that_changed_before_a_retry_is_noticed(spark, tmp_path):
    (tmp_path / "part.csv").write_text("source,target\n1,2\n2,3\n3,4\n")
    with Cluster(spark.sparkContext) as cluster:
        blocks = hold_folder(cluster, tmp_path, FileOptions(), Projection()).blocks
        (tmp_path / "part.csv").write_text("source,target\n1,2\n2,4\n1,3\n")
        for cached in dict(cluster.context._jsc.getPersistentRDDs()).values():
            cached.unpersist(True)
        blocks.rdd.cleanShuffleDependencies(blocking=True)
        with pytest.raises(DcksError, match="the source had changed"):
            blocks.each("looking again", heaviest_edge)
