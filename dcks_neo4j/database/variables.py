"""The NEO4J_* variables of an env-file or of the environment, in the spellings that people use.

No message shows a value: any of them may hold a password.
"""

import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path

from ..errors import InputError
from ..options.settings_file import read_text

URI, USERNAME, PASSWORD = "NEO4J_URI", "NEO4J_USERNAME", "NEO4J_PASSWORD"
DATABASE, AUTH = "NEO4J_DATABASE", "NEO4J_AUTH"

# Each setting's spellings. The usual one comes first, and wins.
_SPELLINGS = {
    URI: (URI, "NEO4J_URL"),
    USERNAME: (USERNAME, "NEO4J_USER"),
    PASSWORD: (PASSWORD, AUTH),
    DATABASE: (DATABASE,),
}
_SETTING_OF = {name: usual for usual, names in _SPELLINGS.items() for name in names}
# Words that show which setting a misspelt variable was meant for. The first match wins, so that
# NEO4J_DB_PASS counts as a password and not as a database.
_TELLING_WORDS = {
    PASSWORD: ("PASSWORD", "PASSWD", "PASS", "PWD", "PW", "SECRET", "AUTH"),
    USERNAME: ("USERNAME", "USER", "LOGIN"),
    URI: ("URI", "URL", "HOST", "HOSTNAME", "SERVER", "ADDRESS", "ENDPOINT", "BOLT", "PORT"),
    DATABASE: ("DATABASE", "DBNAME", "DB"),
}
# Matches the variables that configure the server in Neo4j's Docker image, such as
# NEO4J_server_bolt_enabled. They are not misspellings of ours.
_SERVER_SETTING = re.compile(r"NEO4J_[a-z]+_[a-z]")
_SERVER_URI = re.compile(r"(neo4j|bolt)(\+\w+)?://", re.IGNORECASE)


@dataclass(frozen=True)
class Variables:
    # "the environment" or "the env-file ...", for messages.
    source: str
    values: Mapping[str, str] = field(repr=False)

    @classmethod
    def from_file(cls, path: Path) -> "Variables":
        from dotenv.parser import parse_stream

        values = {}
        # Parsed and not interpolated, since a "$" in a password is just a character.
        for line in parse_stream(io.StringIO(read_text(path, "env-file"))):
            text = line.original.string
            if line.key and line.value is not None:
                values[line.key] = line.value
            elif (line.error or line.key) and (names := _known_names(text)):
                raise InputError(
                    f"The env-file {path} has a line for {names[0]} that cannot be read. "
                    f"Write it as {names[0]}=value, and close any quotes."
                )
        if not any("NEO4J_" in name.upper() for name in values):
            raise InputError(
                f"The env-file {path} has no Neo4j settings. It needs lines such as "
                "NEO4J_URI=neo4j+s://host and NEO4J_PASSWORD=secret."
            )
        return cls(f"the env-file {path}", values)

    def name_for(self, setting: str) -> str | None:
        """The variable that gives the setting here, if one does."""
        return next((name for name in _SPELLINGS[setting] if self.values.get(name)), None)

    def get(self, setting: str) -> str | None:
        name = self.name_for(setting)
        return name and self.values[name]

    def login(self) -> tuple[str | None, str | None]:
        """Return (user, password). The user is None unless NEO4J_AUTH gives both."""
        value = self.get(PASSWORD)
        if value is None or self.name_for(PASSWORD) != AUTH:
            return None, value
        if value.lower() == "none":
            return None, None
        user, _, password = value.partition("/")
        if not (user and password):
            raise InputError(
                f"{AUTH} in {self.source} must be user/password, or none. Correct it, or set "
                f"{USERNAME} and {PASSWORD}."
            )
        return user, password

    def near_misses(self, setting: str) -> Iterator[str]:
        """The variables that are not read, and seem to be meant for the setting."""
        for name, value in self.values.items():
            if value and name not in _SETTING_OF and _meant_for(name) == setting:
                yield name

    def servers(self) -> Iterator[str]:
        """The variables, of any name, that hold the URI of a Neo4j server."""
        return (name for name, value in self.values.items() if _SERVER_URI.match(value))


def _known_names(line: str) -> list[str]:
    return [name for name in re.findall(r"NEO4J_[A-Z]+", line.upper()) if name in _SETTING_OF]


def _meant_for(name: str) -> str | None:
    _, found, rest = name.upper().partition("NEO4J")
    if not found or _SERVER_SETTING.match(name):
        return None
    words = re.findall("[A-Z]+", rest)
    for setting, telling in _TELLING_WORDS.items():
        if set(words).intersection(telling):
            return setting
    endings = {known.removeprefix("NEO4J_"): setting for known, setting in _SETTING_OF.items()}
    close = get_close_matches("".join(words), endings, n=1, cutoff=0.65)
    return endings[close[0]] if close else None
