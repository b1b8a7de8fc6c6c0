"""Checks that a write's labels and property are ours to change, and locks out other writers.

To avoid deadlocks, every writer locks in the same order: the claim lock if it needs it (see
`_take_claim_lock`), then the result node, then the members, then the group nodes.
"""

import time
from collections.abc import Iterable

from ...errors import InputError
from ...options import Write
from ..members import names_of
from ..portions import change_each
from ..pull.ids import id_order
from ..runner import Runner
from ..schema import GROUP_LABEL, OWN_LABELS, Schema
from ..statements import literal, statement
from .stored import StoredResult, group_labels, stored_results

LOCK_PROPERTY = "_dcksLock"

# Seconds to pause before each repeat of a failed check. Another writer's commit becomes visible
# piece by piece, so its label may briefly look like someone else's.
_SECOND_LOOKS = (0.02, 0.1, 0.3)


def check(runner: Runner, write: Write) -> list[StoredResult]:
    """Return the label's stored results, or raise if dcks does not own a name that `write` gives.

    A name that is not in use passes too. This changes nothing and takes no lock.
    """
    for label in (write.label, write.groups):
        if label in OWN_LABELS:
            raise InputError(
                f"dcks uses the label {label!r} for its own nodes. Choose another label."
            )
    if write.property == LOCK_PROPERTY:
        raise InputError(f"dcks uses {LOCK_PROPERTY!r} for locking. Choose another property.")
    for pause in (0, *_SECOND_LOOKS):
        time.sleep(pause)
        results = stored_results(runner, write.label)
        objection = _objection(runner, write, results)
        if objection is None:
            return results
    raise InputError(objection)


def acquire(runner: Runner, write: Write) -> list[StoredResult]:
    """Wait until no other writer can touch the label or claim the other names, then `check`."""
    holds_claim_lock, locked = False, set[str]()
    while True:
        results = stored_results(runner, write.label)
        owns_all = _owns(results, write.property) and write.groups in (None, *group_labels(results))
        if not holds_claim_lock and not owns_all:
            _take_claim_lock(runner)
            holds_claim_lock = True
        elif unlocked := {result.element_id for result in results} - locked:
            _lock_few(runner, unlocked)
            locked |= unlocked
        else:
            return check(runner, write)


def lock_nodes(runner: Runner, element_ids: Iterable[str]) -> None:
    """Lock members or group nodes. This works only after `acquire`."""
    change_each(runner, statement("write/lock_many_nodes"), sorted(element_ids, key=id_order))


def _lock_few(runner: Runner, element_ids: Iterable[str]) -> None:
    change_each(runner, statement("write/lock_nodes"), sorted(element_ids, key=id_order))


def group_node_ids(runner: Runner, label: str) -> list[str]:
    [(element_ids,)] = runner.run(statement("groups/ids"), {"label": label})
    return element_ids


def match_group_nodes(label: str) -> str:
    """Cypher that finds a label's group nodes, for a message."""
    return f"MATCH (g:{GROUP_LABEL} {{dcksLabel: {literal(label)}}})"


def label_count(runner: Runner, label: str) -> int:
    [(count,)] = runner.run(statement("write/label_count", label=(label,)))
    return count


def _owns(results: list[StoredResult], written_property: str | None) -> bool:
    return any(written_property in (None, result.property) for result in results)


def _take_claim_lock(runner: Runner) -> None:
    """Take the lock that a writer needs before it first uses a label or a property.

    Such a writer has no result node to lock yet, or may want the same property as another label's
    writer. A uniqueness constraint would need a privilege, could not be made inside a procedure
    call, and would outlast `clear`. So all such writers lock the same existing relationships, or
    nodes if there are none. Relationships suit best, since a writer never needs their locks for
    anything else.
    """
    [(locked,)] = runner.run(statement("write/lock_first_relationships"), write=True)
    if not locked:
        _lock_few(runner, [row[0] for row in runner.run(statement("write/first_nodes"))])


def _objection(runner: Runner, write: Write, results: list[StoredResult]) -> str | None:
    if not results and (objection := _label_objection(runner, write.label, write.label)):
        return objection
    if not group_labels(results) and (orphans := group_node_ids(runner, write.label)):
        return (
            f"The result node that owned {len(orphans):,} group node(s) of the label "
            f"{write.label!r} is gone, so dcks will not change them. Delete them, or keep them "
            f"as your own: {match_group_nodes(write.label)} REMOVE g:{GROUP_LABEL}."
        )
    if write.groups is not None and write.groups not in group_labels(results):
        objection = _label_objection(runner, write.groups, write.label)
        if objection:
            return objection
    if write.property is None or _owns(results, write.property):
        return None
    return _property_objection(runner, write.label, write.property)


def _label_objection(runner: Runner, wanted: str, writer: str) -> str | None:
    """Say why the writes of the label `writer` cannot claim the label `wanted`, if they cannot."""
    for (owner,) in list(runner.run(statement("write/label_owners"), {"name": wanted})):
        if owner != writer:
            role = "members" if owner == wanted else "group nodes"
            return (
                f"The label {wanted!r} is for the {role} of the write of {owner!r}. Choose "
                "another label, or clear that one first."
            )
    if count := label_count(runner, wanted):
        return (
            f"The label {wanted!r} is already on {count:,} of the nodes, and dcks did not write "
            "it, so it will not change it. Choose another label."
        )
    return None


def _property_objection(runner: Runner, label: str, written_property: str) -> str | None:
    parameters = {"label": label, "property": written_property}
    if owners := list(runner.run(statement("write/property_owners"), parameters)):
        return (
            f"The property {written_property!r} holds the ranks of the label {owners[0][0]!r}. "
            "Choose another property, or clear that label first."
        )
    if written_property in Schema.read(runner).properties:
        text = statement("write/property_carrier", property=written_property)
        if carriers := [row[0] for row in runner.run(text)]:
            return foreign_property(runner, written_property, carriers[0])
    return None


def foreign_property(runner: Runner, written_property: str, element_id: str) -> str:
    [name] = names_of(runner, [element_id], None)
    return (
        f"The property {written_property!r} is already on nodes such as {name!r}, and dcks did "
        "not write it there, so it will not change it. Choose another property."
    )
