"""Reading GraphML, GML, Pajek and GEXF, which list their nodes and then their edges."""

import codecs
import html
import math
import re
import tempfile
import warnings
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa

from ...errors import InputError, suggestion
from ...model.edges import Weights
from ...model.graph import Graph
from ..arrow import PADDING, from_numpy, from_texts
from ..rules.amounts import Locate
from ..rules.times import read_times
from ..tables.building import merge
from ..tables.nodes import NOT_UTF8, nodes_named
from ..tables.reading import Reading
from ..tables.weights import WeightColumn
from . import gexf, graphml, limits
from .content import Content
from .graphml import OTHER_ID

if TYPE_CHECKING:
    import igraph

_SIGNATURES = {
    "GraphML": re.compile(rb"\A\s*<(?s:.*?)(?<=<)(?:\w+:)?graphml[\s>]"),
    "GEXF": re.compile(rb"\A\s*<(?s:.*?)(?<=<)gexf\s"),
    "GML": re.compile(
        rb'\A(?:\s*(?:#.*\n|[A-Za-z]\w*[ \t]+(?:"[^"]*"|[\d.]+)\s)){0,50}\s*graph\s*\['
    ),
    "Pajek": re.compile(rb"\A(?:[ \t]*(?:%.*|\*network.*)?\n)*[ \t]*\*vertices\s+\d", re.I),
}
_PAJEK_COUNT = re.compile(rb"^[ \t]*\*vertices\s+(\d+)", re.I | re.M)


def recognise(head: bytes) -> str | None:
    return next((name for name, signature in _SIGNATURES.items() if signature.match(head)), None)


def read(content: Content, graph_format: str, reading: Reading) -> Graph:
    reading.refuse_columns(f"A {graph_format} file")
    if reading.options.bipartite:
        raise InputError(f"The nodes of a {graph_format} file are apart already. Omit --bipartite.")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph")
        _copy(content, path, graph_format, reading)
        parsed = gexf.parse(path, reading) if graph_format == "GEXF" else _parse(path, graph_format)
    if not parsed.ecount():
        raise InputError("The file has no edges.")
    reading.check_rows(parsed.ecount())
    names = _node_names(parsed, graph_format, reading)
    nodes, indices = nodes_named(names, reading)
    source, target = indices[np.array(parsed.get_edgelist()).T]

    def locate(edge: int) -> str:
        one, other = nodes.identities([source[edge], target[edge]])
        return f"The edge from {one!r} to {other!r}"

    projection, weights, times = reading.projection, None, None
    if projection.weight is not None:
        cells = _edge_attribute(parsed, projection.weight)
        weights = _weights(cells, locate, reading) if reading.needs_weights else None
    if projection.time is not None:
        cells = _edge_attribute(parsed, projection.time)
        times = read_times(cells, projection.time, projection.time_format, locate)
    graph = merge(len(nodes), nodes, source, target, weights, reading, times=times)
    used = {"weight": projection.weight if reading.needs_weights else None, "time": projection.time}
    return replace(graph, columns={role: name for role, name in used.items() if name})


def _copy(content: Content, path: Path, graph_format: str, reading: Reading) -> None:
    """Copy the text to `path` in a form that the parser accepts, and enforce the size limits."""
    decoder, size, declared, tail = codecs.getincrementaldecoder("utf-8")(), 0, 0, b""
    with path.open("wb") as copy:
        for piece in content.pieces():
            data = piece.data
            try:
                decoder.decode(data)
            except UnicodeDecodeError as error:
                raise InputError(f"{piece.quote(error.start)} {NOT_UTF8}") from None
            if graph_format == "Pajek":
                counts = _PAJEK_COUNT.findall(tail + data)
                declared, tail = max([declared, *(int(n[:30]) for n in counts)]), data[-1000:]
            elif graph_format != "GML" and not size:
                # Drop the XML declaration, whose encoding no longer holds.
                data = graphml.with_plain_keys(re.sub(rb"\A\s*<\?xml[^>]*>", b"", data))
            size += copy.write(data)
            limits.check_document(reading, size, graph_format)
        copy.write(b"\n")
    reading.check_declared_nodes(declared, room_for=size // 4)


def _parse(path: Path, graph_format: str) -> "igraph.Graph":
    import igraph

    with warnings.catch_warnings():
        # igraph warns of the drawing attributes that it skips.
        warnings.simplefilter("ignore", RuntimeWarning)
        try:
            parsed = igraph.Graph.Read(str(path), format=graph_format.lower())
        except (igraph.InternalError, MemoryError, OverflowError) as error:
            cause = re.sub(r"^Error at \S+ |\s*-- [\w ]+$", "", str(error))
            raise InputError(f"The file is not valid {graph_format}: {cause}") from None
    graphml.join_copies(parsed)
    return parsed


def _node_names(parsed: "igraph.Graph", graph_format: str, reading: Reading) -> pa.Array:
    attributes, key = parsed.vs.attributes(), reading.projection.key
    if key is None and not {"id", "name", "label", "Label"}.intersection(attributes):
        return from_numpy(np.arange(1, parsed.vcount() + 1))

    def named_by(attribute: str) -> list[str]:
        names = [_as_text(value).strip(PADDING) for value in parsed.vs[attribute]]
        # igraph leaves GML's numeric character references, as in Jos&#233;, undecoded.
        return list(map(_unescape, names)) if graph_format == "GML" else names

    if key is not None:
        if key not in attributes:
            raise InputError(f"No node has the attribute {key!r}.{suggestion(key, attributes)}")
        if problem := _naming_problem(
            names := named_by(OTHER_ID if key == "id" and OTHER_ID in attributes else key)
        ):
            raise InputError(f"--key {key!r} does not name the nodes: {problem}. Choose another.")
        return from_texts(names)
    ids = named_by("id") if "id" in attributes else [str(at + 1) for at in range(parsed.vcount())]
    # Prefer a name or a label to ids that are mere counters, such as n0, n1, n2.
    if all(re.fullmatch(r"n?\d*", each) for each in ids):
        for attribute in (each for each in ("name", "label", "Label") if each in attributes):
            if not (problem := _naming_problem(names := named_by(attribute))):
                return from_texts(names)
            reading.note(f"Nodes are not named by their {attribute}, because {problem}.")
    if problem := _naming_problem(ids):
        raise InputError(f"The nodes' ids do not name them: {problem}. Choose a --key that does.")
    return from_texts(ids)


def _naming_problem(names: list[str]) -> str | None:
    if "" in names:
        return f"node {names.index('') + 1:,} of the file has none"
    name, count = Counter(names).most_common(1)[0]
    return f"{count:,} nodes share {name!r}" if count > 1 else None


def _as_text(value: Any) -> str:
    """Convert an attribute to text. igraph gives 7 as 7.0, and a missing number as NaN."""
    if isinstance(value, float):
        return "" if math.isnan(value) else str(int(value)) if value.is_integer() else repr(value)
    return "" if value is None else str(value)


def _unescape(name: str) -> str:
    return re.sub(r"&#?\w+;", lambda reference: html.unescape(reference[0]), name)


def _edge_attribute(parsed: "igraph.Graph", name: str) -> pa.Array:
    """The attribute's value on each edge as text, which is empty where an edge has none."""
    attributes = parsed.es.attributes()
    matches = [each for each in attributes if each.casefold() == name.casefold()]
    if not matches:
        known = f" The edges have {', '.join(map(repr, attributes))}." if attributes else ""
        raise InputError(
            f"No edge has the attribute {name!r}.{suggestion(name, attributes) or known}"
        )
    return from_texts(map(_as_text, parsed.es[name if name in matches else matches[0]]))


def _weights(cells: pa.Array, locate: Locate, reading: Reading) -> Weights:
    column = WeightColumn(reading, locate)
    column.add(pa.chunked_array([cells]))
    return column.finish()
