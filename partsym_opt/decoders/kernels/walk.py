"""The one tree search: depth first through successive cancellation, within a radius.

Counting weights and ML decoding differ only in the four functions that they give to `walker`.
It takes the same steps, and counts them alike, at every width of the vectors.
"""

from collections.abc import Callable
from typing import Any

from numba import types

from partsym_opt.decoders.kernels.compiling import LANES, inlined
from partsym_opt.decoders.kernels.descent import down_to_leaf, forced_word, leaf_costs, turn_right
from partsym_opt.decoders.kernels.simd import (
    load,
    lowest_bit,
)
from partsym_opt.decoders.kernels.tree import (
    Path,
    Tree,
    place,
    take_word,
    toggle,
)

LLRS_PER_STEP = 16  # a leaf is one step of work, and so are this many LLRs of a long node
_TOP_FORCED_LEVEL = 6  # the word of such a node fits one integer


@inlined
def root_of(tree: Tree) -> tuple[int, int]:
    """The run of `path.llrs` that the channel's LLRs fill. Those of a short code must repeat."""
    first = place(tree, tree.m, 0) * LANES
    return first, first + max(len(tree.free), LANES)


@inlined
def follow_zero(tree: Tree, path: Path) -> float:
    """Start a search from the LLRs at the root: take the zero word's path, and return its metric.

    Every other codeword leaves that path at one free row, and those rows are left to be tried.
    """
    path.inputs[:] = 0
    row, height, metric = 0, 0, types.float32(0)
    while row < len(tree.free):
        level = lowest_bit(row | 1 << tree.m)
        llrs = turn_right(tree, path, level, row) if row else load(path.llrs, place(tree, level, 0))
        llrs = down_to_leaf(tree, path, level, row, llrs)
        kept, changed = leaf_costs(path, tree.leaf_levels[row], row, llrs)
        row += 1 << tree.leaf_levels[row]
        path.rows[height], path.metrics[height] = row - 1, metric + changed
        height += tree.free[row - 1]
        metric += kept
    path.height[0], path.work[0] = height, 0
    return metric  # type: ignore[no-any-return]


def walker(
    resumes: Callable[..., bool],
    settles: Callable[..., bool],
    mirrors: Callable[..., bool],
    arrives: Callable[..., float],
) -> Callable[[Tree, Path, Any, float, int], None]:
    """The search for one purpose, whose own arrays are the `goal`.

    `resumes` may refuse a path that has just been given the other value at a row. `settles` may
    deal with all that follows the start of a node. `mirrors` may let one of two values of equal
    cost stand for both. `arrives` is given each codeword within the radius, and returns the radius.
    """

    @inlined
    def walk(tree: Tree, path: Path, goal: Any, radius: float, budget: int) -> None:
        """Go on until no row is left to be tried, or until `path.work` has reached the budget."""
        height = path.height[0]
        while height and path.work[0] < budget:
            height -= 1
            row, metric = path.rows[height], path.metrics[height]
            if metric > radius:
                continue
            toggle(tree, path.inputs, row)
            if not resumes(path, goal, row, radius - metric):
                continue
            row += 1
            while row < len(tree.free) and metric <= radius:
                level = lowest_bit(row)
                path.work[0] += 1 + (1 << level) // LLRS_PER_STEP
                llrs = turn_right(tree, path, level, row)
                if tree.leaf_levels[row] < level <= _TOP_FORCED_LEVEL:
                    forced, word = forced_word(path, place(tree, level, row), level, metric, radius)
                    if forced:
                        if not take_word(tree, path.inputs, level, row, word):
                            break
                        row += 1 << level
                        continue
                if settles(tree, path, goal, row, metric):
                    break
                llrs = down_to_leaf(tree, path, level, row, llrs)
                cost, other = leaf_costs(path, tree.leaf_levels[row], row, llrs)
                row += 1 << tree.leaf_levels[row]
                if tree.free[row - 1]:
                    if other < cost:
                        toggle(tree, path.inputs, row - 1)
                        cost, other = other, cost
                    if not (other == cost and mirrors(path, goal, row - 1)):
                        path.rows[height], path.metrics[height] = row - 1, metric + other
                        height += metric + other <= radius
                metric += cost
            if row == len(tree.free) and metric <= radius:
                path.work[0] += 1
                radius = arrives(path, goal, metric)
        path.height[0] = height

    return walk
