"""Finds the parts of a table that Spark, Dask, Hive or DuckDB wrote as a folder."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from ...errors import InputError
from ..tables.reading import Reading
from .storage import Storage, opened

# Matches the name of a file that may be a part. Hive and Hadoop give theirs no suffix.
_PART = re.compile(
    r"(?!readme|licen[sc]e|manifest)([^.]+|.*\.(parquet|parq|pq|arrow|feather|ipc|csv|tsv|txt|part))"
    r"(\.(gz|bz2|xz))?",
    re.I,
)
# Such tables keep the files of their earlier versions too, and only a log says which are current.
_VERSIONED = {"_delta_log": "Delta Lake", ".hoodie": "Hudi", "metadata/*.metadata.json": "Iceberg"}
_NO_VALUE = ("__HIVE_DEFAULT_PARTITION__", "NULL")


class FolderPart(NamedTuple):
    folder: Path
    # The path within the folder.
    name: str

    @property
    def partition(self) -> dict[str, str]:
        """The columns that the path gives, as `day=2024-03-01/part-0.csv` gives `day`."""
        pairs = (step.partition("=") for step in Path(self.name).parent.parts)
        return {
            unquote(key): "" if value in _NO_VALUE else unquote(value)
            for key, sign, value in pairs
            if sign
        }

    @contextmanager
    def opened(self, reading: Reading) -> Iterator[Storage]:
        """Open the part, and name it in any error."""
        try:
            with opened(str(self.folder / self.name), reading) as storage:
                yield storage
        except InputError as error:
            raise InputError(f"{self.name}: {error}") from None


def find_parts(folder: Path, reading: Reading) -> list[FolderPart]:
    for pattern, form in _VERSIONED.items():
        if any(folder.glob(pattern)):
            raise InputError(
                f"The folder is a table of {form}, whose files also hold rows that were deleted. "
                "Export the table as plain Parquet."
            )
    try:
        files = sorted(_files(folder))
    except OSError as error:
        raise InputError(f"Cannot read {error.filename}: {error.strerror}.") from None
    names = [file.relative_to(folder).as_posix() for file in files]
    parts = [FolderPart(folder, name) for name in names if _PART.fullmatch(Path(name).name)]
    if not parts:
        raise InputError(
            "The folder holds no Parquet, Arrow or CSV file. Name a file, or a directory of parts."
        )
    if others := sorted(set(names) - {part.name for part in parts}):
        reading.note(
            f"Files that are no Parquet, Arrow or CSV were skipped, such as {others[0]!r} (such "
            f"files: {len(others):,})."
        )
    if (folder / "_temporary").is_dir() and not (folder / "_SUCCESS").exists():
        reading.note("The job that writes this folder has not finished, so rows may be missing.")
    return parts


def parts_at(path: Path, reading: Reading) -> list[FolderPart]:
    """A folder's parts, or a file as the only part."""
    if path.is_dir():
        return find_parts(path, reading)
    if not _PART.fullmatch(path.name):
        raise InputError("Give a folder of Parquet or CSV files, or one such file.")
    return [FolderPart(path.parent, path.name)]


def _files(folder: Path) -> Iterator[Path]:
    """The files at any depth, but for the empty ones and those like `_SUCCESS` and `.part.crc`."""
    with os.scandir(folder) as entries:
        for entry in entries:
            is_partition = entry.is_dir() and "=" in entry.name
            if entry.name.startswith(("_", ".")) and not is_partition:
                continue
            if entry.is_dir():
                yield from _files(Path(entry))
            elif entry.stat().st_size:
                yield Path(entry)
