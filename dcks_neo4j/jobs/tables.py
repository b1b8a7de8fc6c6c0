"""Parses a job file's TOML into one table for each job."""

import re
import tomllib
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..options.settings_file import read_text

# Advice for common mistakes, by a pattern of the faulty line. The parser only says where they are.
_CURES = {
    r"=\s*\d+\.\.\d": 'Put a range in quotes, as in k = "10..60".',
    r'=\s*"[^"]*\\': "Put text with backslashes, such as a Windows path, in single quotes.",
    r"=\s*(True|False)": "Write true and false in lower case.",
    "[\u00a0\u2018\u2019\u201c\u201d]": "Retype its no-break spaces and curly quotes.",
}


def job_tables(path: Path) -> dict[str, dict[str, Any]]:
    text = read_text(path, "job file")
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}.{_cure(text, error)}") from None
    tables = document.pop("jobs", {})
    layout = "Each job is a table that starts with [jobs.NAME]."
    if document:
        raise InputError(f"{path} has {next(iter(document))!r} outside any job. {layout}")
    if not tables:
        raise InputError(f"{path} has no jobs. {layout}")
    if not isinstance(tables, dict) or not all(isinstance(job, dict) for job in tables.values()):
        raise InputError(f"{path} has a job without a name. {layout}")
    return tables


def _cure(text: str, error: tomllib.TOMLDecodeError) -> str:
    place = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(place[1]) - 1 if place else -1]
    return next((f" {cure}" for slip, cure in _CURES.items() if re.search(slip, line)), "")
