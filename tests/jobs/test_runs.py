from threading import Event

from dcks_neo4j.jobs.worker import Runs
from tests.cli.support import eventually


def test_a_job_never_overlaps_itself_but_may_overlap_another():
    runs, finish = Runs(), Event()
    assert runs.start("a", lambda stop: finish.wait())
    assert not runs.start("a", Event.wait)
    assert runs.start("b", Event.wait)
    finish.set()
    eventually(lambda: runs.start("a", Event.wait))
    runs.stop(60)


def test_stopping_ends_the_runs_and_starts_no_more():
    runs, ended = Runs(), []
    runs.start("a", lambda stop: ended.append(stop.wait()))
    runs.stop(60)
    assert ended == [True]
    assert not runs.start("b", Event.wait)


def test_stopping_does_not_wait_for_ever_on_a_stuck_run():
    runs, unstuck, ended = Runs(), Event(), []
    runs.start("a", lambda stop: ended.append(unstuck.wait(60)))
    runs.stop(0.01)
    assert not ended
    unstuck.set()
