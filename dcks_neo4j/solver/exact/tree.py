"""One branch-and-bound tree, shared among threads and resumable after any round."""

import threading

import numpy as np

from ..bounds.loads import EDGE, Edges
from ..runtime.compiled import Flags, Ints, Longs
from ..runtime.threads import Workers
from ..structures.ranges import FINE_TOTAL_BITS, checked_sum
from .descent import descend
from .subproblems import FRAME, FREE, MEMBER, NODE, TASK, Nodes, Stack, new_scratch

_MOST_BYTES = 2 << 30


class Tree:
    """The search for k nodes that weigh more than `cutoff`.

    The subproblems that are still open lie in a few stacks, and each thread works on one stack at a
    time. `ids` are the graph's numbers for the tree's nodes, and `fine` is the number of fine units
    in a unit of weight.
    """

    def __init__(
        self,
        ids: Ints,
        edges: Edges,
        fine: int,
        pinned: Flags,
        k: int,
        cutoff: int,
        size_bounds: Longs,
        connected: bool,
    ) -> None:
        checked_sum(edges["weight"], FINE_TOTAL_BITS, "edges of a tree")
        checked_sum(size_bounds.max(keepdims=True), FINE_TOTAL_BITS, "size bounds")
        self.cutoff = cutoff
        self.incumbent: Ints | None = None  # weighs `cutoff`
        self.steps = 0
        self.out_of_memory = False
        self._fine, self._size = fine, (len(ids), len(edges))
        self._local = threading.local()
        self._task = np.zeros(1, TASK)
        self._task["k"], self._task["fine"], self._task["connected"] = k, fine, connected
        self._size_bounds = size_bounds  # shared with the caller, who may lower it between rounds
        nodes = np.empty(len(ids), NODE)
        nodes["id"], nodes["status"] = ids, np.where(pinned, MEMBER, FREE)
        self._queue = [self._new_stack(nodes, edges, edges[:0], int(self._size_bounds[k]))]

    @property
    def finished(self) -> bool:
        return not self._queue

    @property
    def can_advance(self) -> bool:
        return not (self.finished or self.out_of_memory)

    @property
    def bound(self) -> int:
        """The greatest bound of any open subproblem, or the cutoff if that is greater."""
        open_frames = (stack.frames[: stack.task["depth"][0]] for stack in self._queue)
        return max([self.cutoff, *(int(each["bound"].max()) // self._fine for each in open_frames)])

    def raise_cutoff(self, cutoff: int) -> None:
        if cutoff > self.cutoff:
            self.cutoff, self.incumbent = cutoff, None

    def advance(self, steps: int, workers: Workers) -> None:
        """One round: about `steps` steps on each of a few stacks."""
        self._share_out(workers.width)
        for stack in self._queue:
            stack.task["target"], stack.task["found"] = (self.cutoff + 1) * self._fine, -1
        had_room = workers.map(lambda stack: self._descend(stack, steps), self._queue)
        for stack in self._queue:
            self.steps += int(stack.task["steps"][0])
            if (found := int(stack.task["found"][0]) // self._fine) > self.cutoff:
                self.cutoff, self.incumbent = found, stack.incumbent.copy()
        self._queue = [
            stack if room else self._enlarged(stack)
            for stack, room in zip(self._queue, had_room, strict=True)
            if stack.task["depth"][0]
        ]

    def _descend(self, stack: Stack, steps: int) -> bool:
        if not hasattr(self._local, "scratch"):
            self._local.scratch = new_scratch(*self._size)
        return descend(stack, self._local.scratch, steps)

    def _share_out(self, width: int) -> None:
        """Make up to `width` stacks by splitting off bottom subproblems, which hold most work."""
        while len(self._queue) < width and self._bytes() < _MOST_BYTES // 4:
            donors = [stack for stack in self._queue if stack.task["depth"][0] > 1]
            if not donors:
                return
            stack = max(donors, key=lambda stack: stack.frames["free_count"][0])
            it = stack.frames[0].copy()
            stack.frames[:-1] = stack.frames[1:].copy()
            stack.task["depth"] -= 1
            nodes = stack.nodes[it["first_node"] :][: it["node_count"]]
            free = stack.free[it["first_free"] :][: it["free_count"]]
            tied = stack.tied[it["first_tied"] :][: it["tied_count"]]
            self.steps += 2 * (len(free) + len(tied))
            self._queue.append(self._new_stack(nodes, free, tied, int(it["bound"])))

    def _new_stack(self, nodes: Nodes, free: Edges, tied: Edges, bound: int) -> Stack:
        k = int(self._task["k"][0])
        task, frames = self._task.copy(), np.zeros(k + 2, FRAME)
        task["depth"], frames[0] = 1, (0, len(nodes), 0, len(free), 0, len(tied), bound)
        # Pages that are never written cost nothing, so small problems get ample room.
        room = 2 * (len(free) + len(tied)) + min(k * len(free), 1 << 20)
        return Stack(
            task,
            frames,
            _with_room(nodes, 2 * len(nodes) + min(k * len(nodes), 1 << 20)),
            _with_room(free, room),
            _with_room(tied, room),
            np.empty(k, np.int32),
            self._size_bounds,
        )

    def _enlarged(self, stack: Stack) -> Stack:
        """The stack with longer arrays, or unchanged if the tree has reached its memory limit."""
        if self._bytes() > _MOST_BYTES // 2:
            self.out_of_memory = True
            return stack
        it = stack.frames[stack.task["depth"][0] - 1]
        ends = {
            "nodes": (it["first_node"] + it["node_count"], 0),
            "free": (it["first_free"] + it["free_count"], 0),
            "tied": (it["first_tied"] + it["tied_count"], it["free_count"]),
        }
        return stack._replace(
            **{
                name: _with_room(getattr(stack, name)[:end], 3 * (end + extra))
                for name, (end, extra) in ends.items()
            }
        )

    def _bytes(self) -> int:
        return sum((len(stack.free) + len(stack.tied)) * EDGE.itemsize for stack in self._queue)


def _with_room(records: np.ndarray, room: int) -> np.ndarray:
    larger = np.empty(room, records.dtype)
    larger[: len(records)].view(np.uint8)[:] = records.view(np.uint8)  # quicker than by field
    return larger
