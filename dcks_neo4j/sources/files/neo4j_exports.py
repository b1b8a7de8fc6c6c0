"""Names the nodes by one of their properties, in tables that APOC or Neo4j Browser exported."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError, suggestion
from ..arrow import PADDING, from_texts, undecodable
from ..tables import headings
from ..tables.nodes import NOT_UTF8
from ..tables.plan import Field, property_pattern
from ..tables.reading import Reading
from .text.delimited import Table
from .text.layout import APOC_COLUMNS, Layout, is_apoc
from .text.sample import as_columns

Rename = Callable[[list[pa.Array]], list[pa.Array]]

NO_KEY = (
    "--key names a node attribute, and this file has none. To choose the columns that name the "
    "nodes, use --source and --target."
)
# Matches a cell that holds a whole node, such as `(:Account {name: ana})` or `{"name":"ana"}`.
_WHOLE_NODE = r"^\(.*\{.*\}\)$|^\{.*\}$"


def renaming(table: Table, layout: Layout, reading: Reading) -> Rename | None:
    key = reading.projection.key
    if key and is_apoc(layout.first.cells):
        return partial(_by_node_rows, table, layout.first.cells, key)
    columns = as_columns([row.cells for row in layout.body], [], layout.width)
    if all(columns[end].mostly(_WHOLE_NODE) for end in layout.ends):
        # If the nodes are in the first two columns, the whole cells stay as their names, unless a
        # key is given.
        return partial(_by_property, key, reading) if key or layout.ends != (0, 1) else None
    if key:
        raise InputError(NO_KEY)
    return None


def _by_node_rows(table: Table, names: list[str], key: str, ends: list[pa.Array]) -> list[pa.Array]:
    """Replace the ids in `ends` by each node's `key` property, in a table from APOC.

    APOC lists the nodes and their properties in rows of their own, above the relationships.
    """
    properties = names[: headings.match(APOC_COLUMNS[0], names)[0]]
    if not (found := headings.match(key, properties)):
        raise InputError(f"No node has the property {key!r}.{suggestion(key, properties)}")
    wanted = headings.match("_id", names)[0], found[0]
    batches = list(replace(table, row_format=replace(table.row_format, wanted=wanted)).batches())
    ids, keys = (_joined([batch[at] for batch in batches]) for at in (0, 1))
    if undecodable(keys).any():
        raise InputError(f"The property {key!r} {NOT_UTF8}")
    keys = pc.utf8_trim(keys, PADDING)
    renamed = [keys.take(pc.index_in(end.cast(ids.type), ids)).fill_null("") for end in ends]
    if problem := _problem(ends, renamed):
        raise InputError(f"--key {key!r} does not name the nodes: {problem}. Choose another.")
    return renamed


def _by_property(key: str | None, reading: Reading, ends: list[pa.Array]) -> list[pa.Array]:
    for name in [key] if key else ["name", "title", "id"]:
        field = Field(0, name, property_pattern(name, is_number=False))
        renamed = [field.of(end) for end in ends]
        if not (problem := _problem(ends, renamed)):
            if not key:
                reading.note(f"The nodes go by their {name!r}. To choose a property, pass --key.")
            return renamed
    if key:
        raise InputError(f"--key {key!r} does not name the nodes: {problem}. Choose another.")
    return ends


def _problem(ends: list[pa.Array], renamed: list[pa.Array]) -> str | None:
    before, after = _joined(ends), _joined(renamed)
    if (nameless := pc.index(pc.binary_length(after), 0).as_py()) >= 0:
        return f"node {before[nameless].as_py()!r} has none"
    lost = len(before.unique()) - len(after.unique())
    return f"some have the same one (nodes that would be lost: {lost:,})" if lost else None


def _joined(columns: list[pa.Array | pa.ChunkedArray]) -> pa.Array:
    parts = [pa.chunked_array(each).cast(pa.large_string()).chunks for each in columns]
    return pa.concat_arrays([from_texts([]), *(chunk for part in parts for chunk in part)])
