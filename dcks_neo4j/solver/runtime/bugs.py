"""Faults that the solver notices in itself and can work around. Any of them fails a test."""

import logging

log = logging.getLogger(__name__)


def report_false_bound(bound: float, weight: float) -> None:
    """Log a bound under an answer. The caller must use a trivial bound, and claim no proof."""
    log.error(
        "A bound of %s came out under an answer of %s. The answer is valid, but it is reported "
        "with a loose bound and no proof. This is a bug in dcks-neo4j. Please report it.",
        bound,
        weight,
    )
