"""How an error gets from an executor to the user.

Spark runs a task that raises several times, and then reports it as pages of Java. So a task returns
one of our own errors as a value, and the driver raises it.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from ..errors import DcksError
from ..model.version import VERSION

_CURES = {
    "No module named|PYTHON_VERSION_MISMATCH|Cannot run program": (
        "Install dcks-neo4j[spark] on every executor, and name that Python in PYSPARK_PYTHON."
    ),
    "maxResultSize": "Raise spark.driver.maxResultSize, and spark.driver.memory with it.",
    "MemoryError|exited unexpectedly|ExecutorLostFailure": (
        "If memory ran out, raise spark.driver.memory or spark.executor.memoryOverhead, or run "
        "fewer tasks at once."
    ),
}


def returning_errors(version: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """Call the function, unless an argument is an error already. `version` is the driver's."""
    if version != VERSION:
        return DcksError(
            f"An executor has dcks-neo4j {VERSION}, and the driver {version}. Install one version."
        )
    try:
        errors = (argument for argument in arguments if isinstance(argument, DcksError))
        return next(errors, None) or function(*arguments)
    except DcksError as error:
        return error


def yielding_errors(function: Callable[[Any], Iterable[Any]], items: Any) -> Iterator[Any]:
    try:
        yield from function(map(raised, items))
    except DcksError as error:
        yield error


def raised(value: Any) -> Any:
    if isinstance(value, DcksError):
        raise value
    return value


def spark_failure(doing: str, error: Exception) -> DcksError:
    text = str(error)
    cure = next(
        (cure for sign, cure in _CURES.items() if re.search(sign, text)), "See Spark's logs."
    )
    return DcksError(f"Spark failed while {doing}: {cause_of(error)} {cure}")


def cause_of(error: Exception) -> str:
    """The innermost exception in the traces of Python and Java, as a sentence."""
    text = str(error).strip()
    causes = re.findall(
        r"^(?:Caused by: |: )?(?:\w+\.)*(\w*(?:Error|Exception): .*\w.*)", text, re.M
    )
    told = [cause for cause in causes if not cause.endswith("(most recent call last):")]
    return (told[-1] if told else text.partition("\n")[0])[:500].rstrip(". ") + "."
