"""The one way in: load a file, recognise its format, and build the graph."""

import logging
import os
import re

from ..errors import InputError
from ..graph import Graph
from ..options import Aggregate, Projection
from ..options.file import ALSO_FOR_FILES, FileOptions
from . import edge_list, graph_formats, matrix_market
from .content import SAMPLE_BYTES, load
from .reading import Reading

log = logging.getLogger(__name__)

_UNSUPPORTED = {
    "XML other than GraphML": re.compile(rb"\A\s*<(\?xml|!DOCTYPE|html\b|gexf\b)", re.I),
    "JSON": re.compile(rb'\A\s*(\{\s*"|\[\s*[\[{])'),
    "in DIMACS format": re.compile(rb"^p +[a-z]+ +\d+ +\d+ *\n(c.*\n)*[aen] +\d+ ", re.M),
    "in Graphviz format": re.compile(rb"\A\s*(strict\s+)?(di)?graph\b[^\n,;]*\{"),
}


def read_graph(
    path: str | os.PathLike[str],
    *,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = None,
    aggregate: Aggregate | None = None,
    default_weight: float | None = None,
    key: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    comments: bool | None = None,
) -> Graph:
    """Read an edge list, or a Matrix Market, GraphML, GML or Pajek file, compressed or not.

    Node names are strings. Direction is ignored, self-loops are dropped and parallel edges merge.

    Args:
        path: The file, or "-" for standard input.
        source, target: The columns of an edge's ends, by name or by position from 1.
        weight: The column or edge attribute of the weights. Without it the graph is unweighted.
        aggregate: How parallel edges merge: "sum" (the default), "max", "min" or "count".
        default_weight: Stands in for a missing or unreadable weight.
        key: The attribute that names the nodes of a GraphML, GML or Pajek file.
        header: Whether the first row names the columns.
        delimiter: The character between columns, or "tab" or "space".
        encoding: The file's encoding, if it is not Unicode.
        decimal: The weights' decimal mark, "." or ",".
        comments: Whether lines that start with # or % are comments.

    The last five are needed only when the file is ambiguous, and an error then asks for them.

    Raises:
        InputError: The file is unreadable, malformed or ambiguous.
    """
    reading = Reading(
        source=source,
        target=target,
        weight=weight,
        aggregate=aggregate,
        default_weight=default_weight,
        key=key,
        header=header,
        delimiter=delimiter,
        encoding=encoding,
        decimal=decimal,
        comments=comments,
    )
    name = os.fspath(path)
    log.info("Reading %s", name)
    try:
        return _read(name, reading)
    except InputError as error:
        raise InputError(f"{'Standard input' if name == '-' else name}: {error}") from None


def read_file(path: str | os.PathLike[str], options: FileOptions, projection: Projection) -> Graph:
    """`read_graph` for a front end that has its options already, and shows the notes itself."""
    shared = {name: getattr(projection, name) for name in ALSO_FOR_FILES[:4]}
    return read_graph(path, **options.model_dump(exclude={"bipartite"}), **shared)


def _read(path: str, reading: Reading) -> Graph:
    data = load(path, reading.encoding)
    if not data or data.isspace():
        raise InputError("The file is empty: it has no edges.")
    head = data[:SAMPLE_BYTES]
    if graph_format := graph_formats.recognise(head):
        return graph_formats.read(data, graph_format, reading)
    if reading.key is not None:
        raise InputError(
            "--key names a node attribute, and this file has none. To choose the columns that "
            "name the nodes, use --source and --target."
        )
    if matrix_market.recognise(head, path):
        return matrix_market.read(data, reading)
    for kind, signature in _UNSUPPORTED.items():
        if reading.delimiter is None and signature.search(head):
            raise InputError(f"The file is {kind}. Export the graph as CSV or GraphML.")
    return edge_list.read(data, reading)
