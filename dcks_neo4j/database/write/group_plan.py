"""Works out how the group nodes must change to show a new answer, and then changes them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ...errors import InputError
from ...options import Write
from ..portions import change_each
from ..runner import Runner
from ..schema import GROUP_LABEL
from ..statements import statement
from .group_nodes import FORMER_LINK, LINK, GroupNode
from .ownership import match_group_nodes
from .property_names import Properties
from .record import Answer, group_properties

_MOST_NAMED = 5


@dataclass
class GroupPlan:
    """The changes to one label's group nodes. Nodes and links are given by element id."""

    # The figures of each group of the answer, and the node of each that has one, by its number.
    figures: dict[int, Properties] = field(default_factory=dict)
    continued: dict[int, GroupNode] = field(default_factory=dict)
    # The nodes that no group continues: those that carry someone's data, and the others.
    kept: list[GroupNode] = field(default_factory=list)
    deleted: list[GroupNode] = field(default_factory=list)
    # Each is a member and the number of its group.
    new_links: list[tuple[str, int]] = field(default_factory=list)
    deleted_links: list[str] = field(default_factory=list)
    # Links that become former links, and the reverse.
    ended_links: list[str] = field(default_factory=list)
    resumed_links: list[str] = field(default_factory=list)
    # How many of the ended links are kept only for a property that someone put on them.
    annotated_leavers: int = 0

    @classmethod
    def for_answer(
        cls, nodes: Sequence[GroupNode], answer: Answer, numbers: Sequence[int]
    ) -> "GroupPlan":
        """Give each group a node. With no `numbers`, no group gets one and all nodes retire."""
        plan = cls()
        for rank, number in enumerate(numbers, start=1):
            plan.figures[number] = group_properties(answer.subgraphs[rank - 1], rank)
        # If someone copied a node, the one that has the links goes on.
        for node in sorted(nodes, key=lambda node: not node.links):
            if node.number in plan.figures and node.number not in plan.continued:
                plan.continued[node.number] = node
            else:
                plan._retire(node)
        for number, members in zip(numbers, answer.groups, strict=False):
            plan._link(number, members)
        return plan

    @classmethod
    def for_clearing(cls, label: str, nodes: Sequence[GroupNode]) -> "GroupPlan":
        """Delete every node, or raise `InputError` if someone's data would go with them."""
        plan = cls()
        for node in nodes:
            plan._retire(node)
        if plan.kept:
            raise InputError(_obstacles(label, plan.kept))
        return plan

    @property
    def kept_numbers(self) -> list[int]:
        return _numbers(self.kept)

    def notes(self, write: Write, old_labels: set[str]) -> Iterator[str]:
        """Say what becomes of people's data, and of nodes that they may be looking for."""
        if old_labels and write.groups is None and self.deleted:
            yield (
                f"This write has no --write-groups, so it deletes {len(self.deleted):,} of the "
                f":{min(old_labels)} nodes of earlier writes."
            )
        if write.groups and (renamed := old_labels - {write.groups}):
            yield f"The group nodes change their label from :{min(renamed)} to :{write.groups}."
        if newly := [node for node in self.kept if not node.gone]:
            yield (
                "Group nodes that carry data of your own are kept, and marked as gone: "
                f"{_listed(newly)}."
            )
        if back := [node for node in self.continued.values() if node.gone]:
            yield f"Groups that were gone are back, each on its old node: {_listed(back)}."
        if self.annotated_leavers:
            yield (
                f"{self.annotated_leavers:,} of the links of members who leave a group have "
                f"properties of your own, so they are kept as {FORMER_LINK}."
            )

    def carry_out(self, runner: Runner, write: Write, old_labels: set[str]) -> None:
        change_each(runner, statement("groups/unlink"), self.deleted_links)
        change_each(runner, statement("groups/delete"), _ids(self.deleted))
        for links, kind in ((self.ended_links, FORMER_LINK), (self.resumed_links, LINK)):
            text = statement("groups/retype_links", type=kind)
            change_each(runner, text, links, left=kind == FORMER_LINK)
        newly_gone = [node for node in self.kept if not node.gone]
        change_each(runner, statement("groups/mark_gone"), _ids(newly_gone))
        if write.groups is None:
            return
        self._relabel(runner, write.groups, old_labels)
        node_of = {number: node.element_id for number, node in self.continued.items()}
        missing = [number for number in self.figures if number not in node_of]
        text = statement("groups/create", groups=write.groups)
        for number, element_id in change_each(runner, text, missing, label=write.label):
            node_of[number] = element_id
        figures = ([node_of[number], figures] for number, figures in self.figures.items())
        change_each(runner, statement("groups/update"), figures)
        dated = [
            number for number, one in self.figures.items() if isinstance(one["dcksStart"], str)
        ]
        change_each(runner, statement("groups/store_dates"), map(node_of.get, dated))
        pairs = ([member, node_of[number]] for member, number in self.new_links)
        change_each(runner, statement("groups/link"), pairs)

    def _retire(self, node: GroupNode) -> None:
        links = [link.element_id for link in node.links.values()]
        if node.additions:
            # All its links stay, to show who was in it and to know the group if it comes back.
            self.kept.append(node)
            self.ended_links += links
        else:
            self.deleted.append(node)
            self.deleted_links += links + [link.element_id for link in node.former_links.values()]

    def _link(self, number: int, members: frozenset[str]) -> None:
        node = self.continued.get(number)
        links, former = (node.links, node.former_links) if node else ({}, {})
        joining = members - links.keys()
        self.new_links += [(member, number) for member in sorted(joining - former.keys())]
        for member, link in former.items():
            if member in joining:
                self.resumed_links.append(link.element_id)
            elif not link.annotated:
                self.deleted_links.append(link.element_id)
        for member in links.keys() - members:
            link = links[member]
            (self.ended_links if link.annotated else self.deleted_links).append(link.element_id)
            self.annotated_leavers += link.annotated

    def _relabel(self, runner: Runner, group_label: str, old_labels: set[str]) -> None:
        staying = [*self.continued.values(), *self.kept]
        for old in old_labels - {group_label}:
            change_each(runner, statement("write/remove_label", label=old), _ids(staying))
        lacking = [node for node in staying if group_label not in node.labels]
        change_each(runner, statement("write/add_label", label=group_label), _ids(lacking))


def _obstacles(label: str, nodes: list[GroupNode]) -> str:
    first = sorted(nodes, key=lambda node: node.number or 0)[:_MOST_NAMED]
    found = "; ".join(
        f"number {node.number} has {', '.join(sorted(node.additions)[:_MOST_NAMED])}"
        for node in first
    )
    more = f"; and {len(nodes) - len(first):,} more" if len(nodes) > len(first) else ""
    match = match_group_nodes(label)
    return (
        f"Nothing was cleared, because {len(nodes):,} of the group nodes of :{label} "
        f"would take data of your own with them: {found}{more}. Move or remove that data, and "
        f"clear again. To give it all up, first run: {match} DETACH DELETE g. To keep the nodes "
        f"and their links as your own, first run: {match} REMOVE g:{GROUP_LABEL}."
    )


def _ids(nodes: Sequence[GroupNode]) -> list[str]:
    return [node.element_id for node in nodes]


def _numbers(nodes: Sequence[GroupNode]) -> list[int]:
    return sorted(node.number for node in nodes if node.number is not None)


def _listed(nodes: Sequence[GroupNode]) -> str:
    numbers = _numbers(nodes)[:_MOST_NAMED]
    more = f" and {len(nodes) - len(numbers):,} more" if len(nodes) > len(numbers) else ""
    return f"number {', '.join(map(str, numbers))}{more}"
