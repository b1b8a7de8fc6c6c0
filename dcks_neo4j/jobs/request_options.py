"""Tells which properties of a request set an option, and which are the user's own.

The rule is that of database/write/property_names.py: a name that the first release did not have is
the user's, unless it starts with "dcks". So `dcksSince` always sets an option. A plain `since` does
only if the job has times and the value is one, and is otherwise left alone.
"""

from collections.abc import Mapping
from typing import Any

from pydantic import TypeAdapter, ValidationError
from pydantic.alias_generators import to_camel

from ..database.write.property_names import Test, of_type, prefixed
from ..errors import InputError
from ..options.times import Length, Limit
from .file import KEYS, OTHER_SPELLINGS, Job


def _reads_as(kind: Any) -> Test:
    def test(value: Any) -> bool:
        try:
            TypeAdapter(kind).validate_python(value)
        except ValidationError:
            return False
        return True

    return test


# The options that a plain name may set, each with a test of the value. Neither table ever grows,
# since a new plain name would change the meaning of requests that people already make.
_BY_PLAIN_NAME: dict[str, Test] = {
    **dict.fromkeys(("k", "top", "around"), lambda value: True),
    **dict.fromkeys(("overlap", "discount_hubs"), _reads_as(bool)),
    **dict.fromkeys(("min_surprise", "min_weight"), _reads_as(float)),
    "write_groups": of_type(str),
}
_BY_PLAIN_NAME_WITH_TIME: dict[str, Test] = {
    **dict.fromkeys(("since", "until"), _reads_as(Limit)),
    "bursts": _reads_as(bool),
    "window": _reads_as(Length),
}
# Anyone who can create a node can make a request, so it may change only these. Add new ones here.
OPTIONS = (*_BY_PLAIN_NAME, *_BY_PLAIN_NAME_WITH_TIME, "time", "time_format")

# The first release refused these, so they are nobody's own. Ignoring `dryRun` would do harm.
_REFUSED_FROM_THE_START = frozenset(
    """
    aggregate aggregation concurrency cron csv default-weight defaultWeight default_weight dry-run
    dryRun dry_run html include key keyProperty label labels max-relationships maxRelationships
    max_k max_relationships method nodeLabels param parameters params profile query randomSeed
    relationshipTypes relationshipWeightProperty schedule seed threads time-limit timeLimit
    time_limit timezone type types weight write-label write-property writeLabel writeProperty
    write_label write_property
    """.split()  # noqa: SIM905
)

_SPELLINGS = {key: key for key in KEYS} | OTHER_SPELLINGS
_PREFIXED_NAMES = {option: prefixed(to_camel(option)) for option in KEYS}
_OPTION_OF_PREFIXED = {prefixed(name): option for name, option in _SPELLINGS.items()} | {
    name: option for option, name in _PREFIXED_NAMES.items()
}


def asked_options(request: Mapping[str, Any], job: Job) -> tuple[dict[str, Any], list[str]]:
    """Return the options that the request sets, and a note on each name that only looks like one.

    Raises:
        InputError: The request sets an option that only the job file may set.
    """
    stated = {name: _OPTION_OF_PREFIXED[name] for name in request if name in _OPTION_OF_PREFIXED}
    refused = [name for name, option in stated.items() if option not in OPTIONS]
    if refused := sorted([*refused, *_REFUSED_FROM_THE_START.intersection(request)]):
        raise InputError(
            f"Besides {', '.join(OPTIONS[1:])}, a request can set only job and k, not "
            f"{', '.join(refused)}. Everything else comes from the job file."
        )
    asked = {option: request[name] for name, option in stated.items()}
    has_time = job.projection.time or "time" in asked
    tests = _BY_PLAIN_NAME | (_BY_PLAIN_NAME_WITH_TIME if has_time else {})
    notes = []
    for name in sorted(_SPELLINGS.keys() & request.keys()):
        option = _SPELLINGS[name]
        if option in stated.values():
            continue
        if name in (option, to_camel(option)) and option in tests and tests[option](request[name]):
            asked[option] = request[name]
        else:
            notes.append(_taken_for_own(name, option))
    return asked, notes


def _taken_for_own(name: str, option: str) -> str:
    cure = (
        f"To set that option, call it {_PREFIXED_NAMES[option]}."
        if option in OPTIONS
        else "Only the job file can set that option."
    )
    return f"The request's {name!r} was taken for a property of your own, and had no effect. {cure}"
