"""The log of `dcks run` and `dcks worker`: one JSON object a line."""

import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from ..options.spelling import reworded

log = logging.getLogger(__name__)

_subject: ContextVar[dict[str, Any] | None] = ContextVar("subject", default=None)


def emit(event: str, level: int = logging.INFO, /, **fields: Any) -> None:
    log.log(level, event, extra={"fields": {"event": event, **fields}})


@contextmanager
def about(**fields: Any) -> Iterator[None]:
    """Add these fields to every line that this thread logs inside the `with` block."""
    token = _subject.set((_subject.get() or {}) | fields)
    try:
        yield
    finally:
        _subject.reset(token)


def is_worth_a_line(record: logging.LogRecord) -> bool:
    """Whether to log this record. Events and warnings are logged, and progress messages are not."""
    return hasattr(record, "fields") or record.levelno >= logging.WARNING


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        fields = getattr(record, "fields", None) or {
            "event": "warning",
            "message": reworded(record.getMessage(), "job"),
        }
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "event": fields["event"],
        }
        return json.dumps(line | (_subject.get() or {}) | fields, default=str)
