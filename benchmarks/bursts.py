"""The search for bursts, beside the search that ignores time.

python benchmarks/bursts.py hidden HOST... [--runs N]   bursts and lockstep blocks in real traffic
python benchmarks/bursts.py chance HOST... [--runs N]   false alarms at shuffled times or partners
python benchmarks/bursts.py shared [--runs N]           a ring on devices that crowds use too
python benchmarks/bursts.py large [EVENTS...]           time and peak memory, starting from arrays

A host is a CSV file with the columns source, target and time, where the time is a number. It is
two-sided if no source is a target. An edge list without times gets made-up mail along its edges.
"""

import argparse
import logging
import multiprocessing
from pathlib import Path

import numpy as np
import pyarrow.csv
from planting import rank_of
from speed import memory, power_law_edges, timed
from timed_recipes import (
    mail,
    overlap,
    repartnered,
    ring_on_busy_devices,
    shuffled,
    timed_graph,
    timed_sharing,
    with_burst,
)

from dcks_neo4j import dense_bursts, dense_groups, read_graph
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.model.timeline import Events
from dcks_neo4j.solver import warm_up


def read_host(path):
    if ".csv" not in Path(path).suffixes:
        return mail(read_graph(path))
    table = pyarrow.csv.read_csv(path)
    ends = np.r_[table["source"].to_numpy(), table["target"].to_numpy()]
    return Events(*np.unique(ends, return_inverse=True)[1].reshape(2, -1), table["time"].to_numpy())


def compare(title, cases, graph_of):
    ranks, overlaps, seconds = [], [], []
    for case in cases:
        took, found = zip(
            *(timed(search, graph_of(case.events)) for search in (dense_bursts, dense_groups)),
            strict=True,
        )
        ranks.append([rank_of(case.members, [one.nodes for one in each]) for each in found])
        overlaps += [overlap(case, found[0][ranks[-1][0] - 1])] if ranks[-1][0] <= 10 else []
        seconds.append(took)
    ranks, (with_time, without) = np.array(ranks), np.median(seconds, axis=0)
    print(
        f"{title}: top 10 in {sum(ranks[:, 0] <= 10)} of {len(ranks)}, first in "
        f"{sum(ranks[:, 0] == 1)}; ignoring time {sum(ranks[:, 1] <= 10)}. Windows overlap by "
        f"{np.median(overlaps or 0):.2f}. {with_time:.2f} s, {with_time / without:.1f} times"
    )


def hidden(hosts, seeds):
    for path in hosts:
        host = read_host(path)
        two_sided = not np.isin(host.source, host.target).any()
        for block in (True,) if two_sided else (False, True):
            title = f"{Path(path).name}, {'lockstep blocks' if block else 'bursts'}"
            compare(title, (with_burst(host, seed, block) for seed in seeds), timed_graph)


def chance(hosts, seeds):
    for path in hosts:
        host = read_host(path)
        for title, spoil in (("shuffled times", shuffled), ("random partners", repartnered)):
            alarms = sum(bool(dense_bursts(timed_graph(spoil(host, seed)))) for seed in seeds)
            print(f"{Path(path).name}, {title}: a group in {alarms} of {len(seeds)} runs")


def shared(_, seeds):
    cases = [ring_on_busy_devices(seed) for seed in seeds]
    compare("A ring on busy devices", cases, timed_sharing)
    graphs = (timed_sharing(shuffled(case.events, 0)) for case in cases)
    print(f"Shuffled: a group in {sum(bool(dense_bursts(one)) for one in graphs)} of {len(cases)}")


def _traffic(events, repeats):
    """Events at random times on a power-law graph, with so many a pair on average, and a burst."""
    pairs, rng = events // repeats, np.random.default_rng(0)
    ends = power_law_edges(pairs // 10, pairs)
    ends = ends if repeats == 1 else ends[:, rng.integers(0, pairs, events)]
    return with_burst(Events(*ends, np.floor(rng.random(events) * 10**8)), 0)


def _search_from_arrays(arrays, members, bursts):
    warm_up()
    logging.disable(logging.WARNING)
    Path("/proc/self/clear_refs").write_text("5")  # forget the peak so far
    before = memory("VmRSS") - sum(each.nbytes for each in arrays)
    if bursts:
        seconds, found = timed(lambda: dense_bursts(timed_graph(Events(*arrays))))
    else:
        count = max(each.max() for each in arrays) + 1
        seconds, found = timed(lambda: dense_groups(Graph.from_edges(count, *arrays)))
    return seconds, memory("VmHWM") - before, rank_of(members, [one.nodes for one in found])


def large(sizes, _):
    """Each search in a new process. Memory counts the input arrays, and not the libraries."""
    for events in map(int, sizes or (10**6, 10**7)):
        for repeats in (1, 10):
            case, figures = _traffic(events, repeats), []
            for arrays, bursts in ((case.events[:3], True), (case.events[:2], False)):
                with multiprocessing.get_context("spawn").Pool(1) as pool:
                    figures.append(pool.apply(_search_from_arrays, (arrays, case.members, bursts)))
            (seconds, peak, rank), (plain_seconds, plain_peak, plain_rank) = figures
            print(
                f"{events:,} events, {repeats} a pair: {seconds:.1f} s, "
                f"{seconds / plain_seconds:.1f} times; {peak / events:.0f} bytes an event, "
                f"{peak / plain_peak:.1f} times; rank {rank}, ignoring time {plain_rank}"
            )


if __name__ == "__main__":
    commands = {each.__name__: each for each in (hidden, chance, shared, large)}
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("command", choices=commands)
    parser.add_argument("inputs", nargs="*")
    parser.add_argument("--runs", type=int, default=20)
    parser.add_argument("--first-seed", type=int, default=100)
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)
    warm_up()
    first = arguments.first_seed
    commands[arguments.command](arguments.inputs, range(first, first + arguments.runs))
