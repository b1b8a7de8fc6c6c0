"""What each procedure does, from its configuration map to its rows."""

import logging
from collections.abc import Callable, Mapping
from typing import Any

from .. import pipeline
from ..database.runner import StatementError
from ..database.write import writing
from ..errors import DcksError, InputError
from ..model.findings import Findings
from ..options import Projection, Search, Write
from ..options.sizes import parse_sizes
from ..options.spelling import reworded
from . import rows
from .configuration import Configuration
from .relay import Relay
from .rows import Row

log = logging.getLogger(__name__)


def outcome(procedure: str, given: Mapping[str, Any] | None, relay: Relay) -> dict[str, Any]:
    """The call's rows, or the error for its caller."""
    try:
        try:
            return {"rows": _PROCEDURES[procedure](Configuration(procedure, given), relay)}
        finally:
            relay.settle()
    except DcksError as error:
        return {"error": reworded(str(error), "procedure")}
    except StatementError as error:
        return {"error": f"Neo4j refused a statement ({error.code}): {error}"}
    except MemoryError:
        return {"error": "The Python process of dcks ran out of memory. Project a smaller graph."}
    except Exception as error:
        log.exception("dcks.%s failed", procedure)
        return {"error": f"dcks.{procedure} met a bug: {error!r}. Neo4j's log has the details."}


def _stream(configuration: Configuration, relay: Relay) -> list[Row]:
    return rows.member_rows(_find(configuration, relay))


def _stats(configuration: Configuration, relay: Relay) -> list[Row]:
    return rows.group_rows(_find(configuration, relay))


def _profile(configuration: Configuration, relay: Relay) -> list[Row]:
    if "k" not in configuration.values:
        raise InputError("k is required: give the sizes as '10..200' or as a list.")
    sizes = parse_sizes(configuration.values["k"])
    projection, search = (
        configuration.options(Projection),
        configuration.options(Search, k=sizes[0]),
    )
    return rows.size_rows(pipeline.profile(relay, projection, sizes, search))


def _write(configuration: Configuration, relay: Relay) -> list[Row]:
    return rows.written_rows(_find(configuration, relay, configuration.options(Write)))


def _clear(configuration: Configuration, relay: Relay) -> list[Row]:
    return [{"nodeLabelsRemoved": writing.clear(relay, configuration.options(Write).label)}]


def _find(configuration: Configuration, relay: Relay, write: Write | None = None) -> Findings:
    projection, search = configuration.options(Projection), configuration.options(Search)
    return pipeline.find(relay, projection, search, write)


_PROCEDURES: dict[str, Callable[[Configuration, Relay], list[Row]]] = {
    "stream": _stream,
    "stats": _stats,
    "profile": _profile,
    "write": _write,
    "clear": _clear,
}
