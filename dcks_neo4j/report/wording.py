"""The sentences and table cells that the terminal and the page share."""

from collections import Counter

from ..model.description import Shared
from ..model.findings import Findings
from ..model.graph import Graph
from ..model.subgraph import Subgraph, burst_of
from ..model.surprise import level_in_words, odds_in_words
from ..model.write_summary import GroupChange, WriteSummary
from .facts import GroupFacts, Size, count_in_several, edge_share, has_every_group, pair_count
from .text import counted, estimate, number, percent
from .time_wording import date_cells, explain_date_cells

NO_GROUP = "No group stands out"
NO_BURST = "No burst stands out"
CUT_SHORT = "The search was cut short"
OBJECTIVES = {"weight": "weight", "discounted": "discounted weight", "local": "local weight"}

_ALGORITHMS = {
    "alg1": "peeling",
    "alg2": "densest subgraph",
    "alg3": "highest degrees",
    "alg4": "walks of length two",
    "alg5": "heaviest stars",
    "greedy": "a quick start",
    "shaping": "found at its own size",
    "stored": "the stored group",
    "search": "local search",
    "exact": "branch and bound",
}
_REPEATS = "chance would join such hubs more than once"


def describe_graph(graph: Graph) -> str:
    edge = "edge" if graph.weight is None else "weighted edge"
    nodes, edges = counted(graph.whole_node_count, "node"), counted(graph.whole_edge_count, edge)
    if graph.excerpt is not None:
        return f"about {nodes} and {edges}"
    sentence = f"{nodes}, {edges}"
    if graph.sharing:
        sentence += f" through {counted(len(graph.sharing.joining), 'shared node')}"
        sentence += " or direct" * (graph.sharing.direct is not None)
    if graph.self_loops_dropped or graph.parallel_edges_merged:
        sentence += (
            f" ({counted(graph.self_loops_dropped, 'self-loop')} dropped, "
            f"{counted(graph.parallel_edges_merged, 'parallel edge')} merged)"
        )
    return sentence


def describe_columns(graph: Graph) -> str:
    """Say which columns became the source, the target and the weight.

    An unweighted graph gets "no weight", in case the user meant a column of amounts to be used.
    """
    roles = [f"{role} = {column}" for role, column in graph.columns.items()]
    return ", ".join(roles + ["no weight"] * (graph.weight is None))


def describe_answer(findings: Findings) -> str:
    """The headline of a whole answer."""
    return findings.implausible or describe_groups(findings)


def describe_groups(findings: Findings) -> str:
    """Say how many groups were found, and of what kind."""
    found = findings.subgraphs
    if not found:
        return CUT_SHORT if not findings.complete else NO_BURST if findings.of_bursts else NO_GROUP
    size = counted(len(found[0].nodes), "node")
    if findings.of_bursts:
        return _describe_free_sizes(findings, "burst")
    if found[0].objective == "local":
        return f"{own_group(findings)}, {size}"
    if findings.size_range:
        return _describe_free_sizes(findings, "group")
    discounted = ", with hubs discounted" * (found[0].objective == "discounted")
    return f"Densest group{'s' * (len(found) > 1)} of {size}{discounted}"


def _describe_free_sizes(findings: Findings, noun: str) -> str:
    """A least surprise below 0 lets in groups that do not stand out."""
    found = findings.subgraphs
    standing = sum(group.surprise > 0 for group in found)
    if len(found) == 1:
        return (
            f"The {noun} that stands out most"
            if standing
            else f"A {noun} that chance could explain"
        )
    if standing == len(found):
        return f"{standing:,} {noun}s that stand out"
    verb = "stand" if standing > 1 else "stands"
    return f"{len(found):,} {noun}s, of which {standing or 'none'} {verb} out"


def describe_coverage(findings: Findings) -> list[str]:
    """Say how many nodes are in no group, if all were asked for, and how many are in several."""
    sentences = []
    if has_every_group(findings):
        searched = findings.graph.node_count - len(findings.graph.left_out)
        ungrouped = findings.ungrouped
        share = f" ({percent(ungrouped / searched)})" if searched else ""
        sentences.append(f"{_nodes_are(ungrouped)} in no group{share}.")
    overlap = findings.search and findings.search.overlap
    if (overlap or findings.of_bursts) and len(findings.subgraphs) > 1:
        several = count_in_several(findings)
        sentences += [f"{_nodes_are(several)} in more than one group."] * bool(several or overlap)
    return sentences


def _nodes_are(count: int) -> str:
    return f"{counted(count, 'node')} {'is' if count == 1 else 'are'}"


def own_group(findings: Findings) -> str:
    several = findings.search and len(findings.search.around) > 1
    return "The given nodes' group" if several else "The given node's group"


def headline(group: GroupFacts) -> tuple[str, bool]:
    """Return the few words that follow a group's title, and whether they are good news."""
    subgraph = group.subgraph
    if group.is_judged:
        return level_in_words(subgraph.surprise), subgraph.surprise > 0
    if group.free_size:
        return "too small to judge", False
    return subgraph.verdict, subgraph.optimal


def describe_surprise(subgraph: Subgraph) -> str:
    if burst_of(subgraph):
        return f"Surprise {subgraph.surprise:,.1f}, the lesser of these two:"
    return f"Surprise {subgraph.surprise:,.1f}: {odds_in_words(subgraph.surprise)}"


def describe_bound(subgraph: Subgraph) -> str:
    """Say how a group whose size the search chose compares with the heaviest of that size."""
    value, bound = number(subgraph.objective_value), number(subgraph.upper_bound)
    measure = OBJECTIVES[subgraph.objective].capitalize()
    window = ", in this window" if burst_of(subgraph) else ""
    return f"{measure} {value}, upper bound {bound}: {subgraph.verdict} at this size{window}."


def describe_context(subgraph: Subgraph) -> str:
    """Say how many edges chance would give the group, and what share of its edges stay inside.

    A burst may be all that happened in its window, so its expected edges say nothing of chance.
    """
    inside = f"{percent(subgraph.inside_share)} of their edges stay inside"
    if burst := burst_of(subgraph):
        whole = counted(burst.all_edges, "edge")
        return f"These members have {subgraph.edge_count:,} of the window's {whole}; {inside}"
    expected = f"{estimate(subgraph.expected_edges)} edges expected from the members' degrees"
    if _exceeds_pairs(subgraph):
        expected += f" (more than their {counted(pair_count(subgraph), 'pair')}: {_REPEATS})"
    return f"{expected}; {inside}"


def expected_cell(subgraph: Subgraph) -> str:
    return estimate(subgraph.expected_edges) + "*" * _exceeds_pairs(subgraph)


def explain_context(
    subgraphs: list[Subgraph],
    *,
    free_size: bool = False,
    explain: bool = False,
    dated: bool = False,
) -> list[str]:
    """Return the sentences that explain the columns of a table of groups."""
    objective = OBJECTIVES[subgraphs[0].objective]
    key = ["Inside: the share of their edges that stay in the group."]
    if not burst_of(subgraphs[0]):
        key.insert(0, "Expected: the edges that chance gives nodes of these degrees.")
    if free_size:
        key += [
            "Surprise: at 3, at most 1 random graph in 1,000 has such a group; at 4, 1 in 10,000.",
            "Score: the rank score, which orders the groups. It favours tight, well-bounded ones.",
        ]
    if explain or not free_size:
        key.append(f"Answer: how near the {objective} is to the best possible at that size.")
    key += [explain_date_cells(subgraphs)] * dated
    return key + [f"* More than there are pairs: {_REPEATS}."] * any(map(_exceeds_pairs, subgraphs))


def overview(
    groups: list[GroupFacts], *, wide: bool = False, explain: bool = False
) -> list[dict[str, str]]:
    """Return a row for each group, as cells by heading. `wide` adds more than a terminal fits."""
    return [
        {
            "Group": str(group.subgraph.rank),
            **(date_cells(group.subgraph) if group.is_burst or (wide and group.timed) else {}),
            "Nodes": number(len(group.members)),
            "Edges": number(group.subgraph.edge_count),
            **({} if group.is_burst else {"Expected": expected_cell(group.subgraph)}),
            "Inside": percent(group.subgraph.inside_share),
            **({"Pairs joined": percent(edge_share(group.subgraph))} if wide else {}),
            **({"Weight": number(group.subgraph.weight)} if group.weighted else {}),
            **(_density_cell(group.subgraph) if wide and not group.timed else {}),
            **_standing_cells(group, explain=explain),
        }
        for group in groups
    ]


def _density_cell(subgraph: Subgraph) -> dict[str, str]:
    return {"Density": number(subgraph.density, decimals=True)}


def _standing_cells(group: GroupFacts, *, explain: bool) -> dict[str, str]:
    subgraph = group.subgraph
    answer = {"Answer": subgraph.verdict.removesuffix(" of the best possible")}
    if not group.free_size:
        return answer
    cells = {"Surprise": f"{subgraph.surprise:,.1f}", "Score": f"{subgraph.rank_score:,.2f}"}
    return cells | answer if explain else cells


def all_neighbours(group: GroupFacts) -> str:
    """The heading of a member's number of neighbours, in the group or not."""
    return "Degree in window" if group.is_burst else "Degree in graph"


def caption(shared: Shared) -> str:
    return f"{shared.label} {shared.name}".lstrip()


def describe_algorithm(name: str) -> str:
    return f"{name} ({_ALGORITHMS[name]})" if name in _ALGORITHMS else name


def describe_guarantee(subgraph: Subgraph) -> str:
    if subgraph.guarantee is None:
        return "The paper guarantees no ratio for this run."
    ratio = number(subgraph.guarantee)
    units = f" in {OBJECTIVES[subgraph.objective]}" * (subgraph.objective != "weight")
    return f"The paper guarantees that no connected group is over {ratio} times as dense{units}."


def describe_write(written: WriteSummary) -> tuple[str, dict[str, list[str]]]:
    """Return a headline for a write, and the names under "Joined" and "Left".

    On a dry run, those keys are "Would join" and "Would leave".
    """
    action = "Dry run, nothing changed: would label" if written.dry_run else "Labelled"
    value = "group's lasting number" if written.stable else "rank"
    where = f", with the {value} in {written.property}" if written.property else ""
    joined, left = ("Would join", "Would leave") if written.dry_run else ("Joined", "Left")
    headline = f"{action} {counted(written.members, 'node')} :{written.label}{where}."
    if current := written.group_label and sum(bool(change.rank) for change in written.groups):
        verb = "Would link" if written.dry_run else "Linked"
        headline += f" {verb} them to {counted(current, 'group node')} :{written.group_label}."
    return headline, {joined: written.joined, left: written.left}


def changes_to_show(written: WriteSummary, most: int) -> tuple[list[GroupChange], str | None]:
    """Return the changes to list and, if there are over `most`, a sentence that counts them all."""
    if len(written.groups) <= most:
        return written.groups, None
    counts = Counter(change.status for change in written.groups)
    tally = ", ".join(f"{count:,} {status}" for status, count in sorted(counts.items()))
    shown = [change for change in written.groups if change.status != "unchanged"][:most]
    return shown, f"In all, the groups are: {tally}. The JSON lists each."


def describe_change(change: GroupChange) -> tuple[str, dict[str, list[str]]]:
    """Return a headline for one group of a write and, if it changed, who joined and left."""
    place = f" (group {change.rank} above)" if change.rank else ""
    moves = {"joined": change.joined, "left": change.left} if change.status == "changed" else {}
    headline = f"No. {change.number}{place} is {change.status}"
    return headline, {verb: names for verb, names in moves.items() if names}


def density_name(rows: list[Size]) -> str:
    """What a profile plots: the density in the units of the objective."""
    objective = rows[0].subgraph.objective
    return "Density" if objective == "weight" else f"{objective.capitalize()} density"


def describe_drops(rows: list[Size]) -> str:
    peaks = ", ".join(str(size.k) for size in rows if size.peak)
    if not peaks:
        return f"{density_name(rows)} does not drop at any of these sizes."
    return f"{density_name(rows)} starts to drop after k = {peaks}."


def describe_profile_bounds(rows: list[Size]) -> str:
    covers = rows[0].subgraph.bound_covers
    return f"{covers} Each size has a bound of its own, which the table gives as a density."


def profile_cells(rows: list[Size]) -> list[dict[str, str]]:
    """Return a row of the profile's table for each size, as cells by heading."""
    return [
        {
            "k": number(size.k),
            density_name(rows): number(size.level, decimals=True),
            "Bound": number(size.density_bound, decimals=True),
            "Pairs joined": percent(edge_share(size.subgraph)),
            "Edges": number(size.subgraph.edge_count),
            "Expected": expected_cell(size.subgraph),
            "Inside": percent(size.subgraph.inside_share),
            "Answer": size.subgraph.verdict.removesuffix(" of the best possible"),
        }
        for size in rows
    ]


def describe_seconds(seconds: dict[str, float]) -> str:
    return ", ".join(f"{stage} {value:.2f} s" for stage, value in seconds.items())


def _exceeds_pairs(subgraph: Subgraph) -> bool:
    return not burst_of(subgraph) and subgraph.expected_edges > pair_count(subgraph)
