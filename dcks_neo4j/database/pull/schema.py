"""The names a database knows. To Neo4j a misspelt one is not an error, only an empty answer."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...errors import InputError, suggestion
from ...options import Projection
from ..runner import Runner
from ..statements import statement

OWN_LABELS = ("DcksResult", "DcksRequest")


@dataclass(frozen=True)
class Schema:
    database: str
    labels: list[str]
    types: list[str]
    properties: list[str]

    @classmethod
    def read(cls, runner: Runner) -> "Schema":
        [row] = runner.run(statement("pull/schema"))
        return cls(*row)

    def check(self, projection: Projection) -> None:
        """Refuse a projection that uses a name the database does not have."""
        weight = projection.weight if projection.query is None else None
        labels = [label for label in self.labels if label not in OWN_LABELS]
        self._require("node has the label", projection.labels, labels)
        self._require("relationship has the type", projection.types, self.types)
        self._require("relationship has the weight property", [weight], self.properties)
        self._require("node has the key property", [projection.key], self.properties)

    def _require(self, what: str, names: Iterable[str | None], known: list[str]) -> None:
        for name in names:
            if name is not None and name not in known:
                raise InputError(
                    f"No {what} {name!r} in the database {self.database!r}."
                    + (suggestion(name, known) or _choices(known))
                )


def _choices(known: list[str]) -> str:
    if not known:
        return " It has none at all."
    more = f" and {len(known) - 10} more" if len(known) > 10 else ""
    return f" It has {', '.join(map(repr, sorted(known)[:10]))}{more}."
