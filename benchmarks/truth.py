"""How often each mode finds a group that is known to be there, beside a peer.

python benchmarks/truth.py rings SHARED [--injections N]    hidden rings and two-sided blocks
python benchmarks/truth.py communities SHARED               real communities
python benchmarks/truth.py omissions SHARED                 rings that the plain search leaves out
python benchmarks/truth.py victims [--injections N]         full rings that strangers pay
python benchmarks/truth.py hop SHARED                       real fraud: Hop Protocol's airdrop
python benchmarks/truth.py crowds [--injections N]          a ring among households and crowds
python benchmarks/truth.py paysim SHARED                    fraudsters who share identifiers
python benchmarks/truth.py records SHARED                   the records of one person
python benchmarks/truth.py chance SHARED [--injections N]   false alarms where nothing is hidden
python benchmarks/truth.py weights SHARED [--injections N]  ways to discount real weights
python benchmarks/truth.py labels SHARED                    ways to discount mixed labels
python benchmarks/truth.py large                            speed at 10M edges

SHARED has two folders of gzipped edge lists: graphs/, with the hosts named below, and truth/, with
yelpchi, pole.zip, the communities' graphs and the tables that fraud.py names. A .groups file there
has one true group a line. `--held-out` runs rings and communities on graphs that no constant was
chosen on. For those two commands the peer is igraph's Leiden with the CPM objective at 0.3. Its
communities of five or more are ranked by discounted weight over size.
"""

import argparse
import logging
import math
import random
from collections import defaultdict
from dataclasses import replace
from itertools import product
from pathlib import Path

import fraud
import numpy as np
from alternatives import to_igraph
from planting import (
    BLOCKS,
    RINGS,
    community_f1,
    f1,
    rank_of,
    read_groups,
    read_numbered,
    read_pole,
    with_block,
    with_ring,
)
from recipes import planted_partition
from speed import power_law_edges, timed

from dcks_neo4j import dense_groups, densest_subgraph, densest_subgraphs
from dcks_neo4j.model.graph import Graph
from dcks_neo4j.solver import warm_up
from dcks_neo4j.solver.objectives.discount import Discount, damped

HOSTS = ("enron", "github", "bitcoin-otc", "as-22july06", "ppi-dmela")
COMMUNITIES = {
    "email-eu": "email-eu",
    "football": "football",
    "collins": "yeast",
    "krogan": "yeast",
}
HELD_OUT_HOSTS = (
    "ca-hepph",
    "ca-grqc",
    "ca-condmat",
    "netscience",
    "wiki-squirrel",
    "facebook",
    "openflights",
    "ppi-krogan",
    "celegans",
    "power",
    "euroroad",
)
DENSE_HOSTS = ("facebook", "wiki-squirrel", "ca-hepph", "enron", "github", "openflights")
HELD_OUT_BLOCKS = ((0.2, 12), (0.35, 20), (0.5, 30))  # a planted partition's mixing, and degree
SUSPECTS = 2  # members of each hidden group to search around
MEMBERS = 40  # of each graph's true communities, to search around


def discounts(graph, degrees, offset):
    return Discount(replace(graph, weight=None), degrees).values(offset)


def leiden(graph):
    random.seed(0)
    return np.array(graph.community_leiden("CPM", resolution=0.3).membership)


def ranked(graph, community):
    size, inside = np.bincount(community), community[graph.source] == community[graph.target]
    values = discounts(graph, graph.degrees, 20)[inside]
    density = np.bincount(community[graph.source[inside]], values, len(size)) / size * (size >= 5)
    return [np.flatnonzero(community == c) for c in np.argsort(-density)[:50] if density[c] > 0]


def nodes_of(groups):
    return [group.nodes for group in groups]


def around(graph, community, true, member):
    """The F1 of each way to find a member's group."""
    return {
        "around, given k": f1(densest_subgraph(graph, len(true), around=member).nodes, true),
        "around, no k": f1(dense_groups(graph, around=member)[0].nodes, true),
        "peer's community": f1(np.flatnonzero(community == community[member]), true),
    }


def hidden_groups(shared, injections, held_out):
    for name in HELD_OUT_HOSTS if held_out else HOSTS:
        host, _ = read_numbered(shared / "graphs" / f"{name}.txt.gz")
        for ring in RINGS:
            for seed in range(injections):
                yield "rings", f"{name} {ring[0]}", *with_ring(host, ring, seed)
    host, names = read_numbered(shared / "truth" / "yelpchi.txt.gz")
    is_user = np.array([name.startswith("u") for name in names])
    for kind in BLOCKS:
        for seed in range(injections):
            yield "blocks", kind, *with_block(host, is_user, kind, seed)


def is_omitted(graph, hidden, groups):
    """Whether what the groups leave of the hidden one outweighs the last of them."""
    left = set(hidden).difference(*nodes_of(groups))
    return len(graph.edges_within(list(left))) > groups[-1].weight


def rings(options):
    ranks, scores, omitted, slowest = defaultdict(list), defaultdict(list), 0, 0.0
    for kind, case, graph, hidden in hidden_groups(
        options.shared, options.injections, options.held_out
    ):
        k, community = len(hidden), leiden(to_igraph(graph))
        plain = densest_subgraphs(graph, k, 10)
        seconds, free = timed(dense_groups, graph)
        if rank_of(hidden, nodes_of(free)) > 10:
            free = dense_groups(graph, top=50)
        found = {
            "plain, given k": nodes_of(plain),
            "discounted, given k": nodes_of(densest_subgraphs(graph, k, 10, discount_hubs=True)),
            "no k": nodes_of(free),
            "peer": ranked(graph, community),
        }
        places = {mode: rank_of(hidden, groups) for mode, groups in found.items()}
        for mode, place in places.items():
            ranks[kind, mode].append(place)
        omitted += is_omitted(graph, hidden, plain)
        slowest = max(slowest, seconds)
        for member in hidden[:SUSPECTS]:
            for mode, score in around(graph, community, hidden, member).items():
                scores[kind, mode].append(score)
        print(f"{case}: {places}", flush=True)
    for (kind, mode), places in ranks.items():
        shares = (f"top {top}: {sum(place <= top for place in places)}" for top in (1, 3, 10, 50))
        print(f"{kind}, {mode}, of {len(places)}: {', '.join(shares)}")
    for (kind, mode), values in scores.items():
        print(f"{kind}, {mode}: F1 {np.mean(values):.3f}")
    print(f"Omitted by the plain search, though heavier than its tenth group: {omitted}")
    print(f"Slowest search with no k: {slowest:.2f} s")


def omissions(options):
    """Camouflaged rings that barely outweigh a graph's tenth group, in a plain search for ten."""
    omitted = []
    for name, k in product(DENSE_HOSTS, (15, 25, 40)):
        host, _ = read_numbered(options.shared / "graphs" / f"{name}.txt.gz")
        share = (1.08 * densest_subgraphs(host, k, 10)[-1].weight + 3) / math.comb(k, 2)
        for seed in range(options.injections if share < 1 else 0):
            graph, hidden = with_ring(host, (k, share, True), seed)
            omitted.append(is_omitted(graph, hidden, densest_subgraphs(graph, k, 10, seed=seed)))
    print(f"Omitted, though heavier than the tenth group: {sum(omitted)} of {len(omitted)}")


def known_communities(options):
    if options.held_out:
        for mixing, degree in HELD_OUT_BLOCKS:
            yield f"mixing {mixing}", *planted_partition(mixing, degree)
        return
    for name, groups in COMMUNITIES.items():
        graph, names = read_numbered(options.shared / "truth" / f"{name}.txt.gz")
        yield name, graph, read_groups(options.shared / "truth" / f"{groups}.groups", names)


def communities(options):
    scores, titles = defaultdict(list), []
    for title, graph, truth in known_communities(options):
        titles.append(title)
        community, k = leiden(to_igraph(graph)), int(np.median([len(true) for true in truth]))
        found = {
            "plain, median k": nodes_of(densest_subgraphs(graph, k, 10)),
            "discounted, median k": nodes_of(densest_subgraphs(graph, k, 10, discount_hubs=True)),
            "no k": nodes_of(dense_groups(graph)),
            "peer": ranked(graph, community),
        }
        for mode, each in found.items():
            scores[mode].append(community_f1(each, truth))
        component = np.array(to_igraph(graph).connected_components().membership)
        room = np.bincount(component)[component]
        members = [
            (node, true) for true in truth for node in sorted(true) if room[node] >= len(true)
        ]
        drawn = random.Random(0).sample(members, MEMBERS)
        rows = [around(graph, community, true, node) for node, true in drawn]
        for mode in rows[0]:
            scores[mode].append(np.mean([row[mode] for row in rows]))
    print("F1 on", ", ".join(titles))
    for mode, values in scores.items():
        print(f"{mode}: {np.round(values, 2)}, mean {np.mean(values):.3f}")


def weightings(graph, k):
    ends = np.r_[graph.source, graph.target]
    strength = np.bincount(ends, np.tile(graph.weight, 2), graph.node_count)
    yield "damped, by degree", damped(graph) * discounts(graph, graph.degrees, k)
    yield "as they are, by degree", graph.weight * discounts(graph, graph.degrees, k)
    yield (
        "as they are, by strength",
        graph.weight * discounts(graph, strength / graph.weight.mean(), k),
    )
    yield "ignored", discounts(graph, graph.degrees, k)


def weighted_hosts(shared):
    """Two with weights of their own, and two with amounts drawn from a log-normal law."""
    for name in ("bitcoin-otc", "openflights"):
        yield read_numbered(shared / "graphs" / f"{name}.txt.gz", weight=3)[0]
    for name in ("ppi-dmela", "as-22july06"):
        host = read_numbered(shared / "graphs" / f"{name}.txt.gz")[0]
        amounts = np.random.default_rng(0).lognormal(4, 1.5, host.edge_count).round(2)
        yield replace(host, weight=amounts)


def weights(options):
    kinds = {
        "usual weights": ((20, 0.5, False), 1),
        "sparse, weights x 10": ((20, 0.25, False), 10),
    }
    first = defaultdict(list)
    for host in weighted_hosts(options.shared):
        for kind, (ring, heavier) in kinds.items():
            for seed in range(options.injections):
                graph, hidden = with_ring(host, ring, seed, heavier)
                for name, values in weightings(graph, len(hidden)):
                    rounded = replace(graph, weight=np.rint(values / values.sum() * 2**40))
                    groups = nodes_of(densest_subgraphs(rounded, len(hidden), 3))
                    first[kind, name].append(rank_of(hidden, groups) <= 3)
                first[kind, "no k"].append(
                    rank_of(hidden, nodes_of(dense_groups(graph, top=3))) <= 3
                )
    for (kind, name), found in first.items():
        print(f"Rings of {kind}; {name}: {sum(found)} of {len(found)} in the top 3")


def labels(options, k=15):
    """How many of the offenders in Neo4j's POLE example are in the top three groups."""
    graph, label, offenders = read_pole(options.shared / "truth" / "pole.zip")
    kind = np.unique(label, return_inverse=True)[1]
    ends = np.r_[graph.source, graph.target] * (kind.max() + 1)
    ends += kind[np.r_[graph.target, graph.source]]
    by_label = (np.bincount(ends)[ends].reshape(2, -1) + k).prod(axis=0) ** -0.5
    between_people = (label[graph.source] == "Person") & (label[graph.target] == "Person")
    people = replace(
        graph, source=graph.source[between_people], target=graph.target[between_people]
    )
    found = {
        "all labels, plain": densest_subgraphs(graph, k, 3),
        "all labels, discounted": densest_subgraphs(graph, k, 3, discount_hubs=True),
        "degrees by label": densest_subgraphs(replace(graph, weight=by_label.round(7)), k, 3),
        "all labels, no k": dense_groups(graph, top=3),
        "people, discounted": densest_subgraphs(people, k, 3, discount_hubs=True),
        "people, no k": dense_groups(people, top=3),
    }
    for title, groups in found.items():
        caught = sum(len(offenders.intersection(group.nodes)) for group in groups)
        print(f"{title}: {caught} of {len(offenders)} offenders")


def large(_):
    host = Graph.from_edges(10**6, *power_law_edges(10**6, 10**7))
    graph, hidden = with_ring(host, RINGS[1], 0)
    peer, _ = timed(leiden, to_igraph(graph))
    plain, _ = timed(densest_subgraph, replace(graph), len(hidden))
    free, groups = timed(dense_groups, replace(graph))
    print(f"No k: {free:.1f} s, {free / peer:.2f} of the peer's {peer:.1f} s; ", end="")
    print(f"the ring at rank {rank_of(hidden, nodes_of(groups))} of {len(groups)}")
    for title, (seconds, group) in {
        "given k": timed(densest_subgraph, replace(graph), len(hidden), around=hidden[0]),
        "no k": timed(lambda: dense_groups(replace(graph), around=hidden[0])[0]),
    }.items():
        print(
            f"Around, {title}: {seconds:.2f} s, {seconds / plain:.2f} of a plain search; ", end=""
        )
        print(f"F1 {f1(group.nodes, hidden):.2f}")


if __name__ == "__main__":
    commands = {
        each.__name__: each
        for each in (rings, omissions, communities, weights, labels, large, *fraud.COMMANDS)
    }
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("command", choices=commands)
    parser.add_argument("shared", type=Path, nargs="?")
    parser.add_argument("--injections", type=int, default=3)
    parser.add_argument("--held-out", action="store_true")
    arguments = parser.parse_args()
    logging.disable(logging.WARNING)
    warm_up()
    commands[arguments.command](arguments)
