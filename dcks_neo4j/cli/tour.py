"""`dcks demo`: the whole job on the sample graph, step by step."""

import logging
import shlex
from contextlib import ExitStack
from textwrap import indent

from rich.console import Console
from rich.table import Table

from .. import pipeline
from ..database.bolt import Connection, Database
from ..database.server import QUICK_START, NoServerError, Server, throwaway_server
from ..database.statements import statement
from ..demo.sample import RING_SIZE, Sample, generate
from ..findings import Findings
from ..options import Projection, Search, Write
from ..report.terminal import show
from ..solver import warm_up
from .console import progress, say
from .groups import Login
from .signals import wait_for_a_signal

log = logging.getLogger(__name__)

PROJECTION = Projection(labels=("Account",), types=("PAID",), key="name")
SEARCH = Search(k=RING_SIZE)
WRITE = Write(label="FraudRing")
COMMAND = (
    f"dcks write -k {RING_SIZE} --label Account --type PAID --key name --write-label FraudRing"
)


def load_sample(login: Login) -> None:
    sample = generate()
    with progress(), login.open() as database:
        loaded = database.write(sample.load)
    print(f"Loaded {_size(sample)}." if loaded else "The sample is already there.")


def give_tour(*, keep: bool) -> None:
    console, sample = Console(markup=False, highlight=False, emoji=False), generate()
    with ExitStack() as running:
        try:
            with progress():
                server = _start_server(running)
        except NoServerError as lack:
            _tour_in_memory(console, sample)
            if keep:
                raise
            console.print(f"\nThis ran in memory, without Neo4j. {lack}")
            return
        _tour_on_server(console, sample, server)
        if keep:
            _keep(console, server)
    console.print("\nThe server is gone." + ("" if keep else " `dcks demo --keep` leaves it up."))


def _start_server(running: ExitStack) -> Server:
    try:
        return running.enter_context(throwaway_server(plugin=True, settings=QUICK_START))
    except NoServerError:
        # A container engine is enough for Neo4j, but building the plugin takes a JDK.
        return running.enter_context(throwaway_server(settings=QUICK_START))


def _tour_in_memory(console: Console, sample: Sample) -> None:
    _step(console, f"Generated {_size(sample)}, with a ring of {RING_SIZE} hidden among them")
    with progress():
        findings = pipeline.find_in_graph(sample.graph(), SEARCH)
    _show_ring(console, sample, findings)


def _tour_on_server(console: Console, sample: Sample, server: Server) -> None:
    with Database(Connection(server.uri, server.user, server.password)) as database:
        with progress():
            log.info("Loading the sample")
            database.write(sample.load)
            log.info("Loading the solver")
            warm_up()
        _step(console, f"1. Started Neo4j {server.version} and loaded {_size(sample)}")
        console.print(f"A ring of {RING_SIZE} accounts that pay each other is hidden among them.")

        _step(console, "2. Find the ring and label it", COMMAND)
        with progress():
            findings = pipeline.find(database, PROJECTION, SEARCH, WRITE)
        _show_ring(console, sample, findings)

        _step(console, "3. Read the label back with Cypher", statement("demo/read_ring"))
        _show_rows(console, database, "demo/read_ring", "account", "payments", "paid")

        _step(console, "4. Or search from Cypher, through the plugin", statement("demo/call"))
        if server.plugin:
            _show_rows(console, database, "demo/call", "account", "degree")
        else:
            console.print("Not run: to build the plugin, install a JDK (17 or later) and Maven.")


def _keep(console: Console, server: Server) -> None:
    _step(console, "To try it yourself, paste this into another terminal")
    for name, value in server.environment().items():
        print(f"export {name}={shlex.quote(value)}", flush=True)
    say("\nNeo4j stays up until you press Ctrl-C.")
    wait_for_a_signal()


def _step(console: Console, title: str, code: str = "") -> None:
    console.print(f"\n{title}", style="bold")
    if code:
        console.print(indent(code, "   ") + "\n", style="cyan", soft_wrap=True)


def _show_ring(console: Console, sample: Sample, findings: Findings) -> None:
    show(findings, console)
    found = set(findings.subgraphs[0].nodes) & set(sample.identities(sample.rings[0]))
    console.print(f"{len(found)} of the hidden ring's {RING_SIZE} accounts were found.")


def _show_rows(console: Console, database: Database, name: str, *columns: str) -> None:
    with progress():
        log.info("Running the statement")
        rows = database.read(lambda runner: list(runner.run(statement(name))))
    table = Table(*columns, box=None, padding=(0, 0, 0, 3))
    for column in table.columns[1:]:
        column.justify = "right"
    for row in rows:
        table.add_row(*map(str, row))
    console.print(table)


def _size(sample: Sample) -> str:
    return f"{len(sample.names):,} accounts and {len(sample.payments):,} payments"
