"""The options of reading a file."""

import codecs
from collections.abc import Iterator
from typing import Annotated

from pydantic import Field, field_validator

from .base import Name, Namer, Options, Spelled

# The options of a `Projection` that apply to a file too.
ALSO_FOR_FILES = (
    *("weight", "aggregate", "default_weight", "key", "via"),
    *("max_shared", "exclude", "max_degree", "min_weight", "max_relationships"),
    *("time", "since", "until", "time_format"),
)
# As a delimiter, this stands for any run of spaces and tabs.
WHITESPACE = " "

_DELIMITER_WORDS = {"tab": "\t", "\\t": "\t", "space": WHITESPACE}


class FileOptions(Options):
    """How to read a file. Whatever is None is worked out from the file itself."""

    source: Annotated[Name | None, Spelled("--source")] = Field(
        default=None, description="The column of one end: its name, or its position from 1."
    )
    target: Annotated[Name | None, Spelled("--target")] = Field(
        default=None, description="The column of the other end."
    )
    bipartite: Annotated[bool, Spelled("--bipartite")] = Field(
        default=False,
        description="The two columns number their nodes separately: user 1 is not item 1.",
    )
    fold_case: Annotated[bool, Spelled("--fold-case")] = Field(
        default=False, description="Names that differ only in letter case are one node."
    )
    sheet: Annotated[Name | None, Spelled("--sheet")] = Field(
        default=None, description="The sheet of a workbook: its name, or its position from 1."
    )
    header: Annotated[bool | None, Spelled("--header/--no-header")] = Field(
        default=None, description="Whether the first row names the columns."
    )
    delimiter: Annotated[Name | None, Spelled("--delimiter")] = Field(
        default=None, description="What separates the columns: one character, tab or space."
    )
    encoding: Annotated[Name | None, Spelled("--encoding")] = Field(
        default=None, description="The text's encoding, such as cp1252."
    )
    decimal: Annotated[Name | None, Spelled("--decimal")] = Field(
        default=None, description="The decimal mark of the weights: a point or a comma."
    )
    comments: Annotated[bool | None, Spelled("--comments/--no-comments")] = Field(
        default=None, description="Whether lines that start with # or % are comments."
    )

    @field_validator("delimiter")
    @classmethod
    def _as_character(cls, delimiter: str | None) -> str | None:
        return delimiter and _DELIMITER_WORDS.get(delimiter, delimiter)

    @field_validator("encoding")
    @classmethod
    def _as_python_names_it(cls, encoding: str | None) -> str | None:
        return codecs.lookup(encoding).name if encoding and _is_encoding(encoding) else encoding

    def _conflicts(self, name: Namer) -> Iterator[str]:
        if self.decimal not in (None, ".", ","):
            yield f"{name('decimal')} must be '.' or ',', not {self.decimal!r}."
        if self.delimiter and (len(self.delimiter.encode()) != 1 or self.delimiter in '"\r\n\0'):
            yield (
                f"{name('delimiter')} must be one ASCII character other than a quote, or 'tab' or "
                f"'space', not {self.delimiter!r}."
            )
        if self.encoding and not _is_encoding(self.encoding):
            yield f"Unknown encoding {self.encoding!r}. Try utf-8, utf-16 or cp1252."


def _is_encoding(name: str) -> bool:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        return False
    return True
