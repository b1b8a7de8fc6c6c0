"""What a search for bursts knows beyond the bursts that it returns."""

import math

from ...model.timeline import moment_in_words
from ...options import Search
from ...options.times import read_length
from ..bursts.episodes import NEAR_MISS, Episode
from ..bursts.history import History
from ..bursts.selection import SelectedBursts
from .warnings import named, on_cut_off, on_time


def warnings_on_bursts(
    selection: SelectedBursts, history: History, search: Search, width: float | None
) -> list[str]:
    assert search.size_range is not None
    if not selection.complete:
        return [on_time(found_any=bool(selection.bursts))]
    (least, most), notes = search.size_range, []
    if not selection.bursts:
        notes += _on_nothing(selection, history, search)
    if width is not None:
        notes += _on_window(str(search.window), width, history)
    if selection.more:
        notes.append("More bursts stand out. To see them, raise --top or pass --top all.")
    if smaller := selection.smaller:
        fewest = min(len(one.nodes) for one in smaller)
        notes.append(
            f"A smaller burst stands out: {_described(history, smaller[0])}. To take in smaller "
            f"bursts, widen the range of -k to {fewest}..{most}."
        )
    return notes + on_cut_off(selection.cut_off, least, most)


def _on_window(window: str, width: float, history: History) -> list[str]:
    notes = []
    if history.timeline.period.calendar and isinstance(read_length(window), float):
        notes.append(f"--window {window} was taken as seconds. For days, write {window}d.")
    if 2 * width > history.times[-1] - history.times[0]:
        notes.append(
            f"--window {window} is over half as long as all the data, so timing can tell little. "
            "Give a shorter one, or none."
        )
    return notes


def _on_nothing(selection: SelectedBursts, history: History, search: Search) -> list[str]:
    assert search.size_range is not None
    if len(history.times) == 1:
        return ["All edges have the same time, so there can be no burst. Check what --time names."]
    least, most = search.size_range
    sizes = f"{least:,} to {most:,}" if least < most else f"{least:,}"
    holding = " that holds the given nodes" * bool(search.around)
    why = (
        f"None that was found has a surprise above {search.min_surprise:g}."
        if search.min_surprise
        else "A burst must be beyond chance both for its members' degrees and for its timing."
    )
    notes = [f"No burst of {sizes} nodes{holding} stands out. {why}"]
    for miss in selection.near_misses[:1]:
        if miss.surprise > NEAR_MISS:
            notes.append(
                f"Near miss, not a finding: {_described(history, miss)}. To get it as a group, "
                f"pass --min-surprise {math.ceil(miss.surprise) - 1}."
            )
    if search.window is not None:
        notes.append(f"Only windows of {search.window} were tried. Without --window, any width is.")
    return [*notes, "A search that ignores time finds the groups that are dense whenever they act."]


def _described(history: History, episode: Episode) -> str:
    times = history.span(episode.window)
    start, end = (moment_in_words(history.timeline.period.moment(time)) for time in times)
    return (
        f"{named(history.graph, episode.nodes.tolist())} from {start} to {end}, with a surprise of "
        f"{episode.degree_surprise:.1f} for their degrees and {episode.timing_surprise:.1f} for "
        "their timing"
    )
