"""Generates the sample: accounts, hubs that everyone pays, and four rings hidden among them.

Two rings pay each other. The third never does, but shares devices and phone numbers. The fourth
hides among its members' other payments, and only its timing gives it away.
"""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import combinations, product
from random import Random

import numpy as np

from ..database.runner import Runner
from ..database.statements import statement
from ..errors import InputError
from ..model.graph import Graph
from ..model.timeline import DAY, SECOND, Events, Period, time_of
from ..options import Projection
from ..sources.rules.periods import with_timeline

log = logging.getLogger(__name__)

Dice = Callable[[], float]
Payment = tuple[int, int, float]

RING_SIZE = 25
# Each paying ring's size, and the share of its pairs that trade.
_RINGS = ((RING_SIZE, 0.7), (14, 0.75))
# Shops and payment processors, which also settle with each other.
_HUBS, _HUB_DENSITY = 25, 0.9
_SHARERS = 8
# Each mule also pays so many strangers that its payments to the other mules could be chance.
_MULES, _MULE_DENSITY, _COVER = 12, 0.8, 70
# In seconds before the end of the sample. The mules act from 02:00 to 02:40, nine days before.
_HOUR = 3600
_ALL_AGES = (1, 90 * 24 * _HOUR)
_MULES_AGES = ((9 * 24 - 2) * _HOUR - 40 * 60, (9 * 24 - 2) * _HOUR)

_COLOURS = """amber azure beige black blue bronze brown cedar cherry cobalt copper coral cream
crimson cyan ebony golden green grey hazel indigo ivory jade lemon lilac lime maple mint navy ochre
olive pearl plum rose ruby rust sage silver teal violet"""
_ANIMALS = """badger bear beaver bison camel crane crow deer dove eagle eel elk falcon ferret finch
fox gecko goose hare hawk heron ibis koala lark lemur lynx marten mole moose moth newt otter owl
panda puffin quail raven robin seal shrew stoat swan tapir tiger toad trout vole whale wolf wren"""


@dataclass(frozen=True)
class Sample:
    """Accounts are numbered by their place in `names`. A payment is (payer, payee, amount)."""

    names: list[str]
    payments: list[Payment]
    # For each payment, the seconds from it to the start of the day on which the sample is used.
    # So `--since 30d` has something to find, whenever that is.
    ages: list[int]
    hubs: list[int]
    rings: list[list[int]]
    # The accounts that use each device and each phone number. `sharers` is the third ring, whose
    # members share devices and phones.
    devices: dict[str, list[int]]
    phones: dict[str, list[int]]
    sharers: list[int]
    # The fourth ring, whose members pay each other in one burst.
    mules: list[int]

    def identities(self, indices: Sequence[int]) -> list[str]:
        return [self.names[index] for index in indices]

    def index_of(self, identity: str) -> int | None:
        return self.names.index(identity) if identity in self.names else None

    def graph(self, *, timed: bool = False) -> Graph:
        payers, payees = np.array([payment[:2] for payment in self.payments], np.int32).T
        graph = Graph.from_edges(len(self.names), payers, payees, nodes=self)
        if not timed:
            return graph
        events = Events(payers, payees, np.array(self._seconds()) * SECOND)
        return with_timeline(graph, Projection(time="at"), Period(calendar=True), 0, events)

    def _seconds(self) -> list[int]:
        """When each payment was made, in seconds since 1970."""
        midnight = int(time_of(datetime.now(UTC)) // DAY * DAY / SECOND)
        return [midnight - age for age in self.ages]

    def load(self, runner: Runner) -> bool:
        """Fill an empty database. Returns False if it already holds the sample."""
        [(nodes, ours, timed)] = runner.run(statement("demo/count"), {"names": self.names})
        if ours == len(self.names):
            if not timed:
                log.warning(
                    "The database holds an earlier sample, whose payments have no times. To try "
                    "--time, empty the database and load the sample again."
                )
            return False
        if nodes:
            raise InputError(
                f"The database already holds {nodes:,} nodes, and the sample goes only into an "
                "empty one. Nothing was changed."
            )
        parameters = {
            "accounts": [{"id": f"A{at:04}", "name": name} for at, name in enumerate(self.names)],
            "payments": [
                [*row, at] for row, at in zip(self.payments, self._seconds(), strict=True)
            ],
            "devices": [list(row) for row in self.devices.items()],
            "phones": [list(row) for row in self.phones.items()],
        }
        list(runner.run(statement("demo/load"), parameters, write=True))
        return True


def generate() -> Sample:
    """Generate the sample, which is the same every time.

    It uses only `Random.random`, because the other methods may change between Python versions.
    """
    random = Random(7).random
    names = [f"{colour}-{animal}" for colour, animal in product(_COLOURS.split(), _ANIMALS.split())]
    accounts = sorted(range(len(names)), key=lambda _: random())
    hubs, people = accounts[:_HUBS], accounts[_HUBS:]
    payments = _everyday_payments(random, people, hubs)
    payments += _payments_among(random, hubs, _HUB_DENSITY, 5, 400)
    rings, others = [], people
    for size, density in _RINGS:
        rings.append(others[:size])
        others = others[size:]
        payments += _payments_among(random, rings[-1], density, 200, 990)
    sharers, others = others[:_SHARERS], others[_SHARERS:]
    devices, phones = _identifiers(random, sharers, others)
    mules, strangers = others[-_MULES:], others[:-_MULES]
    payments += _cover_payments(random, mules, strangers)
    burst = _payments_among(random, mules, _MULE_DENSITY, 5, 400)
    ages = _ages(random, len(payments), *_ALL_AGES) + _ages(random, len(burst), *_MULES_AGES)
    return Sample(names, payments + burst, ages, hubs, rings, devices, phones, sharers, mules)


def _ages(random: Dice, count: int, least: int, most: int) -> list[int]:
    return [least + int((most - least) * random()) for _ in range(count)]


def _amount(random: Dice, least: float, most: float) -> float:
    return round(least + (most - least) * random(), 2)


def _everyday_payments(random: Dice, people: list[int], hubs: list[int]) -> list[Payment]:
    payments = []
    for person in people:
        for _ in range(1 + int(3 * random())):
            payments.append((person, hubs[int(len(hubs) * random() ** 2)], _amount(random, 2, 120)))
        for _ in range(1 + int(3 * random())):
            payments.append((person, people[int(len(people) * random())], _amount(random, 5, 400)))
    return payments


def _cover_payments(random: Dice, mules: list[int], strangers: list[int]) -> list[Payment]:
    return [
        (mule, strangers[int(len(strangers) * random())], _amount(random, 5, 400))
        for mule in mules
        for _ in range(_COVER)
    ]


def _payments_among(
    random: Dice, accounts: list[int], density: float, least: float, most: float
) -> list[Payment]:
    payments = []
    for pair in combinations(accounts, 2):
        if random() < density:
            payer, payee = pair if random() < 0.5 else pair[::-1]
            payments.append((payer, payee, _amount(random, least, most)))
    return payments


def _identifiers(
    random: Dice, sharers: list[int], others: list[int]
) -> tuple[dict[str, list[int]], dict[str, list[int]]]:
    """Return the accounts that use each device, and those that use each phone number.

    Besides the ring of `sharers` there are decoys: households that share a device, and many
    accounts whose number is "unknown".
    """
    devices = [sharers[:5], sharers[3:], sharers[::2]]
    phones = [sharers[1::2], [*sharers[:2], *sharers[-2:]]]
    unknown, rest = others[:300], others[300:900]
    phones += [[account] for account in rest[::2]]
    while rest:
        household = 1 + int(3 * random() ** 2)
        devices.append(rest[:household])
        rest = rest[household:]
    return (
        {f"D-{(at + 1) * 7919 % 10_000:04}": users for at, users in enumerate(devices)},
        {f"555-{(at + 1) * 3571 % 10_000:04}": owners for at, owners in enumerate(phones)}
        | {"unknown": unknown},
    )
