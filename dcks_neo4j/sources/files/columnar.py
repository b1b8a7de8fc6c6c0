"""Reading Parquet and Arrow (Feather) files, a batch of rows at a time."""

from collections.abc import Callable, Iterator
from typing import IO

import pyarrow as pa

from ...errors import InputError
from ...model.graph import Graph
from ..tables.building import build
from ..tables.plan import make_plan
from ..tables.reading import EdgeTable, Reading
from ..tables.typed import sample_column, typed_cells

SIGNATURES = {b"PAR1\x15": "Parquet", b"PAR1\x00": "Parquet", b"ARROW1\x00\x00": "Arrow"}

_BATCH_ROWS = 1 << 19
_SAMPLED_ROWS = 1 << 16

# Takes column names (None for all) and a batch size, and yields batches of rows. A batch may have
# more columns than were named, and the size is only a hint.
Batches = Callable[[list[str] | None, int], Iterator[pa.RecordBatch]]


def read(file: IO[bytes], form: str, reading: Reading) -> Graph:
    try:
        return _read(_parquet(file, reading) if form == "Parquet" else _arrow(file), reading)
    except (pa.ArrowException, OSError) as error:
        raise InputError(f"The {form} file is damaged or cut short ({error}).") from None


def _read(batches: Batches, reading: Reading) -> Graph:
    first = next((batch for batch in batches(None, _SAMPLED_ROWS) if len(batch)), None)
    if first is None:
        raise InputError("The file has no edges.")
    names, top = first.schema.names, pa.table(first[:_SAMPLED_ROWS])
    if len(names) < 2 or len(set(names)) < len(names):
        raise InputError("An edge needs two columns, and each column a name of its own.")
    sample = [sample_column(at, name, top[name]) for at, name in enumerate(names)]
    plan = make_plan(sample, reading, "The file")
    wanted = [names[field.position] for field in plan.fields]
    cells = (
        typed_cells([pa.chunked_array([batch[name]]) for name in wanted], plan)
        for batch in batches(list(dict.fromkeys(wanted)), _BATCH_ROWS)
    )
    return build(EdgeTable(cells, lambda row: f"Row {row + 1:,}"), plan, reading)


def _parquet(file: IO[bytes], reading: Reading) -> Batches:
    import pyarrow.parquet

    parquet = pyarrow.parquet.ParquetFile(file)
    reading.check_rows(parquet.metadata.num_rows)
    return lambda names, size: parquet.iter_batches(size, columns=names)


def _arrow(file: IO[bytes]) -> Batches:
    reader = pa.ipc.open_file(file)
    return lambda names, size: map(reader.get_batch, range(reader.num_record_batches))
