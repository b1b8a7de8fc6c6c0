"""Each front end's own names for the options that a message mentions.

Messages are written with flags, as in "pass --default-weight" or "--max-shared 40 would fit". A
value after a flag is a number, one of the option's choices, or text in quotes.
"""

import logging
import re
import shlex
from collections.abc import Callable, Iterable
from functools import cache, wraps
from typing import Any, Literal, ParamSpec, TypeVar, get_args

from ..errors import DcksError
from .file import FileOptions
from .projection import Projection
from .search import Search
from .write import Write

log = logging.getLogger(__name__)

FrontEnd = Literal["python", "job", "procedure"]
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_QUOTED = r"""(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")"""
_NUMBER = r"-?\d+(?:,\d{3})*(?:\.\d+)?(?!\w|\.\.)"
# `_PROJECTION` matches the flags of a suggested projection, such as `--label A --type T`.
_SHELL_WORD = r"""(?:(?:'[^']*'|"[^"]*")+|[\w@%+=:/-]+(?:[.,][\w@%+=:/-]+)*)"""
_PROJECTION = rf"(?:--label {_SHELL_WORD} )+--(?:type|via) {_SHELL_WORD}"
_PROJECTION += rf"(?: --(?:type|via) {_SHELL_WORD})*"
# Matches a projection, or one flag with its value. It also matches other text in quotes, which is
# the user's own data, so that a flag inside the quotes is left alone.
_MENTION = re.compile(
    rf"(?<!\w){_QUOTED}|(?P<projection>{_PROJECTION})|(?<![\w-])(?P<flag>--[a-z][a-z-]*|-k\b)"
    rf"(?: (?P<value>{_QUOTED}|{_NUMBER}|\w+))?"
)
_ASSIGNMENTS = {"python": "{}={}", "job": "{} = {}", "procedure": "{}: {}"}


def reworded(message: str, front_end: FrontEnd) -> str:
    """The message with each flag replaced by what the option is called in that front end."""
    assigned = _ASSIGNMENTS[front_end].format

    def respell(mention: re.Match[str]) -> str:
        if mention["projection"]:
            lists = _as_lists(mention["projection"]).items()
            return ", ".join(assigned(_options(front_end)[flag][0], each) for flag, each in lists)
        flag, value = mention["flag"] or "", mention["value"] or ""
        option = _options(front_end).get(flag.replace("--no-", "--"))
        if option is None:
            return mention[0]
        name, choices = option
        if bool in choices:
            state = str(not flag.startswith("--no-"))
            name = assigned(name, state if front_end == "python" else state.lower())
        elif re.fullmatch(_NUMBER, value):
            return assigned(name, value.replace(",", ""))
        elif value in choices or value.startswith(("'", '"')):
            return assigned(name, repr(value) if value in choices else value)
        elif front_end == "python" and name.isalpha() and name != "k":
            # Write "weight=", since a bare "weight" would read as a word of the sentence.
            name += "="
        return f"{name} {value}" if value else name

    return _MENTION.sub(respell, message)


def in_python_names(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Decorate a public function, so that its errors name Python keywords instead of flags."""

    @wraps(function)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        try:
            return function(*arguments, **keywords)
        except DcksError as error:
            error.args = (reworded(str(error), "python"),)
            raise

    return call


def log_notes(notes: Iterable[str]) -> None:
    """Log the notes as warnings, since a Python caller gets no report that would show them."""
    for note in notes:
        log.warning("%s", reworded(note, "python"))


def _as_lists(flags: str) -> dict[str, list[str]]:
    words, lists = shlex.split(flags), dict[str, list[str]]()
    for flag, value in zip(words[::2], words[1::2], strict=True):
        lists.setdefault(flag, []).append(value)
    return lists


@cache
def _options(front_end: FrontEnd) -> dict[str, tuple[str, list[Any]]]:
    """Map each flag to the option's name in this front end, and its allowed types and choices."""
    options = {}
    for model in (Projection, Search, Write, FileOptions):
        keys = model.names("key")
        for field, flags in model.names("flag").items():
            name = keys[field] if front_end == "procedure" else field
            if front_end == "job" and model is Write and flags.startswith("--write-"):
                name = f"write_{field}"
            if name:
                choices = _nested(model.model_fields[field].annotation)
                options[flags.partition("/")[0]] = name, choices
    return options


def _nested(annotation: Any) -> list[Any]:
    return [annotation, *(inner for part in get_args(annotation) for inner in _nested(part))]
