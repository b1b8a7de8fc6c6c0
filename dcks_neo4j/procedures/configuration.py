"""A procedure's configuration map, read into the options that every front end shares."""

import re
from collections.abc import Collection, Mapping
from datetime import timedelta
from typing import Any, TypeVar

from pydantic import TypeAdapter

from ..errors import InputError, suggestion
from ..options import Options, Projection, Search, Write
from ..options.sizes import NOT_FOR_A_PROFILE
from . import gds

Model = TypeVar("Model", bound=Options)

_MODELS = (Projection, Search, Write)
_KEYS = {field: key for model in _MODELS for field, key in model.names("key").items()}
_KEY_OF_FLAG = {
    flag.partition("/")[0]: _KEYS[field]
    for model in _MODELS
    for field, flag in model.names("flag").items()
}
_TAKING_NODES = {_KEYS[field] for field in ("include", "around", "exclude")}
_TAKING_TIMES = {_KEYS[field] for field in ("since", "until", "window")}
# A duration without months or years, which have no one length.
_DURATION = re.compile(r"P(\d+D)?(T(\d+H)?(\d+M)?([\d.]+S)?)?")
_SEARCH_KEYS = (*Projection.names("key").values(), *Search.names("key").values())

ACCEPTED_KEYS = {
    "stream": _SEARCH_KEYS,
    "stats": _SEARCH_KEYS,
    "profile": tuple(key for key in _SEARCH_KEYS if key not in map(_KEYS.get, NOT_FOR_A_PROFILE)),
    "write": (*_SEARCH_KEYS, *Write.names("key").values()),
    "clear": (_KEYS["label"],),
}


class Configuration:
    """A key set to null counts as absent, so that a query can pass an optional parameter on."""

    def __init__(self, procedure: str, given: Mapping[str, Any] | None) -> None:
        given = gds.without_orientation(given or {})
        unknown = sorted(set(given) - set(ACCEPTED_KEYS[procedure]))
        if unknown:
            raise InputError(" ".join(_refusal(procedure, key) for key in unknown))
        self.values = {key: value for key, value in given.items() if value is not None}
        for key in _TAKING_NODES & self.values.keys():
            self.values[key] = _identities(self.values[key])
        for key in _TAKING_TIMES & self.values.keys():
            self.values[key] = _time(self.values[key])

    def options(self, model: type[Model], **overrides: Any) -> Model:
        keys = model.names("key")
        values = {field: self.values[key] for field, key in keys.items() if key in self.values}
        return model.parse(values | overrides, "key")


def _refusal(procedure: str, key: str) -> str:
    accepted = ACCEPTED_KEYS[procedure]
    elsewhere = [f"dcks.{name}" for name, keys in ACCEPTED_KEYS.items() if key in keys]
    if elsewhere:
        return f"dcks.{procedure} does not take {key!r}, which is for {', '.join(elsewhere)}."
    if advice := gds.instead_of(key):
        return advice
    hint = _nearest(key, accepted) or f" The keys are {', '.join(accepted)}."
    return f"Unknown configuration key {key!r}.{hint}"


def _nearest(key: str, accepted: Collection[str]) -> str:
    # Someone who knows the command line writes `seed` for randomSeed, which is no near match.
    meant = _KEY_OF_FLAG.get(f"--{key}") or _KEYS.get(key)
    return f" Did you mean {meant!r}?" if meant in accepted else suggestion(key, accepted)


def _time(value: Any) -> Any:
    """Read a Cypher date, time or duration, of which every jar sends the ISO text."""
    if not isinstance(value, dict) or "text" not in value:
        return value
    if _DURATION.fullmatch(text := value["text"]):
        return TypeAdapter(timedelta).validate_python(text)
    # The name of a zone follows its offset, in brackets.
    return text.partition("[")[0]


def _identities(nodes: Any) -> list[Any]:
    """Replace each Cypher node by its element id, and keep names and keys as they are."""
    return [
        node.get("$node", node) if isinstance(node, dict) else node
        for node in (nodes if isinstance(nodes, list) else [nodes])
    ]
