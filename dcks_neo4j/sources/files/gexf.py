"""Parsing GEXF, Gephi's own format, which igraph does not read."""

import re
from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Any
from xml.parsers import expat

from ...errors import InputError
from ..tables.reading import Reading
from .graphml import OTHER_ID

if TYPE_CHECKING:
    import igraph

# The fields of an edge, or of one of its spells, that say when it was.
_TIME_FIELDS = ("start", "end", "timestamp")


class _Elements:
    """Collects the nodes and edges of a GEXF file as the parser meets them.

    `attributes["node"]["label"][3]` is the label of the fourth node. An edge of a dynamic graph may
    have several values for the attribute `time`, and `events` holds all of them.
    """

    def __init__(self, time: str | None) -> None:
        self.ids: list[str] = []
        self.ends: list[tuple[str, str]] = []
        self.attributes: dict[str, dict[str, dict[int, str]]] = {
            kind: defaultdict(dict) for kind in ("node", "edge")
        }
        self.events: dict[int, dict[str, None]] = defaultdict(dict)
        # The edge attributes whose values change over time.
        self.changing: set[str] = set()
        self._time = time and time.casefold()
        self._titles: dict[tuple[str, str], str] = {}
        self._kind = "node"

    def start(self, tag: str, given: dict[str, str]) -> None:
        if tag == "attributes":
            self._kind = given.get("class", "node")
        elif tag == "attribute":
            self._titles[self._kind, given["id"]] = given.get("title", given["id"])
        elif tag == "node":
            self._kind = tag
            self.ids.append(given["id"])
            self._set("label", given.get("label"))
        elif tag == "edge":
            self._kind = tag
            self.ends.append((given["source"], given["target"]))
            # Gephi leaves out the weights that are 1.
            self._set("weight", given.get("weight", "1"))
        elif tag == "attvalue":
            key = given.get("for") or given["id"]
            name = self._titles.get((self._kind, key), key)
            self._set(name, given.get("value"))
            if self._kind == "edge" and not given.keys().isdisjoint(_TIME_FIELDS):
                self.changing.add(name.casefold())
        if self._kind == "edge" and tag in ("edge", "spell"):
            for field in _TIME_FIELDS:
                self._set(field, given.get(field))
            # GEXF 1.3 may list an edge's times, as in "<[2019-03-20, 2019-03-21]>".
            for time in re.findall(r"[^<>\[\],;]+", given.get("timestamps", "")):
                self._set("timestamp", time.strip())

    def _set(self, name: str, value: str | None) -> None:
        if value is not None:
            position = len(self.ids if self._kind == "node" else self.ends) - 1
            self.attributes[self._kind][name][position] = value
            if self._kind == "edge" and name.casefold() == self._time:
                self.events[position][value] = None


def parse(path: Path, reading: Reading) -> "igraph.Graph":
    """Return the file's graph. An edge that has several times comes once for each."""
    import igraph

    time, weight = reading.projection.time, reading.projection.weight
    found = _elements(path, time)
    index = {name: at for at, name in enumerate(found.ids)}
    if len(index) < len(found.ids):
        twin = next(name for at, name in enumerate(found.ids) if index[name] != at)
        raise InputError(f"The file is not valid GEXF: several nodes have the id {twin!r}.")
    events = [(at, when) for at in range(len(found.ends)) for when in found.events.get(at, [""])]
    try:
        ends = [(index[found.ends[at][0]], index[found.ends[at][1]]) for at, _ in events]
    except KeyError as error:
        raise InputError(f"The file is not valid GEXF: {error} is missing.") from None
    graph = igraph.Graph(len(index), ends)
    for name, values in found.attributes["node"].items():
        graph.vs[OTHER_ID if name == "id" else name] = list(map(values.get, index.values()))
    graph.vs["id"] = found.ids
    for name, values in found.attributes["edge"].items():
        is_time = time is not None and name.casefold() == time.casefold()
        graph.es[name] = [when if is_time else values.get(at) for at, when in events]
    if len(events) > len(found.ends):
        reading.note(f"Some edges have several times in {time!r}, and count once for each.")
    if weight and weight.casefold() in found.changing:
        reading.note(f"{weight!r} changes over time. Each edge's last value was taken.")
    return graph


def _elements(path: Path, time: str | None) -> _Elements:
    found, parser = _Elements(time), expat.ParserCreate()
    parser.StartElementHandler = found.start
    parser.EntityDeclHandler = _refuse_entities
    try:
        with path.open("rb") as file:
            parser.ParseFile(file)
    except expat.ExpatError as error:
        raise InputError(f"The file is not valid GEXF: {error}.") from None
    except KeyError as error:
        raise InputError(f"The file is not valid GEXF: {error} is missing.") from None
    return found


def _refuse_entities(*_: Any) -> None:
    raise InputError("The file is not valid GEXF: it declares XML entities.")
