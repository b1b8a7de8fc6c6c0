"""The options that only the command line has."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from ..options import Name, Namer, Options, Spelled
from ..report.outputs import Outputs

if TYPE_CHECKING:
    from ..database.bolt import Database


class Login(Options):
    """Which database to use. A password is never a flag: other users can read command lines."""

    uri: Annotated[Name | None, Spelled("--uri")] = Field(
        default=None, description="The server. Default: NEO4J_URI."
    )
    user: Annotated[Name | None, Spelled("--user")] = Field(
        default=None, description="Default: NEO4J_USERNAME. The password is NEO4J_PASSWORD."
    )
    database: Annotated[Name | None, Spelled("--database")] = Field(
        default=None, description="Default: NEO4J_DATABASE, or else the user's home database."
    )
    env_file: Annotated[Path | None, Spelled("--env-file")] = Field(
        default=None, description="Read the NEO4J_* settings from a file, such as Aura's."
    )

    def open(self) -> "Database":
        from ..database.bolt import Connection, Database

        return Database(Connection.resolve(**dict(self)))


class Display(Outputs):
    """What to print, as well as what to save."""

    as_json: Annotated[bool, Spelled("--json")] = Field(
        default=False, description="Print one JSON object instead of the summary."
    )
    explain: Annotated[bool, Spelled("--explain")] = Field(
        default=False, description="Also print each algorithm's score and the paper's ratio."
    )
    quiet: Annotated[bool, Spelled("--quiet")] = Field(
        default=False, description="Show no progress and no warnings."
    )


class Duty(Options):
    """The options of `dcks worker`: whether it serves schedules and requests, and its timing."""

    poll: Annotated[float, Spelled("--poll")] = Field(
        default=2, ge=0.05, le=86_400, description="How often to look for requests."
    )
    lease: Annotated[float, Spelled("--lease")] = Field(
        default=60,
        ge=1,
        le=86_400,
        description="How long a silent worker keeps its request before another takes it over.",
    )
    no_schedule: Annotated[bool, Spelled("--no-schedule")] = Field(
        default=False, description="Only answer requests. Give it to all workers but one."
    )
    no_requests: Annotated[bool, Spelled("--no-requests")] = Field(
        default=False, description="Only keep the schedules."
    )

    def _conflicts(self, name: Namer) -> Iterator[str]:
        if self.no_schedule and self.no_requests:
            yield f"{name('no_schedule')} with {name('no_requests')} leaves nothing to do."
