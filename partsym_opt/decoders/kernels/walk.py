"""The one tree search: depth first through successive cancellation, within a radius.

Counting weights and ML decoding differ only in the four functions that they give to `walker`.
Every sum is taken in one order at all widths of the vectors, and so is every step counted.
"""

from collections.abc import Callable
from typing import Any

from numba import types

from partsym_opt.decoders.kernels.compiling import LANES, inlined
from partsym_opt.decoders.kernels.simd import (
    FLOATS,
    INDEX,
    MAGNITUDE,
    SIGN,
    Vector,
    as_floats,
    as_words,
    lane_numbers,
    lesser,
    load,
    lowest_bit,
    operation,
    permute,
    select,
    store,
    words,
)
from partsym_opt.decoders.kernels.tree import (
    Path,
    Tree,
    encode_node,
    lane_bits,
    place,
    short_word,
    toggle,
)

LLRS_PER_STEP = 16  # a leaf is one step of work, and so are this many LLRs of a long node

_first_lane = operation(
    types.float32, lambda ir, lanes: ir.extract_element(lanes, INDEX(0)), FLOATS
)


@inlined
def _of_sum(a: Vector, b: Vector) -> Vector:
    return lesser(a & MAGNITUDE, b & MAGNITUDE) | (a ^ b) & SIGN


@inlined
def _added(a: Vector, b: Vector) -> Vector:
    return as_words(as_floats(a) + as_floats(b))


@inlined
def _partners(lanes: Vector, level: int) -> Vector:
    return permute(lanes, lane_numbers() ^ 1 << level)


@inlined
def _turn_right(tree: Tree, path: Path, level: int, row: int) -> Vector:
    """Work out the LLRs of a second child from its sibling's word. Return their last vector."""
    size = 1 << level
    source, target = place(tree, level + 1, row - size), place(tree, level, row)
    if size < LANES:
        known = short_word(path.inputs, level, row - size) & (1 << size) - 1
        signs = words(known) >> (lane_numbers() & 2 * size - 1) << 31
        parent = load(path.llrs, source) ^ signs
        llrs = _added(parent, _partners(parent, level))
        store(path.llrs, target, llrs)
        return llrs
    encode_node(path, level, row - size)
    llrs = words(0)
    for at in range(size // LANES):
        signs = words(lane_bits(path.word, at)) >> lane_numbers() << 31
        first, second = load(path.llrs, source + at), load(path.llrs, source + size // LANES + at)
        llrs = _added(first ^ signs, second)
        store(path.llrs, target + at, llrs)
    return llrs


@inlined
def _down_to_leaf(tree: Tree, path: Path, level: int, row: int, llrs: Vector) -> Vector:
    """Go through first children, from a node whose last vector is `llrs`."""
    while level > tree.leaf_levels[row]:
        level -= 1
        count, target = (1 << level) // LANES, place(tree, level, row)
        if not count:
            llrs = _of_sum(llrs, _partners(llrs, level))
            store(path.llrs, target, llrs)
            continue
        source = place(tree, level + 1, row)
        for at in range(count):
            llrs = _of_sum(load(path.llrs, source + at), load(path.llrs, source + count + at))
            store(path.llrs, target + at, llrs)
    return llrs


@inlined
def _leaf_costs(path: Path, level: int, row: int, llrs: Vector) -> tuple[float, float]:
    """What a leaf costs with the inputs as they are, and with its last one changed."""
    towards = llrs ^ words(short_word(path.inputs, level, row) & 0xFF) >> lane_numbers() << 31
    kept, changed = select(towards, llrs & MAGNITUDE, 0), select(towards, 0, llrs & MAGNITUDE)
    for stage in range(level):
        kept = _added(kept, _partners(kept, stage))
        changed = _added(changed, _partners(changed, stage))
    return _first_lane(as_floats(kept)), _first_lane(as_floats(changed))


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
        llrs = (
            _turn_right(tree, path, level, row) if row else load(path.llrs, place(tree, level, 0))
        )
        llrs = _down_to_leaf(tree, path, level, row, llrs)
        kept, changed = _leaf_costs(path, tree.leaf_levels[row], row, llrs)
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
                llrs = _turn_right(tree, path, level, row)
                if settles(tree, path, goal, row, metric):
                    break
                llrs = _down_to_leaf(tree, path, level, row, llrs)
                cost, other = _leaf_costs(path, tree.leaf_levels[row], row, llrs)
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
