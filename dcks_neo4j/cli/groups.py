"""The options that only the command line has."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from ..options import Name, Namer, Options, Spelled
from ..outputs import Outputs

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


class Layout(Options):
    """How to read a file, where that cannot be told from the file itself."""

    source: Annotated[Name | None, Spelled("--source")] = Field(
        default=None, description="The column of one end: its name, or its position from 1."
    )
    target: Annotated[Name | None, Spelled("--target")] = Field(
        default=None, description="The column of the other end."
    )
    header: Annotated[bool | None, Spelled("--header/--no-header")] = Field(
        default=None, description="Whether the first row names the columns."
    )
    delimiter: Annotated[Name | None, Spelled("--delimiter")] = Field(
        default=None, description="What separates the columns: one character, tab or space."
    )
    encoding: Annotated[Name | None, Spelled("--encoding")] = Field(
        default=None, description="The text's encoding, such as cp1252."
    )
    decimal: Annotated[Name | None, Spelled("--decimal")] = Field(
        default=None, description="The decimal mark of the weights: a point or a comma."
    )
    comments: Annotated[bool | None, Spelled("--comments/--no-comments")] = Field(
        default=None, description="Whether lines that start with # or % are comments."
    )


class Display(Outputs):
    """What to print, as well as what to save."""

    as_json: Annotated[bool, Spelled("--json")] = Field(
        default=False, description="Print one JSON object instead of the summary."
    )
    quiet: Annotated[bool, Spelled("--quiet")] = Field(
        default=False, description="Show no progress and no warnings."
    )


class Duty(Options):
    """What a worker attends to, and how often."""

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
