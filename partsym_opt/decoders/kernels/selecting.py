"""Which candidates of a long list replace which of its paths, in time that grows like its size.

A bisection finds the metric at which the list is cut. The candidates below the cut become
`sources`, and the lanes from the cut on become `targets`. A final list then sorts both, so that
each path takes its proper lane.
"""

from partsym_opt.decoders.kernels.compiling import LANES, rolled
from partsym_opt.decoders.kernels.intrinsics import ones
from partsym_opt.decoders.kernels.simd import (
    INFINITY,
    Array,
    Vector,
    greater,
    greatest,
    lane_numbers,
    least,
    lesser,
    load,
    lowest_bit,
    select,
    store,
    top_bits,
    words,
)
from partsym_opt.decoders.kernels.workspace import Long, Shape, State

_AT_ONCE = 64 // LANES  # blocks whose flags fit into one integer
_FEW = 2 * LANES  # so many metrics near the cut are quicker to sort than to tell apart by bisection


@rolled
def count_below(metrics: Array, cut: int, blocks: int) -> int:
    count = 0
    for block in range(blocks):
        count += ones(top_bits(load(metrics, block) < cut))
    return count


@rolled
def lanes_between(metrics: Array, low: int, high: int, blocks: int, lanes: Array) -> int:
    """List the lanes whose metric is at least `low` and below `high`. Return how many they are."""
    count = 0
    for first in range(0, blocks, _AT_ONCE):
        flags = 0
        for block in range(first, min(first + _AT_ONCE, blocks)):
            flags |= top_bits(load(metrics, block) - low < high - low) << (block - first) * LANES
        while flags:
            lanes[count] = first * LANES + lowest_bit(flags)
            count, flags = count + 1, flags & (flags - 1)
    return count


@rolled
def sort_lanes(lanes: Array, count: int, metrics: Array, flip: int, long: Long) -> None:
    """Sort by metric ^ flip, and keep the order of equals. Counting ranks needs no branch."""
    for at in range(count):
        long.keys[at], long.scratch[at] = metrics[lanes[at]] ^ flip, lanes[at]
    for block in range((count + LANES - 1) // LANES):
        keys, ranks = load(long.keys, block), words(0)
        for other in range(count):
            ranks -= long.keys[other] < keys
        store(long.ranks, block, ranks)
    placed = long.keys  # for each rank, how many of its equals have their place
    for block in range((count + LANES - 1) // LANES):
        store(placed, block, words(0))
    for at in range(count):
        rank = long.ranks[at]
        lanes[rank + placed[rank]] = long.scratch[at]
        placed[rank] += 1


@rolled
def _in_list(block: int, size: int) -> Vector:
    return lane_numbers() + block * LANES < size


@rolled
def _best(candidates: Array, blocks: int) -> int:
    lowest = words(INFINITY)
    for block in range(blocks):
        lowest = lesser(lowest, load(candidates, block))
    return int(least(lowest))


@rolled
def _worst(metrics: Array, size: int, blocks: int) -> int:
    """The metric of the worst path, which is infinite while the list has room."""
    highest = words(INFINITY if blocks * LANES < size else 0)
    for block in range(blocks):
        highest = greater(highest, load(metrics, block) & _in_list(block, size))
    return int(greatest(highest))


@rolled
def _pool_below(cut: int, blocks: int, state: State, long: Long) -> int:
    count = 0
    for block in range(blocks):
        count += ones(top_bits(load(state.metric, block) < cut))
        count += ones(top_bits(load(long.candidate, block) < cut))
    return count


@rolled
def find_cut(shape: Shape, blocks: int, state: State, long: Long) -> tuple[int, int, int]:
    """Return `low`, `high`, and how many lanes the list needs, or 0 if it stays as it is.

    Of the paths and the candidates, all below `low` survive and none from `high` on. Only a final
    list leaves any in between. Another one that meets a tie at the cut lowers its doubt to it.
    """
    best, worst = _best(long.candidate, blocks), _worst(state.metric, shape.size, blocks)
    low, high = best, min(worst + 1, int(state.doubt[0]))
    if best >= (worst if shape.final else high):
        return 0, 0, 0
    fewer, more = 0, _pool_below(high, blocks, state, long)
    if more <= shape.size:
        return high, high, more
    stalled = 0  # many equal metrics would keep a final list's bisection busy for nothing
    while high - low > 1 and not (shape.final and (more - fewer <= _FEW or stalled > 1)):
        middle = (low + high) >> 1
        count = _pool_below(middle, blocks, state, long)
        if count == shape.size:
            return middle, middle, count
        stalled = stalled + 1 if count == more else 0
        low, fewer = (middle, count) if count < shape.size else (low, fewer)
        high, more = (middle, count) if count > shape.size else (high, more)
    if shape.final:
        return low, high, shape.size
    state.doubt[0] = low
    return low, low, shape.size


@rolled
def _take(metrics: Array, sought: int, instead: int, blocks: int) -> int:
    """Replace a metric wherever it occurs. Return an integer with a bit for each of those lanes."""
    flags = 0
    for block in range(blocks):
        found = load(metrics, block) == sought
        store(metrics, block, select(found, instead, load(metrics, block)))
        flags |= top_bits(found) << block * LANES
    return flags


@rolled
def pair_one_by_one(size: int, blocks: int, state: State, long: Long) -> int:
    """Fill `sources` and `targets` for a final list of a few blocks, with no cut and no sorting.

    Equal metrics are found together, and wait as the bits of `offers` and `room` for their turn.
    """
    candidates, metrics = long.keys, long.scratch
    for block in range(blocks):
        store(candidates, block, load(long.candidate, block))
        store(metrics, block, load(state.metric, block) & _in_list(block, size))
    pairs = best = worst = offers = room = 0
    while True:
        if not offers:
            best = _best(candidates, blocks)
            offers = _take(candidates, best, INFINITY, blocks)
        if not room:
            worst = _worst(metrics, size, blocks)
            room = _take(metrics, worst, 0, blocks)
        if best >= worst:
            return pairs
        long.sources[pairs], long.targets[pairs] = lowest_bit(offers), lowest_bit(room)
        pairs, offers, room = pairs + 1, offers & (offers - 1), room & (room - 1)
