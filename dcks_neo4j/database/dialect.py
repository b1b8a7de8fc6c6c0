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
    Enterprise's default runtime holds up to a thousand rows at once, which can take too much
    memory, since one of our rows may be a long list.
    """
    options, body = split(statement)
    if _RUNTIME.search(options):
        return statement
    return f"{options or 'CYPHER'} runtime=slotted {body.lstrip()}"


def sequential(statement: str) -> str:
    """Replace the parallel runtime, which fails in a transaction that has changed anything."""
    options, body = split(statement)
    return _PARALLEL.sub("runtime=slotted", options) + body


def for_version(statement: str, version: Version | None) -> str:
    """Rewrite `CALL (x) {` as `CALL { WITH x` for a server too old to know the first form."""
    if version is None or version >= _SCOPE_CLAUSES:
        return statement

    def importing(found: re.Match[str]) -> str:
        if found[1] is None:
            return found[0]
        return f"CALL {{ WITH {found[1]}" if found[1] else "CALL {"

    return _SCOPE_CLAUSE.sub(importing, statement)


def column_name(planned: str) -> str:
    """Clean up a column name from EXPLAIN. In a UNION, Neo4j 5.20 calls source "  source@12"."""
    return re.sub(r"^  (.+)@\d+$", r"\1", planned)


def supported_version(agent: str | None, place: str) -> Version | None:
    """Parse the version from a server's agent string, such as "Neo4j/5.27-aura".

    Returns None if there is no version in it, and raises `DatabaseError` if the version is too old.
    """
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
    """Split a statement into its leading CYPHER options, which may be empty, and the rest."""
    options = _OPTIONS.match(statement)
    assert options is not None
    return options[0], statement[options.end() :]
