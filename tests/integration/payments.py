"""Payments with times: sixty days of chance up to today, and rings that act within an hour."""

import random
from datetime import UTC, datetime, timedelta
from itertools import combinations

TODAY = datetime.now(UTC).replace(hour=0, minute=0, second=0, microsecond=0)
ACCOUNTS = 300
RING, OTHER_RING = list(range(8)), list(range(20, 27))


def days_ago(days):
    return TODAY - timedelta(days=days)


def load_payments(cypher):
    chance = random.Random(0)
    cypher("UNWIND range(1, $count) AS n CREATE (:Account {name: n - 1})", count=ACCOUNTS)
    # Every other day is empty, so an even age takes in the same payments at any time of day.
    ages = [chance.randrange(0, 60, 2) + chance.random() for _ in range(900)]
    _pay(cypher, [[*chance.sample(range(ACCOUNTS), 2), days_ago(age)] for age in ages])


def hide_burst(cypher, members, days):
    """Every two members pay each other, a minute apart. Returns the first and the last moment."""
    pairs = list(combinations(members, 2))
    random.Random(0).shuffle(pairs)
    start = days_ago(days)
    payments = [[*pair, start + timedelta(minutes=minute)] for minute, pair in enumerate(pairs)]
    _pay(cypher, payments)
    return payments[0][2], payments[-1][2]


def _pay(cypher, payments):
    """`step` says the same as `at`, in minutes."""
    cypher(
        """
        MATCH (account:Account) WITH account ORDER BY account.name
        WITH collect(account) AS accounts
        UNWIND $payments AS payment
        WITH payment, accounts[payment[0]] AS payer, accounts[payment[1]] AS payee
        CREATE (payer)-[:PAID {at: payment[2], step: payment[3]}]->(payee)
        """,
        payments=[[*payment, step_of(payment[2])] for payment in payments],
    )


def step_of(moment):
    return (moment - days_ago(60)) // timedelta(minutes=1)
