"""The groups in the terminal: a table for one or two, a paragraph each for more."""

from rich.console import Console
from rich.text import Text

from ...model.findings import Findings
from ...model.subgraph import Subgraph
from .. import time_wording, wording
from ..facts import GroupFacts, Member, edge_share, groups, shows_labels
from ..text import counted, number, numbers, percent
from .printing import first_of, listed, say, show_flowing, show_table

MOST_GROUPS = 20
_MOST_IN_FULL = 2
# The table shows the first `_MOST_ROWS` members. Up to `_MOST_NAMES` more follow in a list.
_MOST_ROWS = 50
_MOST_NAMES = 1000
_MOST_SHARED, _MOST_SHARERS = 12, 12
_MOST_SHARED_IN_BRIEF = 5
_KEY_TO_DEGREES = "Below, (7/9) means that 7 of a member's 9 neighbours are in its group."


def show_groups(findings: Findings, console: Console, *, explain: bool, brief: bool) -> None:
    found, labelled = groups(findings, MOST_GROUPS), shows_labels(findings)
    brief = brief or len(found) > _MOST_IN_FULL
    compared = brief and len(found) > 1
    if not found and not findings.implausible:
        console.print()
        say(console, f"{wording.describe_groups(findings)}.", "bold")
    elif compared:
        _show_overview(findings, found, console, explain=explain)
    if brief and found:
        say(console, _KEY_TO_DEGREES, "dim")
    covered = set()
    for group in found:
        console.print()
        _show_heading(findings, group, console)
        if group.timed:
            say(console, time_wording.describe_dates(group.subgraph))
        for sentence in time_wording.describe_repeats(group.repeats):
            say(console, sentence)
        if group.is_judged:
            say(console, wording.describe_surprise(group.subgraph))
        for sentence in time_wording.describe_surprises(group.subgraph):
            say(console, f"  {sentence}")
        say(console, _figures(group))
        if not compared:
            say(console, wording.describe_context(group.subgraph))
        # In brief, say what a bound covers only if no group above has said the same.
        covers = group.subgraph.bound_covers
        _show_bound(group, console, explain=explain, covers=not brief or covers not in covered)
        covered.add(covers)
        (_show_in_brief if brief else _show_in_full)(group, console, labelled=labelled)


def show_scores(subgraph: Subgraph, console: Console, *, explain: bool, lead: str = "") -> None:
    """Print each algorithm's score, and the paper's guarantee.

    They are shown with `explain`, and whenever the user chose one of the paper's methods.
    """
    if not explain and subgraph.method in ("auto", "exact"):
        return
    if subgraph.scores:
        scores = (f"{name} {number(score)}" for name, score in subgraph.scores.items())
        say(console, f"Scores{lead}: {', '.join(scores)}", "dim")
    say(console, wording.describe_guarantee(subgraph), "dim")


def _show_overview(
    findings: Findings, found: list[GroupFacts], console: Console, *, explain: bool
) -> None:
    console.print()
    part = f"; these are the first {len(found)}" * (len(found) < len(findings.subgraphs))
    say(console, f"{wording.describe_groups(findings)}, best first{part}", "bold")
    console.print()
    show_table(console, wording.overview(found, explain=explain))
    console.print()
    for sentence in wording.explain_context(
        findings.subgraphs[: len(found)],
        free_size=found[0].free_size,
        explain=explain,
        dated=findings.of_bursts,
    ):
        say(console, sentence, "dim")


def _show_heading(findings: Findings, group: GroupFacts, console: Console) -> None:
    subgraph = group.subgraph
    size = counted(len(subgraph.nodes), "node")
    if group.is_burst:
        title, size = f"Group {subgraph.rank}", f"a burst of {size}"
    elif subgraph.objective == "local":
        title = wording.own_group(findings)
    elif len(findings.subgraphs) > 1 or findings.size_range:
        title = f"Group {subgraph.rank}"
    else:
        title = "Densest group"
    heading = Text(f"{title}, {size}: ", "bold")
    words, is_good = wording.headline(group)
    heading.append(words, "green" if is_good else "yellow")
    if group.change:
        heading.append(f" (no. {group.change.number}, {group.change.status})")
    console.print(heading, soft_wrap=True)


def _figures(group: GroupFacts) -> str:
    subgraph = group.subgraph
    figures = [f"{counted(subgraph.edge_count, 'edge')} ({percent(edge_share(subgraph))} of pairs)"]
    figures += [f"weight {number(subgraph.weight)}"] * group.weighted
    bound, density = number(subgraph.upper_bound), number(subgraph.density)
    if group.free_size:
        ranked = [f"rank score {subgraph.rank_score:,.2f}"] * (subgraph.objective != "local")
        return ", ".join([*figures, f"density {density}", *ranked])
    if subgraph.objective == "weight":
        return ", ".join([*figures, f"upper bound {bound}", f"density {density}"])
    maximised = f"{wording.OBJECTIVES[subgraph.objective]} {number(subgraph.objective_value)}"
    return f"{', '.join(figures)}, density {density}; {maximised}, upper bound {bound}"


def _show_bound(group: GroupFacts, console: Console, *, explain: bool, covers: bool) -> None:
    """With a free size the bound is about another question, so only `explain` shows it.

    A burst always shows it, since its bound is easily taken to cover other windows too.
    """
    if group.free_size and (explain or group.is_burst):
        say(console, wording.describe_bound(group.subgraph), "dim")
    if explain or (covers and (group.is_burst or not group.free_size)):
        say(console, group.subgraph.bound_covers, "dim")
    show_scores(group.subgraph, console, explain=explain)


def _show_in_full(group: GroupFacts, console: Console, *, labelled: bool) -> None:
    tabled, rest = group.members[:_MOST_ROWS], group.members[_MOST_ROWS:]
    rows = [
        {
            "Member": member.name,
            **({"Label": member.label or ""} if labelled else {}),
            "Degree": number(member.degree),
            **({"Weight": weight} if group.weighted else {}),
            wording.all_neighbours(group): number(member.graph_degree),
        }
        for member, weight in zip(tabled, numbers([one.weight for one in tabled]), strict=True)
    ]
    console.print()
    show_table(console, rows)
    if rest:
        names = listed([_in_brief(member, labelled) for member in rest], _MOST_NAMES)
        whole = "window" if group.is_burst else "graph"
        say(console, f"Then, by degree in the group/in the {whole}: {names}")
    _show_cut_nodes(group, console)
    if group.shared:
        console.print()
    _show_shared(group, console, _MOST_SHARED)


def _show_in_brief(group: GroupFacts, console: Console, *, labelled: bool) -> None:
    members = [_in_brief(member, labelled) for member in group.members]
    show_flowing(console, " ", first_of(members, _MOST_NAMES))
    _show_cut_nodes(group, console)
    _show_shared(group, console, _MOST_SHARED_IN_BRIEF)


def _in_brief(member: Member, labelled: bool) -> str:
    label = f" :{member.label}" if labelled and member.label else ""
    return f"{member.name}{label} ({member.degree}/{member.graph_degree})"


def _show_cut_nodes(group: GroupFacts, console: Console) -> None:
    if cut_nodes := [member.name for member in group.members if member.cut_node]:
        say(console, f"Removing any of these splits the group: {listed(cut_nodes, _MOST_ROWS)}")


def _show_shared(group: GroupFacts, console: Console, most: int) -> None:
    if not group.shared:
        return
    say(console, f"Held together by {counted(len(group.shared), 'shared node')}:")
    lines = [
        f"{wording.caption(shared)}: {listed([one.name for one in members], _MOST_SHARERS)}"
        for shared, members in group.shared_with_members()
    ]
    for line in first_of(lines, most):
        say(console, f"  {line}")
