"""Loops end at the deadline with a valid answer, and a stop does not wait for a long call."""

import subprocess
import sys
import threading

import igraph
import numpy as np
import pytest

from dcks_neo4j.solver.driver.paper import run_paper
from dcks_neo4j.solver.portfolio import alg1_peeling, alg2_densest
from dcks_neo4j.solver.runtime.threads import Workers, in_background, interruptibly
from dcks_neo4j.solver.search.joining import joined_by_shortest_paths
from dcks_neo4j.solver.structures.csr import CsrGraph
from tests.solver.graphs import chain, csr_of, is_group, reduced_of, state_on


def count_calls(monkeypatch, owner, name):
    calls, real = [], getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *a, **named: calls.append(a) or real(*a, **named))
    return calls


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize(
    ("method", "module", "step"),
    [("alg1", alg1_peeling, "strip"), ("alg2", alg2_densest, "_denser_than")],
)
def test_after_the_deadline_an_algorithm_answers_at_once_and_guarantees_nothing(
    monkeypatch, method, module, step, late
):
    graph, steps = chain(9, 7, 1, gap=5), count_calls(monkeypatch, module, step)
    state = state_on(reduced_of(graph), 6)
    state.workers.deadline = 0 if late else None
    run_paper(state, method)
    assert is_group(graph, state.nodes, 6)
    assert (not steps, state.guarantee is None) == (late, late)


def test_after_the_deadline_nodes_are_joined_in_one_pass(monkeypatch):
    path, workers = igraph.Graph.Ring(100, circular=False), Workers(1)
    passes, workers.deadline = count_calls(monkeypatch, CsrGraph, "hops_from"), 0
    joined = joined_by_shortest_paths(csr_of(path), np.arange(0, 91, 10, dtype=np.int32), workers)
    assert (joined.tolist(), len(passes)) == (list(range(91)), 1)


def test_joining_across_components_is_refused_rather_than_tried_for_ever():
    with pytest.raises(ValueError, match="one component"):
        joined_by_shortest_paths(csr_of(igraph.Graph.Full(3) * 2), np.array([0, 4], np.int32))


def test_a_stop_does_not_wait_for_a_long_call():
    stop, released, ended = threading.Event(), threading.Event(), threading.Event()

    def long_call():
        stop.set()
        released.wait(30)
        ended.set()

    with Workers(1, stop), pytest.raises(KeyboardInterrupt):
        interruptibly(10**9, long_call)
    assert not ended.is_set()
    released.set()
    assert in_background(lambda: "the stop ended with its call") == "the stop ended with its call"


def test_python_exits_without_waiting_for_a_task():
    script = (
        "import threading; from dcks_neo4j.solver.runtime.threads import Workers\n"
        "with Workers(1) as workers:\n"
        "    begun = threading.Event()\n"
        "    workers.start(lambda: begun.set() or threading.Event().wait())\n"
        "    begun.wait()"
    )
    assert subprocess.run([sys.executable, "-c", script], timeout=120).returncode == 0


def test_the_end_of_a_call_drops_the_waiting_tasks_and_ends_its_threads():
    released, ran, before = threading.Event(), [], set(threading.enumerate())
    with Workers(2) as workers:
        workers.start(released.wait)
        workers.start(released.wait)
        workers.start(lambda: ran.append(True))
        threads = set(threading.enumerate()) - before
    released.set()
    for thread in threads:
        thread.join(30)
    assert ([thread.is_alive() for thread in threads], ran) == ([False, False], [])


def test_a_task_that_times_out_is_not_waited_for_again():
    def fail(_):
        raise TimeoutError

    with Workers(1) as workers, pytest.raises(TimeoutError):
        workers.map(fail, [0])
