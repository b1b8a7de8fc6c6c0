"""Times every output on answers of many groups, and how long their pages take to open.

    python benchmarks/reports.py [--groups 1000 10000] [--weighted] [--keep FOLDER]

The graph has a planted group of 10 to 40 nodes for each group of the answer, with 60% of its pairs
joined, and four random edges for each node. A tenth of the members are in a second group. The
answers are the planted groups themselves, so no search runs. Each time is also given as a multiple
of that for the first ten groups of the same graph. Needs Chromium and chromedriver on PATH.
"""

import argparse
import io
import json
import tempfile
from pathlib import Path

import numpy as np
from browser import start_browser
from rich.console import Console
from speed import timed

from dcks_neo4j.model.findings import Findings
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.model.subgraph import Subgraph
from dcks_neo4j.options import Search
from dcks_neo4j.report.data import as_dict
from dcks_neo4j.report.page import write_html
from dcks_neo4j.report.spreadsheet import write_csv
from dcks_neo4j.report.terminal import show

SEARCH = Search(top="all", overlap=True)
# Runs `action` in the page, and returns once `selector` matches and a frame has been painted.
PAINTED = """
const [selector, done] = arguments;
{action};
const look = () =>
  requestAnimationFrame(() => (document.querySelector(selector) ? setTimeout(done) : look()));
look();
"""
TYPE = """
const box = document.querySelector('input');
box.value = '123';
box.form.dispatchEvent(new Event('input'))
"""


def planted(count, weighted):
    random = np.random.default_rng(0)
    sizes = random.integers(10, 41, count)
    nodes = 2 * int(sizes.sum())
    own = np.split(random.permutation(nodes)[: sizes.sum()], sizes.cumsum()[:-1])
    groups = [
        np.union1d(group, random.choice(own[random.integers(count)], len(group) // 10))
        for group in own
    ]
    pairs = np.vstack([group[np.column_stack(np.triu_indices(len(group), 1))] for group in groups])
    noise = random.integers(nodes, size=(4 * nodes, 2))
    edges = np.vstack([pairs[random.random(len(pairs)) < 0.6], noise])
    weight = random.integers(1, 100_000, len(edges)) / 100 if weighted else None
    return Graph.from_edges(nodes, *edges.T, weight), [group.tolist() for group in groups]


def answer(graph, groups):
    def subgraph(rank, members):
        edges = graph.edges_within(members)
        weight = graph.weight_of(edges)
        figures = len(edges), weight, 2 * weight, False, rank, "auto", {"shaping": weight}, None
        nodes = graph.nodes.identities(members)
        return Subgraph(nodes, *figures, graph, members, surprise=len(edges), _search=SEARCH)

    return Findings.of([subgraph(rank, members) for rank, members in enumerate(groups, 1)])


def measure(findings, browser, page):
    def painted(selector, action=""):
        browser.execute_async_script(PAINTED.format(action=action), selector)

    def load():
        browser.get(page.as_uri())
        painted(".listing a")

    browser.get("about:blank")
    last = f"location.hash = '#group-{len(findings.subgraphs)}'"
    steps = {
        "Terminal": lambda: show(findings, Console(file=io.StringIO())),
        "JSON": lambda: json.dumps(as_dict(findings)),
        "CSV": lambda: write_csv(findings, page.with_suffix(".csv")),
        "HTML": lambda: write_html(findings, page),
        "Open the page": load,
        "Find a member": lambda: painted(".hits li", TYPE),
        "Open a group": lambda: painted(".drawing", last),
    }
    return {name: timed(step)[0] for name, step in steps.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--groups", type=int, nargs="+", default=[1000, 10_000])
    parser.add_argument("--weighted", action="store_true")
    parser.add_argument("--keep", type=Path, help="save the pages in this folder")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, start_browser() as browser:
        folder = (arguments.keep or Path(scratch)).resolve()
        # The first run pays for imports, and for the browser's start.
        measure(answer(*planted(10, False)), browser, Path(scratch, "first.html"))
        for count in arguments.groups:
            graph, groups = planted(count, arguments.weighted)
            pages = folder / f"10-of-{count}.html", folder / f"{count}.html"
            ten = measure(answer(graph, groups[:10]), browser, pages[0])
            every = measure(answer(graph, groups), browser, pages[1])
            print(f"\n| {graph.edge_count:,} edges | 10 groups | {count:,} groups | Ratio |")
            print("|---|--:|--:|--:|")
            for name, base in ten.items():
                print(f"| {name} | {base:.2f} s | {every[name]:.2f} s | {every[name] / base:.1f} |")
            small, large = (page.stat().st_size / 1e6 for page in pages)
            print(f"| The page's size | {small:.1f} MB | {large:.1f} MB | {large / small:.1f} |")


if __name__ == "__main__":
    main()
