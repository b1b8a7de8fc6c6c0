"""Where the database is and who is asking, from flags, an env-file and the environment."""

import logging
import os
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from ..errors import InputError
from .variables import DATABASE, PASSWORD, URI, USERNAME, Variables

log = logging.getLogger(__name__)

DEFAULT_URI = "bolt://localhost:7687"
SCHEMES = tuple(base + tls for base in ("neo4j", "bolt") for tls in ("", "+s", "+ssc"))


@dataclass(frozen=True)
class Connection:
    """Settings for connecting. A `database` of None means the user's home database."""

    uri: str = DEFAULT_URI
    user: str = "neo4j"
    password: str | None = field(default=None, repr=False)
    database: str | None = None

    def __post_init__(self) -> None:
        _check_uri(self.uri, "--uri")

    @property
    def address(self) -> str:
        """The URI without its routing context, for messages."""
        parts = urlsplit(self.uri)
        return f"{parts.scheme}://{parts.netloc}"

    @classmethod
    def resolve(
        cls,
        uri: str | None = None,
        user: str | None = None,
        database: str | None = None,
        env_file: str | Path | None = None,
    ) -> "Connection":
        """Take each setting from its argument, else from `env_file`, else from the environment."""
        from_file = [] if env_file is None else [Variables.from_file(Path(env_file))]
        sources = [*from_file, Variables("the environment", os.environ)]
        if not uri and from_file:
            _refuse_to_pass_over(*sources)
        with_password = _source_of(PASSWORD, sources)
        paired_user, password = with_password.login()
        if paired_user:
            # The user in NEO4J_AUTH is overridden only by the argument, or by a NEO4J_USERNAME from
            # the same source or one of higher priority.
            named = sources[: sources.index(with_password) + 1]
            user = user or _source_of(USERNAME, named).get(USERNAME) or paired_user
        return cls(
            uri or _uri(_source_of(URI, sources)),
            user or _source_of(USERNAME, sources).get(USERNAME) or "neo4j",
            password,
            database or _source_of(DATABASE, sources).get(DATABASE),
        )


def _source_of(setting: str, sources: list[Variables]) -> Variables:
    """Return the first source that has the setting, or else the last source.

    For each source that lacks it, warn of variables that look like misspellings of it.
    """
    for source in sources:
        if source.name_for(setting):
            break
        for name in source.near_misses(setting):
            log.warning("%s in %s is ignored. Did you mean %s?", name, source.source, setting)
    return source


def _refuse_to_pass_over(file: Variables, environment: Variables) -> None:
    """Refuse an env-file that names its server in a variable that dcks does not read.

    Otherwise the environment's URI would be used, and the search or write would go to the wrong
    server.
    """
    if file.name_for(URI) or not (other := environment.name_for(URI)):
        return
    for name in (*file.servers(), *file.near_misses(URI)):
        raise InputError(
            f"{name} in {file.source} is not a name that dcks reads, so it would use the server "
            f"of {other} in the environment. Write {URI}=neo4j://host:7687 in the file, or pass "
            "--uri."
        )


def _uri(source: Variables) -> str:
    uri = source.get(URI) or DEFAULT_URI
    _check_uri(uri, f"{source.name_for(URI)} in {source.source}")
    return uri


def _check_uri(uri: str, origin: str) -> None:
    # These messages leave the URI out: a malformed one may hold a password.
    if "@" in uri:
        raise InputError(
            f"The URI must not hold a user name or a password. Take them out of {origin}, and "
            f"set {USERNAME} and {PASSWORD} instead."
        )
    if not _is_neo4j_uri(uri):
        raise InputError(
            "The URI must look like neo4j://host:7687, with one of the schemes "
            f"{', '.join(SCHEMES)}. Check {origin}."
        )


def _is_neo4j_uri(uri: str) -> bool:
    try:
        parts = urlsplit(uri)
        return parts.scheme in SCHEMES and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
