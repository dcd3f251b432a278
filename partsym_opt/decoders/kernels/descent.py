"""The steps of one path down the tree, by min-sum. Each sum has one order at every width."""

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
    floats,
    lane_numbers,
    lesser,
    load,
    operation,
    permute,
    select,
    store,
    top_bits,
    words,
)
from partsym_opt.decoders.kernels.tree import (
    Path,
    Tree,
    encode_node,
    lane_bits,
    place,
    short_word,
)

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
def turn_right(tree: Tree, path: Path, level: int, row: int) -> Vector:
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
def down_to_leaf(tree: Tree, path: Path, level: int, row: int, llrs: Vector) -> Vector:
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
def leaf_costs(path: Path, level: int, row: int, llrs: Vector) -> tuple[float, float]:
    """What a leaf costs with the inputs as they are, and with its last one changed."""
    towards = llrs ^ words(short_word(path.inputs, level, row) & 0xFF) >> lane_numbers() << 31
    kept, changed = select(towards, llrs & MAGNITUDE, 0), select(towards, 0, llrs & MAGNITUDE)
    for stage in range(level):
        kept = _added(kept, _partners(kept, stage))
        changed = _added(changed, _partners(changed, stage))
    return _first_lane(as_floats(kept)), _first_lane(as_floats(changed))


@inlined
def forced_word(
    path: Path, first: int, level: int, metric: float, radius: float
) -> tuple[bool, int]:
    """Whether the radius leaves no room to go against any LLR of a node, and the LLRs' signs."""
    signs, sure = 0, -1
    for at in range(max((1 << level) // LANES, 1)):
        llrs = load(path.llrs, first + at)
        sure &= top_bits(floats(radius) < as_floats(llrs & MAGNITUDE) + metric)
        signs |= top_bits(llrs) << at * LANES
    return sure == (1 << LANES) - 1, signs
