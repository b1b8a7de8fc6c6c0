"""How much text a file may hold. Each limit is a multiple of the limit on rows."""

from ..tables.reading import Reading

# Real edge lists compress to a third or a tenth of their size. An archive that expands far more
# than that is mostly one row repeated.
_MOST_EXPANSION = 100
_FREE_EXPANSION_PER_ROW = 5
_BYTES_PER_ROW = 200
# GraphML and its like are parsed whole, in several times the memory of their text.
_DOCUMENT_BYTES_PER_ROW = 10
# Room for headers and comments, whatever the limit.
_SPARE_LINES, _SPARE_BYTES = 10_000, 1 << 24


def excess(reading: Reading, *, stored: int, size: int, lines: int) -> str | None:
    """Describe the limit that the text exceeds, or return None if it is within all of them.

    `size` is the text's length in bytes, and `stored` is how many bytes of the file it came from.
    """
    if lines > reading.limit + _SPARE_LINES:
        return f"There are more than {reading.limit:,} rows"
    if size > (most := _bytes(reading, _BYTES_PER_ROW)):
        return f"There is more than {_in_words(most)} of text"
    if size > max(most := _bytes(reading, _FREE_EXPANSION_PER_ROW), _MOST_EXPANSION * stored):
        return (
            f"The archive expands to over {_MOST_EXPANSION} times its size, and to more than "
            f"{_in_words(most)}"
        )
    return None


def check_text(reading: Reading, *, stored: int, size: int, lines: int) -> None:
    if finding := excess(reading, stored=stored, size=size, lines=lines):
        raise reading.too_large(finding)


def check_document(reading: Reading, size: int, form: str) -> None:
    if size > (most := _bytes(reading, _DOCUMENT_BYTES_PER_ROW)):
        raise reading.too_large(f"There is more than {_in_words(most)} of {form}")


def _bytes(reading: Reading, per_row: int) -> int:
    return max(per_row * reading.limit, _SPARE_BYTES)


def _in_words(size: int) -> str:
    return f"{size / 1e9:,.3g} GB" if size >= 1e9 else f"{size / 1e6:.0f} MB"
