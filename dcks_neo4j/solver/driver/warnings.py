"""What a search at free sizes knows beyond the groups that it returns."""

import math

import numpy as np

from ...model.graph import Graph
from ...model.surprise import odds_in_words
from ...options import Search
from ..groups.criteria import CYCLE_MARGIN
from ..groups.evidence import Evidence
from ..groups.ranking import Judged
from ..groups.selection import SelectedGroups
from ..runtime.compiled import Flags

_LEAST_CROWD = 8  # holders of one value; fewer could be a household
_CROWDS_TO_NAME = 3
_MEMBERS_TO_NAME = 20


def warnings_on(selection: SelectedGroups, evidence: Evidence, search: Search) -> list[str]:
    assert search.size_range is not None
    graph, (least, most) = evidence.graph, search.size_range
    return [
        *([] if selection.groups else _on_nothing(graph, search, selection)),
        *_on_more(selection.more),
        *on_cut_off(selection.cut_off, least, most),
        *_on_smaller(graph, selection.smaller, least, most),
        *_on_crowds(graph, selection.grouped),
    ]


def _why_none(search: Search) -> str:
    if search.min_surprise:
        return f"None that was found has a surprise above {search.min_surprise:g}."
    return (
        "Given their members' degrees, chance explains those that were found. Chains, trees and "
        "single cycles are not looked for."
    )


def on_time(*, found_any: bool) -> str:
    meaning = (
        "There may be other groups, and better ones"
        if found_any
        else "It found nothing, which does not mean that nothing is there"
    )
    return f"The time limit cut the search short. {meaning}. Raise --time-limit, or leave it out."


def on_sizes_cut_short(missing: list[int]) -> str:
    if not missing:
        return on_time(found_any=True)
    which = f"k = {missing[0]}"
    if len(missing) > 1:
        which = f"{len(missing):,} of the sizes, from k = {missing[0]} to {missing[-1]}"
    return (
        f"The time limit cut the search short. It has no answer for {which}, which does not mean "
        "that there is none. Raise --time-limit, or ask for fewer sizes."
    )


def _on_nothing(graph: Graph, search: Search, selection: SelectedGroups) -> list[str]:
    assert search.size_range is not None
    sizes, misses = "{:,} to {:,} nodes".format(*search.size_range), selection.near_misses
    notes = [f"No group of {sizes} stands out. {_why_none(search)}"]
    notes += [f"Near miss, not a finding: {_described(graph, miss)}." for miss in misses]
    cure = "To get the densest group of a size, whatever chance says, search with that one k."
    if misses:
        lowest = misses[-1].standing.surprise
        # A single cycle of shared values needs up to this much more than the threshold.
        lower = (
            math.ceil(lowest) - 1 - CYCLE_MARGIN * any(one.standing.spare == 1 for one in misses)
        )
        cure = f"To get the near misses as groups, pass --min-surprise {lower}. {cure}"
    return [*notes, cure] if misses or not selection.smaller else notes


def _on_more(more: int) -> list[str]:
    count = "1 more group stands" if more == 1 else f"About {more:,} more groups stand"
    return [f"{count} out. To see more, raise --top or pass --top all."] if more else []


def on_cut_off(ranks: list[int], least: int, most: int) -> list[str]:
    if not ranks:
        return []
    listed = ", ".join(map(str, ranks))
    which = f"Group {listed} goes" if len(ranks) == 1 else f"Groups {listed} go"
    return [
        f"{which} on past the largest size, which is {most:,} nodes. To see more, widen the range "
        f"of -k to {least}..{2 * most}."
    ]


def _on_smaller(graph: Graph, smaller: list[Judged], least: int, most: int) -> list[str]:
    if not smaller:
        return []
    several = f"{len(smaller):,} smaller groups stand"
    fewest = min(len(group.nodes) for group in smaller)
    return [
        f"{several if len(smaller) > 1 else '1 smaller group stands'} out, with under {least:,} "
        f"nodes. The best has {_described(graph, smaller[0])}. To take in smaller groups, widen "
        f"the range of -k to {fewest}..{most}."
    ]


def named(graph: Graph, members: list[int]) -> str:
    names = ", ".join(map(repr, graph.names(members[:_MEMBERS_TO_NAME])))
    names += ", and others" * (len(members) > _MEMBERS_TO_NAME)
    return f"{len(members):,} nodes ({names})"


def _described(graph: Graph, group: Judged) -> str:
    members, surprise = group.nodes.tolist(), group.standing.surprise
    return (
        f"{named(graph, members)} with {len(graph.edges_within(members)):,} edges and a "
        f"surprise of {surprise:.1f}: {odds_in_words(surprise)}"
    )


def _on_crowds(graph: Graph, grouped: Flags) -> list[str]:
    """Name the values that many hold, unless most of their holders are in groups anyway."""
    if graph.sharing is None:
        return []
    links, joining = graph.sharing.links, graph.sharing.joining
    sizes = links.sizes[joining]
    in_groups = np.diff(np.r_[0, grouped[links.members].cumsum()][links.indptr])[joining]
    crowded = (sizes >= _LEAST_CROWD) & (2 * in_groups < sizes)
    if not crowded.any():
        return []
    largest = joining[crowded][np.argsort(-sizes[crowded], kind="stable")[:_CROWDS_TO_NAME]]
    listed = ", ".join(
        f"{label} {name!r} ({size:,} members)".lstrip()
        for (label, name), size in zip(
            links.middles.captions(largest.tolist()), links.sizes[largest], strict=True
        )
    )
    count = int(crowded.sum())
    what = "1 crowd is" if count == 1 else f"{count:,} crowds are each"
    which = ", the largest being" if count > len(largest) else ":"
    return [
        f"{what} held together by one shared value{which} {listed}. One value is one piece of "
        "evidence however many hold it, so a crowd is not ranked as a group."
    ]
