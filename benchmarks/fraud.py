"""The parts of truth.py that are about fraud: real labels, shared identifiers, and false alarms."""

import csv
import gzip
import random
from itertools import product

import igraph
import numpy as np
from alternatives import to_igraph
from planting import rank_of, read_groups, read_numbered
from recipes import random_table, rewired, ring_among_crowds, ring_with_victims

from dcks_neo4j import dense_groups, densest_subgraph

EVERY = 1000  # as `top`, more than any of these graphs has
REWIRED = ("celegans", "euroroad", "netscience", "ca-grqc", "ppi-krogan", "bitcoin-otc", "facebook")


def found(graph, **options):
    return [group.nodes for group in dense_groups(graph, **options)]


def by_density(graph, parts, least):
    """A peer's parts of at least so many nodes, by falling weight over size."""
    parts = [list(part) for part in parts if len(part) >= least]
    return sorted(parts, key=lambda part: -graph.weight_of(graph.edges_within(part)) / len(part))


def leiden(graph, resolution, least=5):
    random.seed(0)
    weights = None if graph.weight is None else graph.weight.tolist()
    parts = to_igraph(graph).community_leiden("CPM", weights=weights, resolution=resolution)
    return by_density(graph, parts, least)


def components(graph, shared=1, least=3):
    """Those of the pairs whose weight is at least `shared`."""
    kept = slice(None) if graph.weight is None else graph.weight >= shared
    pairs = np.column_stack([graph.source, graph.target])[kept].tolist()
    return by_density(graph, igraph.Graph(graph.node_count, pairs).connected_components(), least)


def purity(groups, is_fraud):
    return is_fraud[np.concatenate(groups)].mean() if groups else 0.0


def victims(options):
    """Full rings whose members are each paid by strangers."""
    hits = {"no k": [], "around, given k": [], "around, no k": [], "Leiden at 0.3": []}
    for size, payers, seed in product((8, 12, 24), (6, 15, 40), range(options.injections)):
        graph, ring = ring_with_victims(seed, size, payers)
        answers = (
            found(graph, seed=seed),
            [densest_subgraph(graph, size, around=ring[0], seed=seed).nodes],
            found(graph, around=ring[0], seed=seed),
            leiden(graph, 0.3)[:10],
        )
        for each, groups in zip(hits.values(), answers, strict=True):
            each.append(rank_of(ring, groups) <= 10)
    for mode, each in hits.items():
        print(f"{mode}: {sum(each)} of {len(each)}")


def hop(options):
    """Hop Protocol's airdrop: the reported rings, and the share of fake accounts in the top 10."""
    folder = options.shared / "truth"
    fakes = set((folder / "hop.sybils").read_text().split())
    for file, reading in (("hop-direct", {}), ("hop-links", {"source": "user", "via": "other"})):
        graph, names = read_numbered(folder / f"{file}.csv.gz", **reading)
        rings, is_fake = read_groups(folder / "hop.groups", names), np.isin(names, list(fakes))
        print(f"{file}: {is_fake.mean():.0%} of the accounts are fake")
        peers = {f"Leiden at {each}": leiden(graph, each) for each in (0.3, 0.05, 0.02)}
        peers["components"] = components(graph)
        if reading:
            peers["components of pairs that share two"] = components(graph, shared=2)
        answers = {"no k": (found(graph, top=EVERY), found(graph))}
        for mode, (every, top) in (
            answers | {name: (p, p[:10]) for name, p in peers.items()}
        ).items():
            count = sum(rank_of(ring, every) < np.inf for ring in rings)
            print(
                f"  {mode}: {count} of {len(rings)} rings; top 10 {purity(top, is_fake):.1%} fake"
            )


def crowds(options):
    """A ring of a few people, among households and crowds."""
    for size in (3, 4, 5, 6, 8, 12):
        places = {"no k": [], "components of pairs that share two": [], "Leiden at 0.3": []}
        for seed in range(10 * options.injections):
            graph, ring = ring_among_crowds(seed, size)
            answers = found(graph), components(graph, shared=2), leiden(graph, 0.3, least=3)
            for each, groups in zip(places.values(), answers, strict=True):
                each.append(rank_of(ring, groups[:10]))
        for mode, each in places.items():
            first, listed = (np.mean(np.array(each) <= top) for top in (1, 10))
            print(f"Ring of {size}, {mode}: first {first:.0%}, in the top 10 {listed:.0%}")


def labelled_table(path, columns):
    graph, names = read_numbered(path, source="id", via=columns)
    with gzip.open(path, "rt", encoding="utf-8", newline="") as file:
        label = {row["id"]: row["label"] for row in csv.DictReader(file)}
    return graph, np.array([label[name] for name in names])


def paysim(options):
    """Simulated fraudsters who share e-mail addresses, phones and social security numbers."""
    path = options.shared / "truth" / "paysim-clients.csv.gz"
    graph, label = labelled_table(path, ["email", "phone", "ssn"])
    answers = {
        "no k": found(graph, top=EVERY),
        "components": components(graph, least=2),
        "components of pairs that share two": components(graph, shared=2, least=2),
    }
    for mode, groups in answers.items():
        flagged = label[np.concatenate(groups)] == "1"
        print(f"{mode}: {flagged.sum():,} fraudsters at {flagged.mean():.1%} precision")


def records(options):
    """The records of one person, among 50,000 with errors in them."""
    path = options.shared / "truth" / "historical50k.csv.gz"
    graph, label = labelled_table(path, ["name", "dob", "postcode"])
    person = np.unique(label, return_inverse=True)[1]
    sizes = np.bincount(person)

    def best_f1(group):
        return (2 * np.bincount(person[group], minlength=len(sizes)) / (sizes + len(group))).max()

    dense = components(graph, shared=2)
    answers = {
        "no k": (found(graph), found(graph, top=100)),
        "components of pairs that share two, densest first": (dense, dense),
        "the same, largest first": 2 * (sorted(dense, key=len, reverse=True),),
    }
    for mode, (ten, hundred) in answers.items():
        scores = (np.mean(list(map(best_f1, groups))) for groups in (ten[:10], hundred[:100]))
        print("{}: F1 {:.3f} in the top 10, {:.3f} in the top 100".format(mode, *scores))


def chance(options):
    """How often a graph or a table that holds nothing gives a group."""
    for name in REWIRED:
        host = read_numbered(options.shared / "graphs" / f"{name}.txt.gz")[0]
        graphs = (rewired(host, seed) for seed in range(2 * options.injections))
        _false_alarms(f"{name}, rewired", graphs)
    seeds = range(10 * options.injections)
    for values in (3_000, 10_000, 25_000, 50_000):
        _false_alarms(
            f"A table of {values:,} values", (random_table(seed, values) for seed in seeds)
        )
    for values in (150, 500):
        tables = (random_table(seed, values, people=200) for seed in seeds)
        _false_alarms(f"200 people, {values} values", tables)


def _false_alarms(title, graphs):
    alarms = [bool(found(graph)) for graph in graphs]
    print(f"{title}: a group in {sum(alarms)} of {len(alarms)}", flush=True)


COMMANDS = (victims, hop, crowds, paysim, records, chance)
