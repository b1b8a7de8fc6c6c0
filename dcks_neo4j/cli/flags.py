"""Turns the options models into flags, so that no option is declared twice."""

import inspect
import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import wraps
from typing import Annotated, Any, Literal, get_args, get_origin

import typer
from pydantic.fields import FieldInfo
from typer.core import TyperCommand

from ..errors import InputError
from ..options import Options

# What help shows for a value, where the field's type says too little.
_PLACEHOLDERS = {
    "labels": "LABEL",
    "types": "TYPE",
    "label": "LABEL",
    "groups": "LABEL",
    "top": "N|all",
    "property": "PROPERTY",
    "key": "PROPERTY",
    "query": "CYPHER",
    "params": "NAME=VALUE",
    "k": "SIZE",
    "include": "NODE",
    "around": "NODE",
    "exclude": "NODE",
    "via": "TYPE",
    "since": "WHEN",
    "until": "WHEN",
    "window": "WIDTH",
    "time_format": "FORMAT",
    "time_limit": "SECONDS",
    "poll": "SECONDS",
    "lease": "SECONDS",
    "default_weight": "NUMBER",
    "min_weight": "NUMBER",
    "min_surprise": "NUMBER",
    "csv": "PATH",
    "html": "PATH",
    "env_file": "PATH",
    "uri": "URI",
    "spark": "MASTER",
    "source": "COLUMN",
    "target": "COLUMN",
    "delimiter": "CHARACTER",
    "decimal": "CHARACTER",
}
# The fields that help lists apart from the rest of their model.
_PANELS = dict.fromkeys(("time", "since", "until", "time_format"), "Time")


@dataclass(frozen=True)
class Flags:
    """Marks a command's parameter as a whole model, filled from one panel of flags."""

    panel: str
    without: tuple[str, ...] = ()
    # Ends the message that refuses a flag of `without`. With no reason, such a flag is unknown.
    reason: str = ""
    # Values for required fields that the command has no flag for.
    fixed: dict[str, Any] = field(default_factory=dict)


class Command(TyperCommand):
    """Lists its flags under headings, in plain text, since rich is slow to load."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = [each.metavar for each in self.params if each.param_type_name == "argument"]
        return [*map(str, arguments), "[OPTIONS]"]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        panels: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.params:
            usual = "Arguments" if parameter.param_type_name == "argument" else "Options"
            if record := parameter.get_help_record(ctx):
                name = parameter.metavar if usual == "Arguments" else record[0]
                panel = getattr(parameter, "rich_help_panel", None) or usual
                panels.setdefault(panel, []).append((name or record[0], record[1]))
        for panel, records in panels.items():
            with formatter.section(panel):
                formatter.write_dl(records)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if any(argument.partition("=")[0] == "--password" for argument in args):
            ctx.fail(
                "There is no --password, since other users can read a command line. "
                "Set NEO4J_PASSWORD, or use --env-file."
            )
        return super().parse_args(ctx, args)


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Decorate a command, so that each parameter marked with `Flags` becomes a set of flags.

    typer sees one flag for each field of the model, and the command receives the model.
    """
    signature = inspect.signature(command)
    groups: dict[str, tuple[type[Options], Flags]] = {}
    shown: list[inspect.Parameter] = []
    for parameter in signature.parameters.values():
        model, note = get_args(parameter.annotation)[:2]
        if isinstance(note, Flags):
            groups[parameter.name] = model, note
            shown += _parameters(parameter.name, model, note)
        else:
            shown.append(parameter.replace(kind=parameter.KEYWORD_ONLY))

    @wraps(command)
    def run(**given: Any) -> None:
        for group, (model, note) in groups.items():
            texts = {name: given.pop(f"{group}_{name}", None) for name in model.model_fields}
            values = {
                name: _value(model.model_fields[name], text)
                for name, text in texts.items()
                if text not in (None, [])
            }
            _refuse(model, values.keys() & note.without, note.reason)
            given[group] = model.parse(values | note.fixed, "flag")
        command(**given)

    run.__signature__ = signature.replace(parameters=shown)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in shown}
    return run


def refuse(options: Options, reason: str, *, allowed: tuple[str, ...] = ()) -> None:
    """Raise an error if the user gave any flag of `options` that is not `allowed`.

    `reason` ends the message. Silently ignoring the flag would mislead.
    """
    _refuse(type(options), options.model_fields_set - set(allowed), reason)


def _refuse(model: type[Options], names: set[str], reason: str) -> None:
    if flags := [flag for name, flag in model.names("flag").items() if name in names]:
        raise InputError(f"{', '.join(flags)} cannot be used {reason}")


def _parameters(group: str, model: type[Options], note: Flags) -> Iterator[inspect.Parameter]:
    for name, flag in model.names("flag").items():
        if (name in note.without and not note.reason) or name in note.fixed:
            continue
        info = model.model_fields[name]
        is_switch = bool in _types(info.annotation)
        option = typer.Option(
            flag,
            help=_help(name, info),
            metavar=None if is_switch else _placeholder(name, info),
            show_default=False,
            hidden=name in note.without,
            rich_help_panel=_PANELS.get(name, note.panel),
        )
        # typer passes values on as text and the model validates them, so that every front end
        # reports a mistake in the same words.
        kind: Any = bool if is_switch else list[str] if _repeats(name, info) else str
        yield inspect.Parameter(
            f"{group}_{name}",
            inspect.Parameter.KEYWORD_ONLY,
            default=None,
            annotation=Annotated[kind | None, option],
        )


def _help(name: str, info: FieldInfo) -> str:
    description, _, default = (info.description or "").partition(" Default: ")
    if type(info.default) in (int, str):
        default = f"{info.default:,}." if isinstance(info.default, int) else f"{info.default}."
    sentences = [description]
    if len(choices := _choices(info)) > 1:
        sentences.append(f"One of {', '.join(choices)}.")
    if _repeats(name, info):
        sentences.append("Repeatable.")
    if info.is_required():
        sentences.append("Required.")
    if default:
        sentences.append(f"Default: {default}")
    return " ".join(sentences)


def _placeholder(name: str, info: FieldInfo) -> str:
    return _PLACEHOLDERS.get(name, "N" if int in _types(info.annotation) else "NAME")


def _types(annotation: Any) -> list[Any]:
    """The annotation and everything nested in it."""
    return [annotation, *(inner for part in get_args(annotation) for inner in _types(part))]


def _choices(info: FieldInfo) -> tuple[str, ...]:
    literals = (kind for kind in _types(info.annotation) if get_origin(kind) is Literal)
    return get_args(next(literals, None))


def _repeats(name: str, info: FieldInfo) -> bool:
    # --key may be repeated although its field is one string: the model joins the values.
    return name == "key" or get_origin(info.annotation) in (tuple, dict)


def _value(info: FieldInfo, text: Any) -> Any:
    if get_origin(info.annotation) is dict:
        return dict(map(_name_and_value, text))
    if int in _types(info.annotation) and re.fullmatch(r"[-+]?[0-9]{1,30}(_[0-9]{3}){0,9}", text):
        return int(text)
    return text


def _name_and_value(text: str) -> tuple[str, Any]:
    """Parse NAME=VALUE. The value is read as JSON if it is valid JSON, and otherwise as text."""
    name, equals, value = text.partition("=")
    if not name or not equals:
        raise InputError(f"--param takes NAME=VALUE, such as since=2024, not {text!r}.")
    with suppress(ValueError):
        return name, json.loads(value, parse_constant=str, parse_int=_int_if_it_fits)
    return name, value


def _int_if_it_fits(digits: str) -> int | str:
    """Keep a number as text if it exceeds Neo4j's 64 bits, as a long account number may."""
    return int(digits) if -(2**63) <= int(digits) < 2**63 else digits
