"""Answers and bounds against a table of best-known values.

    python benchmarks/quality.py FOLDER TABLE [--runs default,portfolio,leiden,peeling] [--plot PNG]

FOLDER holds GRAPH.txt.gz edge lists, weighted if they have a third column. TABLE is tab-separated,
with the columns graph, k and best_known, and optionally portfolio, simple_bound and
fixcon_finished. Other runs are `timed` (10 s) and `exact` (60 s).
"""

import argparse
import csv
import gzip
import sys
import time
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from statistics import mean, median

from alternatives import leiden_cut, peeling

from dcks_neo4j import densest_subgraph, read_graph
from dcks_neo4j.solver import warm_up

RUNS = {
    "default": ("Default", densest_subgraph),
    "timed": ("time_limit=10", partial(densest_subgraph, time_limit=10)),
    "exact": ("exact, 60 s", partial(densest_subgraph, method="exact", time_limit=60)),
    "portfolio": ("The paper's portfolio", partial(densest_subgraph, method="portfolio")),
    "leiden": ("Leiden, cut to size", leiden_cut),
    "peeling": ("Peeling", peeling),
}
SAME = 1e-9
SMALL = 300_000  # edges


@dataclass
class Outcome:
    row: dict
    edges: int
    weight: float
    bound: float | None
    optimal: bool
    seconds: float

    @property
    def case(self):
        return f"{self.row['graph']} k={self.row['k']}"

    @property
    def share(self):
        return self.weight / float(self.row["best_known"])


@cache
def load(folder, name):
    path = Path(folder, f"{name}.txt.gz")
    with gzip.open(path) as lines:
        weighted = len(lines.readline().split()) > 2
    return read_graph(path, weight=3 if weighted else None)


def measure(run, folder, row):
    graph = load(folder, row["graph"])
    started = time.perf_counter()
    result = RUNS[run][1](graph, int(row["k"]))
    seconds = time.perf_counter() - started
    if isinstance(result, float):
        return Outcome(row, graph.edge_count, result, None, False, seconds)
    outcome = Outcome(
        row, graph.edge_count, result.weight, result.upper_bound, result.optimal, seconds
    )
    if result.upper_bound < float(row["best_known"]) * (1 - SAME):
        sys.exit(f"{outcome.case}: the bound {result.upper_bound} is under a known answer.")
    print(run, outcome.case, result.weight, result.verdict, f"{seconds:.2f} s", file=sys.stderr)
    return outcome


def print_table(results):
    print("| Method | Reaches best known | Mean | Worst | Weight / bound | Proved | Median s |")
    print("|---|---|---|---|---|---|---|")
    for run, outcomes in results.items():
        shares, bounded = [each.share for each in outcomes], outcomes[0].bound is not None
        cells = [
            RUNS[run][0],
            f"{sum(share > 1 - SAME for share in shares)} of {len(shares)}",
            f"{mean(shares):.3%}",
            f"{min(shares):.2%}",
            f"{mean(each.weight / each.bound for each in outcomes):.3f}" if bounded else "",
            str(sum(each.optimal for each in outcomes)) if bounded else "",
            f"{median(each.seconds for each in outcomes):.2f}",
        ]
        print(f"| {' | '.join(cells)} |")


def print_details(run, outcomes):
    def cases(chosen):
        return (
            ", ".join(f"{e.case} ({e.weight:g} to {e.row['best_known']})" for e in chosen) or "none"
        )

    def against(column):
        return [each.weight / float(each.row[column]) for each in outcomes if each.row.get(column)]

    print(f"\n{RUNS[run][0]}:")
    if run == "portfolio":
        if shares := against("portfolio"):
            print(f"- {mean(shares):.2%} of the table's portfolio column, on {len(shares)} rows")
        return
    print("- beats:", cases(each for each in outcomes if each.share > 1 + SAME))
    print("- misses:", cases(each for each in outcomes if each.share < 1 - SAME))
    if shares := against("simple_bound"):
        print(f"- weight / the table's simple bound: {mean(shares):.3f}")
    if small := [each for each in outcomes if each.edges <= SMALL]:
        slowest = max(small, key=lambda each: each.seconds)
        print(f"- slowest up to {SMALL:,} edges: {slowest.case}, {slowest.seconds:.2f} s")
    for finished in ("yes", "no"):
        if rows := [each for each in outcomes if each.row.get("fixcon_finished") == finished]:
            proved = [each.seconds for each in rows if each.optimal]
            print(
                f"- FixCon finished = {finished}: proved {len(proved)} of {len(rows)}, "
                f"the slowest in {max(proved, default=0):.1f} s"
            )


def plot(results, path):
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=(7.5, 4), layout="constrained")
    for run, outcomes in results.items():
        shares = sorted(100 * each.share for each in outcomes)
        axes.plot(range(1, len(shares) + 1), shares, marker=".", label=RUNS[run][0])
    axes.set(xlabel="Cases, each method's worst first", ylabel="Weight, % of the best known")
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", alpha=0.3)
    axes.legend(frameon=False, loc="lower right")
    figure.savefig(path, dpi=130)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder")
    parser.add_argument("table", type=Path)
    parser.add_argument("--runs", default="default,portfolio,leiden,peeling")
    parser.add_argument("--apart", default="brock200_2", help="a graph to report by itself")
    parser.add_argument("--plot", type=Path, help="needs the benchmarks extra")
    options = parser.parse_args()
    rows = list(csv.DictReader(options.table.read_text().splitlines(), delimiter="\t"))
    warm_up()
    results, apart = {}, []
    for run in options.runs.split(","):
        outcomes = [measure(run, options.folder, row) for row in rows]
        results[run] = [each for each in outcomes if each.row["graph"] != options.apart]
        apart += [(run, each) for each in outcomes if each.row["graph"] == options.apart]
    print_table(results)
    for run, outcomes in results.items():
        if outcomes[0].bound is not None:
            print_details(run, outcomes)
    for run, each in apart:
        print(f"\n{each.case}, {RUNS[run][0]}: {each.weight:g} of {each.row['best_known']}", end="")
    print()
    if options.plot:
        plot(results, options.plot)


if __name__ == "__main__":
    main()
