"""The base class of the option models, which turns validation errors into plain sentences."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from ..errors import InputError, suggestion

Spelling = Literal["flag", "key"]
# Takes a field's name, and returns what the user calls that option, for use in messages.
Namer = Callable[[str], str]


@dataclass(frozen=True)
class Spelled:
    """An option's names outside Python: its flag, and its key in a procedure's configuration."""

    flag: str
    key: str = ""


def _as_tuple(value: Any) -> Any:
    return (value,) if isinstance(value, str | Integral) else value


def _as_int(value: Any) -> Any:
    """Convert a numpy integer to `int`.

    Values such as True, 2.5 or "3" are left to fail validation.
    """
    return int(value) if isinstance(value, Integral) and not isinstance(value, bool) else value


Name = Annotated[str, Field(min_length=1)]
Names = Annotated[tuple[Name, ...], BeforeValidator(_as_tuple)]
NodeNames = Annotated[tuple[Any, ...], BeforeValidator(_as_tuple)]
Integer = Annotated[int, Field(strict=True), BeforeValidator(_as_int)]
Count = Annotated[int, Field(strict=True, gt=0), BeforeValidator(_as_int)]

# Replacements for pydantic's messages that use Python's terms, such as "tuple". The user may be
# writing Cypher or TOML.
_COMPLAINTS = {
    "tuple_type": "should be a list",
    "dict_type": "should be a map of names to values",
    "bool_parsing": "should be true or false",
    "bool_type": "should be true or false",
    "float_parsing": "should be a number",
    "path_type": "should be a path",
}


class Options(BaseModel):
    """A frozen group of options that reports mistakes as `InputError`."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    def __init__(self, **values: Any) -> None:
        self._fill(values, str)

    @classmethod
    def names(cls, spelling: Spelling) -> dict[str, str]:
        """Map each field's name to its flag, or to its key in a procedure's configuration."""
        return {
            name: getattr(note, spelling)
            for name, field in cls.model_fields.items()
            for note in field.metadata
            if isinstance(note, Spelled)
        }

    @classmethod
    def parse(cls, values: Mapping[str, Any], spelling: Spelling | Mapping[str, str]) -> Self:
        """Build the options from `values`, which are keyed by field name.

        Error messages call each field what the user typed. `spelling` is "flag", "key", or a map
        from field names to the user's names.
        """
        names = cls.names(spelling) if isinstance(spelling, str) else spelling
        options = cls.__new__(cls)
        options._fill(values, lambda name: names.get(name, name))
        return options

    def _fill(self, values: Mapping[str, Any], name: Namer) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            problems = [self._explain(problem, name) for problem in error.errors()]
        else:
            problems = list(self._conflicts(name))
        if problems:
            raise InputError(" ".join(dict.fromkeys(problems)))

    def _conflicts(self, name: Namer) -> Iterator[str]:
        """Yield an error sentence for each combination of options that cannot go together."""
        yield from ()

    @classmethod
    def _explain(cls, problem: Any, name: Namer) -> str:
        field, given = str(problem["loc"][0]), problem["input"]
        if problem["type"] == "extra_forbidden":
            return f"Unknown option {field!r}.{suggestion(field, cls.model_fields)}"
        if problem["type"] == "missing":
            return f"{name(field)} is required."
        if field == "k":
            return f"k must be a positive integer or a range such as 10..60, not {given!r}."
        if problem["type"] == "value_error":
            # The field's own validator raised this, and its message is already a whole sentence.
            return str(problem["ctx"]["error"])
        if problem["type"] == "string_too_short":
            return f"{name(field)} must not be empty."
        complaint = _COMPLAINTS.get(problem["type"], problem["msg"].removeprefix("Input "))
        return f"{name(field)} {complaint}, not {given!r}."
