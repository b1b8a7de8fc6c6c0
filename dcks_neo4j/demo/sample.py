"""Generates the sample: accounts, shops that everyone pays, and two rings that pay each other."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, product
from random import Random

import numpy as np

from ..database.runner import Runner
from ..database.statements import statement
from ..errors import InputError
from ..graph import Graph

RING_SIZE = 25
# The share of pairs that trade in each ring: one plain, one faint.
_RING_DENSITIES = (0.7, 0.45)
_SHOPS = 20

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
    payments: list[tuple[int, int, float]]
    rings: list[list[int]]

    def identities(self, indices: Sequence[int]) -> list[str]:
        return [self.names[index] for index in indices]

    def index_of(self, identity: str) -> int | None:
        return self.names.index(identity) if identity in self.names else None

    def graph(self) -> Graph:
        payers, payees, _ = map(np.array, zip(*self.payments, strict=True))
        return Graph.from_edges(len(self.names), payers, payees, nodes=self)

    def load(self, runner: Runner) -> bool:
        """Fill an empty database. Returns False if it already holds the sample."""
        [(nodes, ours)] = runner.run(statement("demo/count"), {"names": self.names})
        if ours == len(self.names):
            return False
        if nodes:
            raise InputError(
                f"The database already holds {nodes:,} nodes, and the sample goes only into an "
                "empty one. Nothing was changed."
            )
        accounts = [{"id": f"A{index:04}", "name": name} for index, name in enumerate(self.names)]
        parameters = {"accounts": accounts, "payments": [list(row) for row in self.payments]}
        list(runner.run(statement("demo/load"), parameters, write=True))
        return True


def generate() -> Sample:
    """The same sample every time: only `Random.random` is stable across Python versions."""
    random = Random(7).random
    names = [f"{colour}-{animal}" for colour, animal in product(_COLOURS.split(), _ANIMALS.split())]
    accounts = sorted(range(len(names)), key=lambda _: random())
    shops, people = accounts[:_SHOPS], accounts[_SHOPS:]
    payments = []

    def pay(payer: int, payee: int, least: float, most: float) -> None:
        payments.append((payer, payee, round(least + (most - least) * random(), 2)))

    for person in people:
        for _ in range(1 + int(3 * random())):
            pay(person, shops[int(len(shops) * random() ** 2)], 2, 120)
        for _ in range(1 + int(3 * random())):
            pay(person, people[int(len(people) * random())], 5, 400)

    rings = [people[i * RING_SIZE : (i + 1) * RING_SIZE] for i in range(len(_RING_DENSITIES))]
    for ring, density in zip(rings, _RING_DENSITIES, strict=True):
        for pair in combinations(ring, 2):
            if random() < density:
                payer, payee = pair if random() < 0.5 else pair[::-1]
                pay(payer, payee, 200, 990)
    return Sample(names, payments, rings)
