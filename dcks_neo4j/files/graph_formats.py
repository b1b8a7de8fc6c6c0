"""Reading GraphML, GML and Pajek through igraph."""

import html
import logging
import math
import re
import tempfile
import warnings
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from ..errors import InputError, suggestion
from ..graph import Graph, Weights
from .content import require_utf8
from .nodes import PADDING, number_nodes
from .reading import Reading
from .weights import Locate, read_weights

if TYPE_CHECKING:
    import igraph

log = logging.getLogger(__name__)

_SIGNATURES = {
    "GraphML": re.compile(rb"\A\s*<(?s:.*?)(?<=<)(?:\w+:)?graphml[\s>]"),
    "GML": re.compile(
        rb'\A(?:\s*(?:#.*\n|[A-Za-z]\w*[ \t]+(?:"[^"]*"|[\d.]+)\s)){0,50}\s*graph\s*\['
    ),
    "Pajek": re.compile(rb"\A(?:[ \t]*(?:%.*|\*network.*)?\n)*[ \t]*\*vertices\s+\d", re.I),
}


def recognise(head: bytes) -> str | None:
    return next((name for name, signature in _SIGNATURES.items() if signature.match(head)), None)


def read(data: bytes, graph_format: str, reading: Reading) -> Graph:
    if reading.source is not None:
        raise InputError(f"A {graph_format} file has no use for --source and --target.")
    parsed = _parse(data, graph_format)
    if not parsed.ecount():
        raise InputError("The file has no edges.")
    names = _node_names(parsed, graph_format, reading.key)
    nodes, indices = number_nodes(pa.chunked_array([names], pa.string()))
    edges = np.array(parsed.get_edgelist())

    def locate(edge: int) -> str:
        return f"The edge from {names[edges[edge, 0]]!r} to {names[edges[edge, 1]]!r}"

    weights = _weights(parsed, locate, reading)
    source, target = indices[edges.T]
    return Graph.from_edges(
        len(nodes), source, target, weights, aggregate=reading.aggregate, nodes=nodes
    )


def _parse(data: bytes, graph_format: str) -> "igraph.Graph":
    import igraph

    require_utf8(data)
    if graph_format == "GraphML":
        # The text is UTF-8 by now, whatever it declares.
        data = re.sub(rb"\A\s*<\?xml[^>]*>", b"", data)
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        # igraph warns of the drawing attributes that it skips.
        warnings.simplefilter("ignore", RuntimeWarning)
        path = Path(folder, "graph")
        path.write_bytes(data + b"\n")
        try:
            return igraph.Graph.Read(str(path), format=graph_format.lower())
        except (igraph.InternalError, MemoryError, OverflowError) as error:
            cause = re.sub(r"^Error at \S+ |\s*-- [\w ]+$", "", str(error))
            raise InputError(f"The file is not valid {graph_format}: {cause}") from None


def _node_names(parsed: "igraph.Graph", graph_format: str, key: str | None) -> list[str]:
    attributes = parsed.vs.attributes()

    def named_by(attribute: str) -> list[str]:
        names = [_as_text(value).strip(PADDING) for value in parsed.vs[attribute]]
        # igraph leaves GML's numeric character references, as in Jos&#233;, undecoded.
        return list(map(_unescape, names)) if graph_format == "GML" else names

    if key is not None:
        if key not in attributes:
            raise InputError(f"No node has the attribute {key!r}.{suggestion(key, attributes)}")
        if problem := _naming_problem(names := named_by(key)):
            raise InputError(f"--key {key} does not name the nodes: {problem}. Choose another.")
        return names
    ids = named_by("id") if "id" in attributes else [str(at + 1) for at in range(parsed.vcount())]
    # Ids that a program counted off say less than a name does.
    if all(re.fullmatch(r"n?\d*", each) for each in ids):
        for attribute in (each for each in ("name", "label", "Label") if each in attributes):
            if not (problem := _naming_problem(names := named_by(attribute))):
                return names
            log.warning("Nodes are not named by their %s, because %s.", attribute, problem)
    if problem := _naming_problem(ids):
        raise InputError(f"The nodes' ids do not name them: {problem}. Choose a --key that does.")
    return ids


def _naming_problem(names: list[str]) -> str | None:
    if "" in names:
        return f"node {names.index('') + 1:,} of the file has none"
    name, count = Counter(names).most_common(1)[0]
    return f"{count:,} nodes share {name!r}" if count > 1 else None


def _as_text(value: Any) -> str:
    """igraph gives every number as a float, and a missing one as NaN."""
    if isinstance(value, float):
        return "" if math.isnan(value) else str(int(value)) if value.is_integer() else repr(value)
    return "" if value is None else str(value)


def _unescape(name: str) -> str:
    return re.sub(r"&#?\w+;", lambda reference: html.unescape(reference[0]), name)


def _weights(parsed: "igraph.Graph", locate: Locate, reading: Reading) -> Weights | None:
    if reading.weight is None:
        return None
    name, attributes = str(reading.weight), parsed.es.attributes()
    matches = [each for each in attributes if each.casefold() == name.casefold()]
    if not matches:
        known = f" The edges have {', '.join(map(repr, attributes))}." if attributes else ""
        raise InputError(
            f"No edge has the attribute {name!r}.{suggestion(name, attributes) or known}"
        )
    if not reading.needs_weights:
        return None
    # Arrow spells a number so that it reads back the same, and NaN is igraph's "missing".
    cells = pa.array(parsed.es[name if name in matches else matches[0]], from_pandas=True)
    return read_weights(pa.chunked_array([cells.cast(pa.string()).fill_null("")]), locate, reading)
