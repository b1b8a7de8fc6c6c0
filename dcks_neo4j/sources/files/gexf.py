"""Parsing GEXF, Gephi's own format, which igraph does not read."""

from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING, Any
from xml.parsers import expat

from ...errors import InputError

if TYPE_CHECKING:
    import igraph


class _Elements:
    """Collects the nodes and edges of a GEXF file as the parser meets them.

    `attributes["node"]["label"][3]` is the label of the fourth node.
    """

    def __init__(self) -> None:
        self.ids: list[str] = []
        self.ends: list[tuple[str, str]] = []
        self.attributes: dict[str, dict[str, dict[int, str]]] = {
            kind: defaultdict(dict) for kind in ("node", "edge")
        }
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
            self._set(self._titles.get((self._kind, key), key), given.get("value"))

    def _set(self, name: str, value: str | None) -> None:
        if value is not None:
            position = len(self.ids if self._kind == "node" else self.ends) - 1
            self.attributes[self._kind][name][position] = value


def parse(path: Path) -> "igraph.Graph":
    import igraph

    found, parser = _Elements(), expat.ParserCreate()
    parser.StartElementHandler = found.start
    parser.EntityDeclHandler = _refuse_entities
    try:
        with path.open("rb") as file:
            parser.ParseFile(file)
        index = {name: at for at, name in enumerate(found.ids)}
        graph = igraph.Graph(len(found.ids), [(index[a], index[b]) for a, b in found.ends])
    except expat.ExpatError as error:
        raise InputError(f"The file is not valid GEXF: {error}.") from None
    except KeyError as error:
        raise InputError(f"The file is not valid GEXF: {error} is missing.") from None
    for kind, sequence in (("node", graph.vs), ("edge", graph.es)):
        for name, values in found.attributes[kind].items():
            sequence[name] = [values.get(at) for at in range(len(sequence))]
    graph.vs["id"] = found.ids
    return graph


def _refuse_entities(*_: Any) -> None:
    raise InputError("The file is not valid GEXF: it declares XML entities.")
