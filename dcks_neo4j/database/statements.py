"""Loads the statements in cypher/, and inserts names with quoting so that none can inject code."""

import re
from functools import cache
from pathlib import Path

from ..errors import InputError

_PACKAGE = Path(__file__).parent.parent
# The wheel carries the folder inside the package; a checkout has it beside the package.
CYPHER_FOLDER = (
    _PACKAGE / "cypher" if (_PACKAGE / "cypher").is_dir() else _PACKAGE.parent / "cypher"
)


class Cypher(str):
    """Text that is already Cypher, and so is not quoted again."""


def statement(name: str, /, **names: str | tuple[str, ...]) -> Cypher:
    """Return cypher/<name>.cypher with each {{placeholder}} filled in.

    A string is quoted as a name. A tuple of labels or types becomes ":`A`|`B`", or nothing if it
    is empty.
    """
    return Cypher(re.sub(r"\{\{(\w+)\}\}", lambda found: _text(names[found[1]]), _template(name)))


def quote(name: str) -> Cypher:
    """Quote a label, a relationship type or a property."""
    if "\0" in name or re.search("[\ud800-\udfff]", name):
        raise InputError(f"{name!r} has a character that Neo4j does not allow in a name.")
    return Cypher("`" + _hide_backslashes(name).replace("`", "``") + "`")


def literal(value: str | int | float) -> Cypher:
    """Write a value as a Cypher literal, for queries that people copy. Ours use parameters."""
    if not isinstance(value, str):
        return Cypher(repr(value).replace("e+", "e"))
    escaped = _hide_backslashes(value.replace("\\", "\\\\")).replace("'", "\\'")
    printable = re.sub(r"[\x00-\x1f\x7f-\x9f]", lambda found: f"\\u{ord(found[0]):04X}", escaped)
    return Cypher(f"'{printable}'")


def _hide_backslashes(text: str) -> str:
    # Neo4j expands \uXXXX once before parsing, so a name's own \u0060 would end the quoting.
    return text.replace("\\", "\\u005C")


def _text(value: str | tuple[str, ...]) -> str:
    if isinstance(value, tuple):
        return ":" + "|".join(map(quote, value)) if value else ""
    return value if isinstance(value, Cypher) else quote(value)


@cache
def _template(name: str) -> str:
    lines = (CYPHER_FOLDER / f"{name}.cypher").read_text(encoding="utf-8").splitlines()
    return "\n".join(line for line in lines if not line.lstrip().startswith("//")).strip()
