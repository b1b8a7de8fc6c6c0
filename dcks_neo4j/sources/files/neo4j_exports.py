"""Names the nodes by one of their properties, in tables that APOC or Neo4j Browser exported."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial, reduce

import pyarrow as pa
import pyarrow.compute as pc

from ...errors import InputError, suggestion
from ..arrow import PADDING, characters, from_texts, undecodable
from ..tables import headings
from ..tables.nodes import NOT_UTF8
from ..tables.plan import Field, property_pattern
from ..tables.reading import Reading
from .text.delimited import Table
from .text.layout import APOC_COLUMNS, Layout, is_apoc
from .text.sample import as_columns

Rename = Callable[[list[pa.Array]], list[pa.Array]]
# Takes a property's name, and returns its values at each end. None means that no node has it.
LookUp = Callable[[str], list[pa.Array] | None]

NO_KEY = (
    "--key names a node attribute, and this file has none. To choose the columns that name the "
    "nodes, use --source and --target."
)
# Matches a cell that holds a whole node, such as `(:Account {name: ana})` or `{"name":"ana"}`.
_WHOLE_NODE = r"^\(.*\{.*\}\)$|^\{.*\}$"
# The last is for graphs such as one of people, who have names, and films, which have titles.
_USUAL_KEYS = [("name",), ("title",), ("id",), ("name", "title")]


def renaming(table: Table, layout: Layout, reading: Reading) -> Rename | None:
    key, names = reading.projection.key, layout.first.cells
    if is_apoc(names):
        ends = {headings.match(name, names)[0] for name in APOC_COLUMNS[:2]}
        if key or (set(layout.ends) == ends and not reading.projection.via):
            return partial(_by_node_rows, table, names, reading)
    columns = as_columns([row.cells for row in layout.body], [], layout.width)
    ends_read = layout.ends[: len(layout.plan.ends)]
    if all(columns[end].mostly(_WHOLE_NODE) for end in ends_read):
        return partial(_by_own_properties, reading)
    if key:
        raise InputError(NO_KEY)
    return None


def _by_node_rows(
    table: Table, names: list[str], reading: Reading, ends: list[pa.Array]
) -> list[pa.Array]:
    """Name the nodes of a table from APOC, which lists them above the relationships."""
    properties, key = names[: headings.match(APOC_COLUMNS[0], names)[0]], reading.projection.key
    if key and not headings.match(key, properties):
        raise InputError(f"No node has the property {key!r}.{suggestion(key, properties)}")

    def look_up(name: str) -> list[pa.Array] | None:
        if not (found := headings.match(name, properties)):
            return None
        row_format = replace(table.row_format, wanted=(headings.match("_id", names)[0], found[0]))
        batches = list(replace(table, row_format=row_format).batches())
        ids, keys = (_joined([batch[at] for batch in batches]) for at in (0, 1))
        if undecodable(keys).any():
            raise InputError(f"The property {name!r} {NOT_UTF8}")
        keys = pc.utf8_trim(keys, PADDING)
        return [keys.take(pc.index_in(end.cast(ids.type), ids)).fill_null("") for end in ends]

    return _named(ends, look_up, reading)


def _by_own_properties(reading: Reading, ends: list[pa.Array]) -> list[pa.Array]:
    return _named(ends, lambda name: [_property(end, name) for end in ends], reading)


def _property(nodes: pa.Array, name: str) -> pa.Array:
    """Each node's property `name`, or "" if it has none."""
    try:
        objects = [json.loads(cell or "{}", parse_float=str) for cell in nodes.to_pylist()]
        # APOC puts the properties in an object of their own, beside the database's id.
        found = [(each.get("properties") or each).get(name) for each in objects]
    except (ValueError, AttributeError):
        return Field(0, name, property_pattern(name, is_number=False)).of(nodes)
    return from_texts("" if value is None else str(value).strip(PADDING) for value in found)


def _named(ends: list[pa.Array], look_up: LookUp, reading: Reading) -> list[pa.Array]:
    """Replace the nodes by their --key, or else by the first usual property that names them all."""
    key, problems, look_up = reading.projection.key, [], cache(look_up)
    for names in [(key,)] if key else _USUAL_KEYS:
        found = [each for each in map(look_up, names) if each and any(map(_has_any, each))]
        if len(found) < len(names):
            continue
        renamed = [reduce(_first_given, choices) for choices in zip(*found, strict=True)]
        listed = " or ".join(map(repr, names))
        if problem := _problem(ends, renamed):
            problems.append(f"{listed} does not name the nodes: {problem}.")
            continue
        if not key:
            said = [*problems[:1], f"The nodes go by their {listed}."]
            reading.note(f"{' '.join(said)} To choose a property, pass --key.")
        return renamed
    if key:
        problems.append(f"{key!r} does not name the nodes: none has it.")
        raise InputError(f"--key {problems[0]} Choose another.")
    said = [*problems[:1], "The nodes go by what their cells hold."]
    reading.note(f"{' '.join(said)} To name them by a property, pass --key.")
    return ends


def _has_any(names: pa.Array) -> bool:
    return bool(len(characters(names)))


def _first_given(names: pa.Array, others: pa.Array) -> pa.Array:
    return pc.if_else(pc.binary_length(names).cast(pa.bool_()), names, others.cast(names.type))


def _problem(ends: list[pa.Array], renamed: list[pa.Array]) -> str | None:
    before, after = _joined(ends), _joined(renamed)
    are_nodes = pc.binary_length(before).cast(pa.bool_())
    before, after = before.filter(are_nodes), after.filter(are_nodes)
    if (nameless := pc.index(pc.binary_length(after), 0).as_py()) >= 0:
        return f"node {before[nameless].as_py()[:80]!r} has none"
    lost = len(before.unique()) - len(after.unique())
    return f"some have the same one (nodes that would be lost: {lost:,})" if lost else None


def _joined(columns: list[pa.Array | pa.ChunkedArray]) -> pa.Array:
    parts = [pa.chunked_array(each).cast(pa.large_string()).chunks for each in columns]
    return pa.concat_arrays([from_texts([]), *(chunk for part in parts for chunk in part)])
