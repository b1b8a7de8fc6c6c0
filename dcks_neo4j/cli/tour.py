"""`dcks demo`: the whole job on the sample graph, step by step."""

import logging
import shlex
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from textwrap import indent

from rich.console import Console
from rich.table import Table

from .. import pipeline
from ..database.bolt import Connection, Database
from ..database.server import QUICK_START, NoServerError, Server, throwaway_server
from ..database.statements import statement
from ..demo.sample import RING_SIZE, Sample, generate
from ..model.findings import Findings
from ..options import Projection, Search, Write
from ..report.terminal import show
from ..solver import warm_up
from .console import progress, say
from .groups import Login
from .signals import wait_for_a_signal

log = logging.getLogger(__name__)

PAYMENTS = Projection(labels=("Account",), types=("PAID",), key="name")
TIMED_PAYMENTS = Projection(labels=("Account",), types=("PAID",), key="name", time="at")
IDENTIFIERS = Projection(labels=("Account",), via=("USED", "HAS_PHONE"), key="name")
WRITE = Write(label="FraudRing", property="ring")
_PAYMENT_FLAGS = "--label Account --type PAID --key name"
_PLAIN = f"The {RING_SIZE} accounts with the most edges among them are the hubs"
_FREE = "Without a size, hubs are discounted and the rings stand out"
_BURST = "Another ring hides among its members' other payments, but acts all at once"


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
    _step(console, f"1. Generated {_size(sample)}, with fraud rings hidden among them")
    find, graph = pipeline.find_in_graph, sample.graph()
    _step(console, f"2. {_PLAIN}")
    _show(console, lambda: find(graph, Search(k=RING_SIZE)))
    _step(console, f"3. {_FREE}")
    _show(console, lambda: find(graph, Search()), sample.identities(sample.rings[0]))
    _step(console, f"4. {_BURST}")
    timed = sample.graph(timed=True)
    _show(console, lambda: find(timed, Search(bursts=True)), sample.identities(sample.mules))


def _tour_on_server(console: Console, sample: Sample, server: Server) -> None:
    with Database(Connection(server.uri, server.user, server.password)) as database:
        with progress():
            log.info("Loading the sample")
            database.write(sample.load)
            log.info("Loading the solver")
            warm_up()
        _step(console, f"1. Started Neo4j {server.version} and loaded {_size(sample)}")
        console.print("Fraud rings are hidden among them, and so are busy shops and processors.")
        find = partial(pipeline.find, database)

        _step(console, f"2. {_PLAIN}", f"dcks find -k {RING_SIZE} {_PAYMENT_FLAGS}")
        _show(console, lambda: find(PAYMENTS, Search(k=RING_SIZE)))

        command = f"dcks write {_PAYMENT_FLAGS} --write-label FraudRing --write-property ring"
        _step(console, f"3. {_FREE}. Label them", command)
        _show(console, lambda: find(PAYMENTS, Search(), WRITE), sample.identities(sample.rings[0]))

        command = "dcks find --label Account --via USED --via HAS_PHONE --key name"
        _step(console, "4. A third ring does not trade, but shares devices and phones", command)
        _show(console, lambda: find(IDENTIFIERS, Search()), sample.identities(sample.sharers))

        command = f"dcks find {_PAYMENT_FLAGS} --time at --bursts"
        _step(console, f"5. {_BURST}", command)
        mules = sample.identities(sample.mules)
        _show(console, lambda: find(TIMED_PAYMENTS, Search(bursts=True)), mules)

        _step(console, "6. Read the label back with Cypher", statement("demo/read_ring"))
        _show_rows(console, database, "demo/read_ring", "account", "payments", "paid")

        _step(console, "7. Or search from Cypher, through the plugin", statement("demo/call"))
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


def _show(console: Console, search: Callable[[], Findings], ring: Sequence[str] = ()) -> None:
    """Show what `search` finds, and how much of the hidden `ring` its first group holds."""
    with progress():
        findings = search()
    show(findings, console, brief=True)
    if ring:
        found = [node for group in findings.subgraphs[:1] for node in group.nodes if node in ring]
        console.print(f"{len(found)} of the hidden ring's {len(ring)} accounts were found.")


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
