"""Reads a server's neo4j.conf, and edits the one option in it that belongs to the plugin."""

import re
from dataclasses import dataclass
from pathlib import Path

from ...errors import InputError

# The file is in Java's properties format, where a backslash escapes a character or a line's end.
_SETTING = re.compile(
    r"^[ \t]*(?P<key>[\w.]+)[ \t]*[=: \t][ \t]*(?P<value>(?:\\\r?\n|\\.|[^\\\r\n])*)", re.MULTILINE
)
_ESCAPE = re.compile(r"\\(?:\r?\n[ \t]*|u(?P<code>[0-9a-fA-F]{4})|(?P<character>.))")
_PYTHON_OPTION = re.compile(
    r"""(["'])-Ddcks\.python=.*?\1|-Ddcks\.python=(?:".*?"|'.*?'|(?:\\\S|[^\s\\])*)"""
)


@dataclass(frozen=True)
class Neo4jConf:
    path: Path
    text: str

    @classmethod
    def read(cls, path: Path) -> "Neo4jConf":
        """A missing file counts as empty, as it does for Neo4j."""
        try:
            return cls(path, path.read_bytes().decode(errors="surrogateescape"))
        except FileNotFoundError:
            return cls(path, "")
        except OSError as error:
            raise InputError(
                f"{path} cannot be read ({error.strerror}). Run this as a user who can read it."
            ) from None

    def value(self, name: str) -> str | None:
        """The value of `server.<name>`."""
        values = [
            _ESCAPE.sub(_unescaped, line["value"]).strip()
            for line in _SETTING.finditer(self.text)
            if _sets(line, name)
        ]
        return values[-1] if values else None

    def pointed_at(self, python: str) -> bytes | None:
        """The file with each -Ddcks.python naming `python`, or None if that changes nothing.

        No line is added: the first `server.jvm.additional` in a file would take the place of the
        Java options that Neo4j uses by default.
        """
        option = "-Ddcks.python=" + python.replace("\\", "/")
        if re.search(r"[\s']", option):
            option = f'"{option}"'
        # Escaped, because Neo4j's versions differ in the encoding that they expect.
        option = re.sub(r"[\x80-\uffff]", lambda found: f"\\u{ord(found[0]):04x}", option)

        def edited(line: re.Match[str]) -> str:
            is_options = _sets(line, "jvm.additional")
            return _PYTHON_OPTION.sub(lambda _: option, line[0]) if is_options else line[0]

        text = _SETTING.sub(edited, self.text)
        return None if text == self.text else text.encode(errors="surrogateescape")


def _sets(line: re.Match[str], name: str) -> bool:
    # Neo4j 5 still accepts the names that these settings had in Neo4j 4.
    return line["key"] in (f"server.{name}", f"dbms.{name}")


def _unescaped(escape: re.Match[str]) -> str:
    return chr(int(escape["code"], 16)) if escape["code"] else escape["character"] or ""
