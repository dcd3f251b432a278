"""The tree search with each position's weight as its LLR, so that a word's metric is its weight."""

from collections import Counter
from collections.abc import Collection
from copy import deepcopy
from typing import NamedTuple

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.counting.endings import (
    LIMB_BITS,
    LIMBS,
    SHORTEST,
    Endings,
    add_power,
    endings_of,
    settle,
)
from partsym_opt.counting.translations import Stabilisers, go_back, halve, preserving, stabilisers
from partsym_opt.decoders.kernels.compiling import inlined, kernel
from partsym_opt.decoders.kernels.layout import CERTAIN, Llrs
from partsym_opt.decoders.kernels.tree import Integers, Path, Tree, new_path, tree_of
from partsym_opt.decoders.kernels.walk import follow_zero, root_of, walker


class Goal(NamedTuple):
    """`tally` has the limbs of a count for each weight within the radius.

    If there is room in `inputs`, the words are listed there instead, with their `weights`.
    `listed[0]` says how many were met, which is one too many if the room ran out.
    """

    tally: Integers
    endings: Endings
    group: Stabilisers
    inputs: Integers
    weights: Integers
    listed: Integers


@inlined
def _resumes(path: Path, goal: Goal, row: int, slack: float) -> bool:
    go_back(goal.group, row)
    return True


@inlined
def _settles(tree: Tree, path: Path, goal: Goal, row: int, metric: float) -> bool:
    size = len(tree.free) - row
    if size & size - 1 or size < SHORTEST:
        return False
    doublings = -1 if len(goal.inputs) else goal.group.halvings[0]
    return settle(tree, path, goal.endings, row, goal.tally[int(metric) :], doublings)


@inlined
def _mirrors(path: Path, goal: Goal, row: int) -> bool:
    return halve(goal.group, path.inputs, row)


@inlined
def _arrives(path: Path, goal: Goal, metric: float) -> float:
    if not len(goal.inputs):
        add_power(goal.tally, int(metric), goal.group.halvings[0])
        return len(goal.tally) - 1.0
    slot = goal.listed[0]
    goal.listed[0] += 1
    if slot == len(goal.inputs):
        return -1.0
    goal.weights[slot] = metric
    for index in range(len(path.inputs)):
        goal.inputs[slot, index] = path.inputs[index]
    return len(goal.tally) - 1.0


_walk = walker(_resumes, _settles, _mirrors, _arrives)


@kernel
def _count(tree: Tree, path: Path, goal: Goal, costs: Llrs, budget: int) -> None:
    """Go on for `budget` steps. With `costs`, start afresh."""
    if len(costs):
        first, last = root_of(tree)
        for position in range(last - first):
            path.llrs[first + position] = costs[position & len(costs) - 1]
        follow_zero(tree, path)
    path.work[0] = 0
    _walk(tree, path, goal, len(goal.tally) - 1.0, budget)


class Prepared(NamedTuple):
    """What the searches of one code share, whatever their radius."""

    tree: Tree
    costs: Llrs
    endings: Endings


def prepare(code: Code) -> Prepared:
    costs = np.where(code.shortened, CERTAIN, code.copies).astype(np.float32)
    tree = tree_of(code.mother)
    return Prepared(tree, costs, endings_of(tree))


class Subtrees:
    """A job: the codewords of weight 1 to `radius` in the subtrees that are still to be searched.

    With `room`, it lists up to so many of them in `goal`, and its counts mean nothing.
    """

    def __init__(self, code: Prepared, radius: int, room: int = 0) -> None:
        self._tree, self._costs, self._path = code.tree, code.costs, new_path(code.tree)
        self.goal = Goal(
            np.zeros((radius + 1, LIMBS), np.int64),
            code.endings,
            stabilisers([] if room else preserving(code.tree, code.costs)),
            np.empty((room, len(self._path.inputs)), np.int64),
            np.empty(room, np.int64),
            np.zeros(1, np.int64),
        )

    @property
    def done(self) -> bool:
        return not len(self._costs) and not self._path.height[0]

    def run(self, budget: int) -> tuple[Counter[int], int]:
        """Go on for about `budget` steps. Return the words found meanwhile, and the steps."""
        tally, found = self.goal.tally, Counter[int]()
        _count(self._tree, self._path, self.goal, self._costs, budget)
        self._costs = self._costs[:0]
        for weight, limb in np.argwhere(tally).tolist():
            found[weight] += int(tally[weight, limb]) << LIMB_BITS * limb
        tally[:] = 0
        return found, int(self._path.work[0])

    def skip_leading(self, rows: Collection[int]) -> None:
        """Before the first run, leave out the words whose first nonzero input is at these rows."""
        self.run(0)
        path, height = self._path, self._path.height[0]
        self._keep(np.flatnonzero(np.isin(path.rows[:height], list(rows), invert=True)))

    def _keep(self, entries: Integers) -> None:
        self._path.height[0] = len(entries)
        for stack in (self._path.rows, self._path.metrics):
            stack[: len(entries)] = stack[entries]

    def split(self) -> "Subtrees | None":
        """Give every other subtree to a new job."""
        height = int(self._path.height[0])
        if height < 2:
            return None
        other = deepcopy(self, {id(self._tree): self._tree})
        self._keep(np.arange(0, height, 2))
        other._keep(np.arange(1, height, 2))
        return other
