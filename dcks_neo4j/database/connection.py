"""Where the database is and who is asking, from flags, an env-file and the environment."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from ..errors import InputError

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
        # These messages leave the URI out: a malformed one may hold a password.
        if "@" in self.uri:
            raise InputError(
                "The URI must not hold a user name or a password. "
                "Set NEO4J_USERNAME and NEO4J_PASSWORD instead."
            )
        if not _is_neo4j_uri(self.uri):
            raise InputError(
                "The URI must look like neo4j://host:7687, with one of the schemes "
                f"{', '.join(SCHEMES)}. Check --uri or NEO4J_URI."
            )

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
        from_file = {} if env_file is None else _read_env_file(Path(env_file))

        def setting(*names: str) -> str | None:
            values = (source.get(name) for source in (from_file, os.environ) for name in names)
            return next(filter(None, values), None)

        return cls(
            uri or setting("NEO4J_URI") or DEFAULT_URI,
            user or setting("NEO4J_USERNAME", "NEO4J_USER") or "neo4j",
            setting("NEO4J_PASSWORD"),
            database or setting("NEO4J_DATABASE"),
        )


def _is_neo4j_uri(uri: str) -> bool:
    try:
        parts = urlsplit(uri)
        return parts.scheme in SCHEMES and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def _read_env_file(path: Path) -> dict[str, str | None]:
    from dotenv import dotenv_values

    try:
        with path.open(encoding="utf-8-sig") as stream:
            # A "$" in a password is just a character.
            values = dotenv_values(stream=stream, interpolate=False)
    except OSError as error:
        raise InputError(f"Cannot read the env-file {path}: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise InputError(f"The env-file {path} is not UTF-8 text. Save it as UTF-8.") from None
    if not any(name.startswith("NEO4J_") for name in values):
        raise InputError(
            f"The env-file {path} has no Neo4j settings. It needs lines such as "
            "NEO4J_URI=neo4j+s://host and NEO4J_PASSWORD=secret."
        )
    return values
