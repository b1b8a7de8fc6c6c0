"""Reading Parquet and Arrow (Feather) files, alone or as a folder's parts, a batch at a time."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from itertools import accumulate
from typing import NamedTuple

import pyarrow as pa

from ...errors import InputError
from ...model.graph import Graph
from ..arrow import from_texts
from ..binary_ids import is_opaque, spelled_out
from ..tables.building import build
from ..tables.plan import Plan, make_plan
from ..tables.reading import EdgeTable, Reading, Split
from ..tables.typed import sample_column, typed_cells
from .folders import FolderPart
from .storage import Storage

_ARROW_STREAM = b"\xff\xff\xff\xff"
_SIGNATURES = {"Parquet": (b"PAR1\x15", b"PAR1\x00"), "Arrow": (b"ARROW1\x00\x00", _ARROW_STREAM)}
_BATCH_ROWS = 1 << 19
_SAMPLED_ROWS = 1 << 16
_SAMPLED_PARTS = 32


class _Opened(NamedTuple):
    names: list[str]
    count_rows: Callable[[], int]
    # Takes a batch size, which is only a hint, and the columns that a batch must have.
    batches: Callable[[int, list[str]], Iterator[pa.RecordBatch]]


class _Columns(NamedTuple):
    plan: Plan
    # The column of each of the plan's fields, and the columns of binary ids.
    wanted: list[str]
    opaque: set[str]


class _File:
    """A file, or one part of a folder. It is open only while it is read, since parts are many."""

    def __init__(
        self, opener: Callable[[], AbstractContextManager[Storage]], part: FolderPart | None = None
    ) -> None:
        self._opener, self.part = opener, part
        self._partition = part.partition if part else {}
        with self._opened() as file:
            self._stored, self.row_count = file.names, file.count_rows()
        self.names = [*self._stored, *(key for key in self._partition if key not in self._stored)]

    def tables(self, names: list[str], size: int) -> Iterator[pa.Table]:
        stored = [name for name in names if name in self._stored]
        with self._opened() as file:
            if missing := [name for name in names if name not in self.names]:
                raise InputError(
                    f"This part has no column {missing[0]!r}, as others do. If the folder holds "
                    "several tables, name the file of edges."
                )
            for batch in file.batches(size, stored or self._stored[:1]):
                yield pa.table({name: self._column(batch, name) for name in names})

    def _column(self, batch: pa.RecordBatch, name: str) -> pa.Array:
        if name in self._stored:
            return batch[name]
        return pa.repeat(from_texts([self._partition[name]])[0], len(batch))

    @contextmanager
    def _opened(self) -> Iterator[_Opened]:
        with self._opener() as storage:
            form = recognise(storage)
            if form is None:
                raise InputError("The file is not Parquet or Arrow, as the folder's others are.")
            if storage.is_compressed:
                raise InputError(f"The file is a compressed {form} file. Unpack it first.")
            try:
                yield _parquet(storage) if form == "Parquet" else _arrow(storage)
            except (pa.ArrowException, OSError) as error:
                raise InputError(f"The {form} file is damaged or cut short ({error}).") from None


def recognise(storage: Storage) -> str | None:
    return next((form for form, s in _SIGNATURES.items() if storage.start.startswith(s)), None)


def read(storage: Storage, reading: Reading) -> Graph:
    return _read([_File(lambda: nullcontext(storage))], reading)


def read_parts(parts: list[FolderPart], reading: Reading) -> Graph:
    return _read(_files_of(parts, reading), reading)


def split_parts(parts: list[FolderPart], reading: Reading) -> tuple[Plan, list[Split]]:
    files = _with_rows(_files_of(parts, reading))
    columns = _choose_columns(files, reading)
    return columns.plan, [partial(_open_split, columns, file) for file in files]


def _files_of(parts: list[FolderPart], reading: Reading) -> list[_File]:
    return [_File(partial(part.opened, reading), part) for part in parts]


def _with_rows(files: list[_File]) -> list[_File]:
    if not any(file.row_count for file in files):
        raise InputError("The file has no edges.")
    return [file for file in files if file.row_count]


def _read(files: list[_File], reading: Reading) -> Graph:
    files = _with_rows(files)
    reading.check_rows(sum(file.row_count for file in files))
    columns = _choose_columns(files, reading)
    return build(_table(columns, files), columns.plan, reading)


def _open_split(columns: _Columns, file: _File, _: Reading) -> AbstractContextManager[EdgeTable]:
    return nullcontext(_table(columns, [file]))


def _choose_columns(files: list[_File], reading: Reading) -> _Columns:
    names = max((file.names for file in files), key=len)
    if len(names) < 2 or len(set(names)) < len(names):
        raise InputError("An edge needs two columns, and each column a name of its own.")
    top = _sample([file for file in files if set(names) <= set(file.names)], names)
    # The sample decides, so that an id is spelled the same in every batch.
    opaque = {name for name in names if is_opaque(top[name])}
    sample = [sample_column(at, name, _cells(top, name, opaque)) for at, name in enumerate(names)]
    plan = make_plan(sample, reading, "The folder" if files[0].part else "The file")
    return _Columns(plan, [names[field.position] for field in plan.fields], opaque)


def _cells(table: pa.Table, name: str, opaque: set[str]) -> pa.ChunkedArray:
    return spelled_out(table[name]) if name in opaque else table[name]


def _table(columns: _Columns, files: list[_File]) -> EdgeTable:
    (plan, wanted, opaque), firsts = columns, [0, *accumulate(file.row_count for file in files)]

    def locate(row: int) -> str:
        at = bisect_right(firsts, row) - 1
        part = files[at].part
        return f"Row {row - firsts[at] + 1:,}" + (f" of {part.name}" if part else "")

    cells = (
        typed_cells([_cells(table, name, opaque) for name in wanted], plan)
        for file in files
        for table in file.tables(list(dict.fromkeys(wanted)), _BATCH_ROWS)
    )
    return EdgeTable(cells, locate)


def _sample(files: list[_File], names: list[str]) -> pa.Table:
    """The first rows of several parts, since the rows of one part are often all alike."""
    some = files[:: len(files) // _SAMPLED_PARTS + 1]
    size = _SAMPLED_ROWS // len(some)
    tops = [next(filter(len, file.tables(names, size)))[:size] for file in some]
    try:
        return pa.concat_tables(tops, promote_options="permissive")
    except pa.ArrowException:
        return tops[0]


def _parquet(storage: Storage) -> _Opened:
    import pyarrow.parquet

    file = pyarrow.parquet.ParquetFile(storage.file)
    return _Opened(
        file.schema_arrow.names,
        lambda: file.metadata.num_rows,
        lambda size, names: file.iter_batches(size, columns=names),
    )


def _arrow(storage: Storage) -> _Opened:
    def batches(*_: object) -> Iterator[pa.RecordBatch]:
        storage.file.seek(0)
        if storage.start.startswith(_ARROW_STREAM):
            return iter(pa.ipc.open_stream(storage.file))
        file = pa.ipc.open_file(storage.file)
        return map(file.get_batch, range(file.num_record_batches))

    first = next(batches(), None)
    names = [] if first is None else first.schema.names
    return _Opened(names, lambda: sum(map(len, batches())), batches)
