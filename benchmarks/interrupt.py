"""How long Ctrl-C takes to end the exact method on a large graph. The target is one second.

python benchmarks/interrupt.py [EDGES [SECONDS]]     10M edges, searched for 15 s, by default

A real Ctrl-C tries one moment. So a timer's signal also arrives every 10 ms until then, and the
longest that one goes unanswered is the longest that Ctrl-C could have waited. Unix only.
"""

import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
from speed import power_law_edges

from dcks_neo4j import densest_subgraph
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.solver import warm_up

# In a uniform graph no node can be ruled out, so branch and bound holds every edge.
CASES = {"power law": 100, "uniform, weighted": 20}


def build(case, edges):
    nodes, random = edges // 10, np.random.default_rng(0)
    if case == "power law":
        return Graph.from_edges(nodes, *power_law_edges(nodes, edges))
    ends = random.integers(0, nodes, (2, edges), np.int32)
    return Graph.from_edges(nodes, *ends, random.integers(90, 100, edges).astype(float))


def search(case, edges):
    """In a process of its own, so that its exit is timed too."""
    warm_up()
    graph = build(case, edges)
    last, longest, place = time.monotonic(), 0.0, ""

    def answer(_, frame):
        nonlocal last, longest, place
        waited, last = time.monotonic() - last, time.monotonic()
        if waited > longest:
            longest, place = waited, f"{Path(frame.f_code.co_filename).name}:{frame.f_code.co_name}"

    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGALRM, answer)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    print("searching", flush=True)
    try:
        densest_subgraph(graph, CASES[case], method="exact")
        print("it ended before Ctrl-C")
    except KeyboardInterrupt:
        pass
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
    print(f"longest wait for a signal {longest:.2f} s, in {place}")


def interrupt(case, edges, seconds):
    command = [sys.executable, __file__, "--search", case, str(edges)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        child.stdout.readline()
        time.sleep(seconds)
        sent = time.monotonic()
        child.send_signal(signal.SIGINT)
        report = "; ".join(child.communicate()[0].splitlines())
    print(f"{case}, k = {CASES[case]}: exit {time.monotonic() - sent:.2f} s after Ctrl-C; {report}")


def main(edges=10**7, seconds=15):
    edges = int(edges)
    warm_up()
    values = np.random.default_rng(0).integers(0, 1 << 60, edges)
    started = time.monotonic()
    values.argsort(kind="stable")
    print(f"Baseline, one sort of {edges:,} numbers: {time.monotonic() - started:.2f} s")
    for case in CASES:
        interrupt(case, edges, float(seconds))


if __name__ == "__main__":
    if sys.argv[1:2] == ["--search"]:
        search(sys.argv[2], int(sys.argv[3]))
    else:
        main(*sys.argv[1:])
