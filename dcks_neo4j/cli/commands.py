"""The commands and their flags. Each imports what it needs when it runs, so help is instant."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from ..model.version import VERSION
from ..options import FileOptions, Projection, Search, SparkOptions, Write
from ..options.sizes import NOT_FOR_A_PROFILE, parse_sizes
from ..report.text import counted
from . import searching
from .console import guarded, json_log, progress, say
from .flags import Command, Flags, refuse, with_flags
from .groups import Display, Duty, Login
from .signals import wait_for_a_signal

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 100},
    epilog="New here? Run `dcks demo`.",
)

SearchFlags = Annotated[Search, Flags("Search")]
ProfileFlags = Annotated[
    Search,
    Flags(
        "Search",
        without=NOT_FOR_A_PROFILE,
        reason="in a profile, which has one group of each size. Use `dcks find`.",
        fixed={"k": 1},
    ),
]
SparkFlags = Annotated[SparkOptions, Flags("Search")]
GraphFlags = Annotated[Projection, Flags("Graph")]
FileFlags = Annotated[FileOptions, Flags("File")]
OutputFlags = Annotated[Display, Flags("Output")]
DatabaseFlags = Annotated[Login, Flags("Database")]
GraphFile = Annotated[
    Path | None,
    typer.Argument(
        metavar="[FILE]",
        help="A graph file, a folder of its parts, or - for stdin. Default: the database.",
    ),
]
JobFile = Annotated[Path, typer.Argument(metavar="JOBS.toml", help="The job file.")]


def command(function: Callable[..., None]) -> Callable[..., None]:
    return app.command(cls=Command)(guarded(with_flags(function)))


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"dcks {VERSION}")
        raise typer.Exit


@app.callback()
def dcks(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version)
    ] = False,
) -> None:
    """Find dense connected groups in Neo4j or a file, each with a proven bound."""


@command
def demo(
    *,
    keep: Annotated[
        bool, typer.Option("--keep", help="Leave the server up until Ctrl-C, and print its login.")
    ] = False,
    load: Annotated[
        bool, typer.Option("--load", help="Only load the sample, into your own empty database.")
    ] = False,
    login: Annotated[Login, Flags("Database, for --load")],
) -> None:
    """Find the fraud rings in sample payments, on a throwaway Neo4j."""
    if keep and load:
        raise InputError("--load starts no server, so it cannot be combined with --keep.")
    if not load:
        refuse(login, "without --load: the demo starts a server of its own.")
    from . import tour

    if load:
        tour.load_sample(login)
    else:
        tour.give_tour(keep=keep)


@command
def find(
    *,
    file: GraphFile = None,
    search: SearchFlags,
    cluster: SparkFlags,
    projection: GraphFlags,
    file_options: FileFlags,
    display: OutputFlags,
    login: DatabaseFlags,
) -> None:
    """Find the groups that stand out, or the densest of k nodes. Changes nothing.

    Without -k, each group gets its own size, and edges between busy nodes count for less. With
    one size, the group with the most edge weight wins; that is often the hubs.

    \b
    Examples:
      dcks find --label Account --type PAID            the groups that stand out
      dcks find --top all --overlap                    every group; a node may be in several
      dcks find -k 25 --discount-hubs --top 5          five groups of 25, hubs discounted
      dcks find --around alice                         the group that alice belongs to
      dcks find --label Client --via HAS_PHONE         clients who share phones
      dcks find --time at --since 30d                  only the last 30 days
      dcks find --time at --bursts                     groups that act all at once
      dcks find payments.csv --weight amount           a file instead of the database
      dcks find logins.csv --source user --via device  users who share devices
    """
    source = searching.Source(file, projection, file_options, login, cluster.spark)
    searching.find(source, search, None, display)


@command
def write(
    *,
    search: SearchFlags,
    cluster: SparkFlags,
    write: Annotated[Write, Flags("Write")],
    projection: GraphFlags,
    display: OutputFlags,
    login: DatabaseFlags,
) -> None:
    """Find the groups as `find` does, then give their members a label.

    Writing again moves the label to the new answer, and `clear` undoes it.

    \b
    Examples, for a nightly run:
      dcks write --label Account --type PAID --write-label Ring --write-property ring --stable
      dcks write --top all --write-label Member --write-groups Community --stable
      dcks write --time at --since 30d --bursts --write-label Rushed --write-groups Burst
    """
    source = searching.Source(None, projection, FileOptions(), login, cluster.spark)
    searching.find(source, search, write, display)


@command
def clear(
    *,
    write: Annotated[Write, Flags("Write", without=("property", "groups", "stable", "dry_run"))],
    display: Annotated[Display, Flags("Output", without=("csv", "html", "explain"))],
    login: DatabaseFlags,
) -> None:
    """Undo a write: remove exactly what it stored, with its group nodes."""
    from ..database.write import writing

    with progress(quiet=display.quiet), login.open() as database:
        cleared = database.write(lambda runner: writing.clear(runner, write.label))
    if display.as_json:
        print(json.dumps({"label": write.label, "cleared": cleared}))
    elif cleared:
        print(f"Removed {write.label!r} from {counted(cleared, 'node')}.")
    else:
        print(f"Nothing to clear: no node has {write.label!r} from a write.")


@command
def profile(
    *,
    file: GraphFile = None,
    sizes: Annotated[
        str | None,
        typer.Option(
            "-k",
            metavar="SIZES",
            help="10..200 for about twenty sizes, 10..200:5 for a step, or 10,25,50. Required.",
            rich_help_panel="Search",
        ),
    ] = None,
    search: ProfileFlags,
    projection: GraphFlags,
    file_options: FileFlags,
    display: OutputFlags,
    login: DatabaseFlags,
) -> None:
    """Show how density changes with the size of the group."""
    if sizes is None:
        raise InputError("-k is required. Give the sizes to try, such as -k 10..200.")
    source = searching.Source(file, projection, file_options, login)
    searching.profile(source, parse_sizes(sizes), search, display)


@command
def run(
    *,
    file: JobFile,
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME...]", help="The jobs. Default: all.")
    ] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Only look for mistakes in the file.")
    ] = False,
    login: DatabaseFlags,
) -> None:
    """Run jobs once, and log them as JSON lines."""
    from ..jobs.file import load_jobs

    jobs = load_jobs(file, names or ())
    if check:
        say(f"{file} is valid: {', '.join(jobs)}.")
        return
    from ..jobs.running import run_jobs

    with json_log(), login.open() as database:
        raise typer.Exit(run_jobs(database, jobs.values()))


@command
def worker(*, file: JobFile, duty: Annotated[Duty, Flags("Worker")], login: DatabaseFlags) -> None:
    """Run jobs on their schedules and on request, until stopped."""
    from ..jobs.file import load_jobs

    jobs = load_jobs(file)
    if duty.no_requests and not any(job.schedule for job in jobs.values()):
        raise InputError(f"No job in {file} has a schedule, so --no-requests leaves nothing to do.")
    from ..jobs.worker import Worker

    with (
        json_log(),
        login.open() as database,
        Worker(
            database,
            jobs,
            poll=duty.poll,
            lease=duty.lease,
            schedules=not duty.no_schedule,
            requests=not duty.no_requests,
        ),
    ):
        wait_for_a_signal()


plugin = typer.Typer(no_args_is_help=True, rich_markup_mode=None)
app.add_typer(plugin, name="plugin", help="Add the Cypher procedures to a Neo4j server.")


@plugin.command(cls=Command)
@guarded
def install(
    *,
    home: Annotated[
        Path,
        typer.Argument(
            metavar="NEO4J_HOME",
            help="The folder with Neo4j's lib and conf, or /var/lib/neo4j for Debian and RPM.",
        ),
    ],
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Say what would change, and change nothing.")
    ] = False,
) -> None:
    """Install or upgrade the plugin of a Neo4j server on this machine.

    Builds the plugin against that server's jars, points it at this Python, compiles the solver,
    and replaces any earlier plugin. Needs a JDK, and is safe to run again. Then restart Neo4j.

    If neo4j.conf is in an unusual place, set NEO4J_CONF to its folder.
    """
    from .plugin import install

    install(home, dry_run=dry_run)
