"""What goes into the plugin's jar, whichever server it is built for."""

import json
from pathlib import Path

from ...model.version import VERSION
from ..statements import CYPHER_FOLDER


def sources() -> list[Path]:
    return sorted((CYPHER_FOLDER / "plugin").rglob("*.java"))


def resources(*, python: str | None = None, kernels: str | None = None) -> dict[str, bytes]:
    """The record that Build.java reads: the version, and where Python and its kernels are."""
    record = {"version": VERSION, "python": python, "kernels": kernels}
    given = {key: value for key, value in record.items() if value}
    return {"dcks/build.json": json.dumps(given).encode()}
