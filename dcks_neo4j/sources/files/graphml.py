"""Rewrites the keys that declare a GraphML file's attributes, where igraph would misread them."""

import re
from collections import Counter
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import igraph

# An untyped node attribute called "id" is renamed to this, or igraph would drop the nodes' own ids.
OTHER_ID = "id property"

_KEY = re.compile(rb"<key\b[^>]*attr\.name[^>]*>")
_COPY = " #copy "


def with_plain_keys(head: bytes) -> bytes:
    seen = Counter[tuple[bytes, bytes]]()

    def rewritten(match: re.Match[bytes]) -> bytes:
        key = match[0]
        owner, name, kind = (_field(key, each) for each in (b"for", b"attr.name", b"attr.type"))
        if not kind:
            # APOC gives its attributes no type, and GraphML then means text. igraph skips them.
            key = key.replace(b"<key", b'<key attr.type="string"')
        elif (owner, kind) == (b"node", b"long"):
            # igraph would round a long id to a float.
            key = _with_field(key, b"attr.type", b"string")
        seen[owner, name] += 1
        if (copy := seen[owner, name]) > 1:
            # networkx declares an attribute once for each type it has, as with weights 1 and 2.5.
            return _with_field(key, b"attr.name", name + f"{_COPY}{copy}".encode())
        is_other_id = name == b"id" and not kind
        return _with_field(key, b"attr.name", OTHER_ID.encode()) if is_other_id else key

    return _KEY.sub(rewritten, head)


def join_copies(parsed: "igraph.Graph") -> None:
    """Make one attribute again of those that `with_plain_keys` had to name apart."""
    for sequence in (parsed.vs, parsed.es):
        for copy in [name for name in sequence.attributes() if _COPY in name]:
            name = copy.partition(_COPY)[0]
            # igraph fills in NaN or "" where an element has no value.
            pairs = zip(sequence[name], sequence[copy], strict=True)
            sequence[name] = [other if one != one or one == "" else one for one, other in pairs]
            del sequence[copy]


def _field(key: bytes, field: bytes) -> bytes:
    found = re.search(_pattern(field), key)
    return found[2] if found else b""


def _with_field(key: bytes, field: bytes, value: bytes) -> bytes:
    return re.sub(_pattern(field), lambda old: b" " + field + b"=" + old[1] + value + old[1], key)


def _pattern(field: bytes) -> bytes:
    return rb"\s" + re.escape(field) + rb"""\s*=\s*(["'])(.*?)\1"""
