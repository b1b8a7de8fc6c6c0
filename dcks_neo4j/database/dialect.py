"""Fits a statement to the server that will run it: the runtime, and the syntax of its version."""

import re

from ..errors import DatabaseError

Version = tuple[int, int]

OLDEST: Version = (5, 20)
# The first version to accept CALL (x) { ... }.
_SCOPE_CLAUSES: Version = (5, 23)

# A quoted string or name, inside which nothing is Cypher.
QUOTED = r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|`[^`]*`"""
# "CYPHER 25 runtime=parallel" and the like, which may only stand at the start of a statement.
_OPTIONS = re.compile(r"(?:\s*CYPHER\b(?:\s+\d+)?(?:\s+\w+\s*=\s*\w+)*)*", re.IGNORECASE)

_RUNTIME = re.compile(r"\bruntime\s*=", re.IGNORECASE)
_PARALLEL = re.compile(r"\bruntime\s*=\s*parallel\b", re.IGNORECASE)
_SCOPE_CLAUSE = re.compile(rf"{QUOTED}|\bCALL \(([\w, ]*)\) \{{", re.DOTALL)


def pinned(statement: str) -> str:
    """Ask for the slotted runtime, unless the statement's author chose one.

    Every edition has that runtime, and the limits on server memory were measured with it.
    Enterprise's default works on up to a thousand rows at once, and one of ours may be a long list.
    """
    options, body = split(statement)
    if _RUNTIME.search(options):
        return statement
    return f"{options or 'CYPHER'} runtime=slotted {body.lstrip()}"


def sequential(statement: str) -> str:
    """Do without the parallel runtime, which fails once its transaction has changed anything."""
    options, body = split(statement)
    return _PARALLEL.sub("runtime=slotted", options) + body


def for_version(statement: str, version: Version | None) -> str:
    """Import variables into subqueries in the old way, if the server knows no other."""
    if version is None or version >= _SCOPE_CLAUSES:
        return statement

    def importing(found: re.Match[str]) -> str:
        if found[1] is None:
            return found[0]
        return f"CALL {{ WITH {found[1]}" if found[1] else "CALL {"

    return _SCOPE_CLAUSE.sub(importing, statement)


def column_name(planned: str) -> str:
    """A column's name in a plan. For a UNION, Neo4j 5.20 gives its inner one: "  source@12"."""
    return re.sub(r"^  (.+)@\d+$", r"\1", planned)


def supported_version(agent: str | None, place: str) -> Version | None:
    """The version in what a server calls itself, such as "Neo4j/5.27-aura", if it has one."""
    found = re.match(r"Neo4j/((\d+)\.(\d+)\S*)", agent or "")
    if found is None:
        return None
    version = int(found[2]), int(found[3])
    if version < OLDEST:
        raise DatabaseError(
            f"{place} is version {found[1]}, and dcks needs {OLDEST[0]}.{OLDEST[1]} or later. "
            "Upgrade the server, or export the relationships and search the file."
        )
    return version


def split(statement: str) -> tuple[str, str]:
    """A statement's options, which may be none, and the rest."""
    options = _OPTIONS.match(statement)
    assert options is not None
    return options[0], statement[options.end() :]
