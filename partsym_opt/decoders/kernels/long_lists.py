"""The forks of one list in several vectors. Few paths change, so they are copied one at a time.

A final list gives its paths the lanes that short_lists.py describes. Any other takes what lanes are
free, holds only the paths whose metric is below its doubt, and shrinks when they become fewer.
"""

from partsym_opt.decoders.kernels.bits import vectors_of
from partsym_opt.decoders.kernels.compiling import LANE_BITS, LANES, rolled
from partsym_opt.decoders.kernels.following import read
from partsym_opt.decoders.kernels.nodes import least_magnitude, strike
from partsym_opt.decoders.kernels.schedule import Step
from partsym_opt.decoders.kernels.selecting import (
    count_below,
    find_cut,
    lanes_between,
    pair_one_by_one,
    sort_lanes,
)
from partsym_opt.decoders.kernels.simd import (
    INFINITY,
    SIGN,
    Array,
    as_floats,
    load,
    store,
    words,
)
from partsym_opt.decoders.kernels.workspace import Long, Paths, Shape, State

_DESCENDING = 0xFFFFFFFF


@rolled
def _blocks_for(lanes: int) -> int:
    return (lanes + LANES - 1) >> LANE_BITS


@rolled
def _copy(source: int, target: int, step: Step, bits: Array, state: State) -> None:
    """Copy a path's origin and the words of its node. No source is ever a target too."""
    state.origin[target] = state.origin[source]
    for word in vectors_of(step.start, step.size, 1):
        found = bits[source >> LANE_BITS, word, source & (LANES - 1)]
        bits[target >> LANE_BITS, word, target & (LANES - 1)] = found


@rolled
def _choose(shape: Shape, blocks: int, state: State, long: Long) -> tuple[int, int]:
    """Fill `sources` and `targets`. Return how many pairs there are, and the blocks in use."""
    if shape.final and blocks == _blocks_for(shape.size):
        if blocks == 2:  # few paths change in so few blocks, and a fixed number unrolls the loops
            return pair_one_by_one(shape.size, 2, state, long), blocks
        if blocks == 4:
            return pair_one_by_one(shape.size, 4, state, long), blocks
    low, high, lanes = find_cut(shape, blocks, state, long)
    offers = lanes_between(long.candidate, 0, high, blocks, long.sources) if lanes else 0
    if not offers:
        return 0, blocks
    for block in range(blocks, _blocks_for(lanes)):
        store(state.metric, block, words(INFINITY))
        store(state.origin, block, words(0))
    blocks = max(blocks, _blocks_for(lanes))
    room = lanes_between(state.metric, low, SIGN, blocks, long.targets)
    if not shape.final:
        return offers, blocks
    room -= max(blocks * LANES - shape.size, 0)  # the last lanes may lie past the list
    sort_lanes(long.sources, offers, long.candidate, 0, long)
    sort_lanes(long.targets, room if low < INFINITY else 0, state.metric, _DESCENDING, long)
    gains = 0
    for pair in range(min(offers, room)):
        gains += long.candidate[long.sources[pair]] < state.metric[long.targets[pair]]
    return gains, blocks


@rolled
def _shrink(step: Step, blocks: int, paths: Paths, state: State, long: Long) -> int:
    """Move the paths that still count into as few blocks as hold them. Return that number."""
    doubt = int(state.doubt[0])
    fewer = _blocks_for(count_below(state.metric, doubt, blocks))
    if fewer < blocks:
        beyond = fewer * LANES
        lanes_between(state.metric, doubt, SIGN, fewer, long.targets)
        strays = lanes_between(state.metric[beyond:], 0, doubt, blocks - fewer, long.sources)
        for pair in range(strays):
            source, target = beyond + long.sources[pair], int(long.targets[pair])
            _copy(source, target, step, paths.bits, state)
            state.metric[target] = state.metric[source]
    return fewer


@rolled
def fork_long(
    step: Step, shape: Shape, older: int, paths: Paths, state: State, long: Long
) -> tuple[bool, int]:
    """Like `fork_short`. It also returns how many blocks are in use, which were `older` before."""
    blocks, moved = older, False
    for block in range(older):
        weakest = least_magnitude(paths.llrs[block], step.size)
        store(long.weakest, block, weakest)
        store(long.candidate, block, as_floats(load(state.metric, block)) + as_floats(weakest))
    for fork in range(step.size):
        for block in range(blocks if fork else 0):
            weakest = read(long.weakest, 1, 0, load(state.origin, block), older)
            store(long.candidate, block, as_floats(load(state.metric, block)) + as_floats(weakest))
        pairs, blocks = _choose(shape, blocks, state, long)
        if not pairs:
            break  # the later flips cost still more
        moved = True
        for block in range(older):
            place, weakest = strike(paths.llrs[block], step.size, load(long.weakest, block))
            store(long.place, block, place)
            store(long.weakest, block, weakest)
        for pair in range(pairs):
            source, target = int(long.sources[pair]), int(long.targets[pair])
            _copy(source, target, step, paths.bits, state)
            state.metric[target] = long.candidate[source]
            flipped = step.start + long.place[state.origin[source]]
            paths.bits[target >> LANE_BITS, flipped >> 5, target & (LANES - 1)] ^= 1 << (
                flipped & 31
            )
    fewer = _shrink(step, blocks, paths, state, long) if state.doubt[0] < INFINITY else blocks
    return moved or fewer < blocks, fewer
