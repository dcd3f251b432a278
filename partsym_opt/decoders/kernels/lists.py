"""List decoding of chosen frames: start the paths, and pick each frame's word from among them.

A path's score is its metric, with the top bit set if it fails the CRC.
"""

from partsym_opt.decoders.kernels.bits import permuted_word, precode, transform
from partsym_opt.decoders.kernels.compiling import LANE_BITS, LANES, kernel, rolled
from partsym_opt.decoders.kernels.intrinsics import gather
from partsym_opt.decoders.kernels.paths import walk
from partsym_opt.decoders.kernels.simd import (
    INFINITY,
    SIGN,
    Array,
    Vector,
    lane_numbers,
    lesser,
    load,
    lowest_bit,
    permute,
    select,
    store,
    top_bits,
    words,
)
from partsym_opt.decoders.kernels.workspace import Findings, Long, Paths, Plan, Shape, State

_NO_PATH = 0xFFFFFFFF


@rolled
def _start(
    llrs: Array, frames: Array, order: Array, shape: Shape, root: Array, state: State, limits: Array
) -> None:
    """Give the list of each frame its LLRs in this order, its limit, and one path."""
    n, lanes = len(order), lane_numbers()
    owners = gather(frames, 0, lesser(lanes >> lowest_bit(shape.span), len(frames) - 1))
    for which in range(len(frames)):
        group = frames[which] >> LANE_BITS
        if not which:
            for at in range(n):
                store(root, n + at, permute(load(llrs, group * n + order[at]), owners))
        elif group != frames[which - 1] >> LANE_BITS:
            for at in range(n):
                row = permute(load(llrs, group * n + order[at]), owners)
                store(root, n + at, select(owners >> LANE_BITS == group, row, load(root, n + at)))
    limit = words(INFINITY) if shape.final else gather(limits, 0, owners)
    store(state.limit, 0, limit)
    store(state.doubt, 0, limit)
    store(state.metric, 0, select(lanes & (shape.span - 1) == 0, 0, INFINITY))


@rolled
def _apply_crc(crc: Array, n: int, bits: Array) -> Vector:
    """Make codewords of these words' payloads. Return 1 in the lanes that failed the CRC."""
    transform(bits, bits, 0, n, 1)
    failed = precode(bits, crc, 0, len(crc[0]), 0, 1)
    transform(bits, bits, 0, n, 1)
    return failed


@kernel
def check_words(crc: Array, n: int, decided: Array, detected: Array) -> None:
    """Treat the words of SC as a list of one treats its own."""
    for group in range(len(decided)):
        failed = top_bits(_apply_crc(crc, n, decided[group]) << 31)
        for lane in range(LANES):
            detected[group * LANES + lane] = failed >> lane & 1


@rolled
def _finish(plan: Plan, member: int, block: int, paths: Paths, state: State) -> None:
    """Put the words in the code's own order, make codewords of their payloads, and score them."""
    bits, spare, n = paths.bits[block], paths.llrs[block], plan.orders.shape[1]
    width = (n + 31) >> 5 if member else 0
    for word in range(width):
        store(spare, word, permuted_word(bits, plan.inverses[member], word))
    for word in range(width):
        store(bits, word, load(spare, word))
    failed = _apply_crc(plan.crc, n, bits) if len(plan.crc[0]) else words(0)
    metric = load(state.metric, block)
    store(state.metric, block, select(metric < INFINITY, metric | failed << 31, _NO_PATH))


@rolled
def _pick(frame: int, lanes: range, paths: Paths, state: State, found: Findings) -> None:
    """Take the best word in these lanes, unless an earlier member's is as good."""
    winner, best, second, doubt = 0, _NO_PATH, _NO_PATH, INFINITY
    for lane in lanes:
        score = int(state.metric[lane])
        winner = lane if score < best else winner
        best, second = min(best, score), min(second, max(best, score))
        doubt = min(doubt, int(state.doubt[lane & (LANES - 1)]))
    if best >= state.best[lanes.start]:
        return
    state.best[lanes.start] = best
    for word in range(found.words.shape[1]):
        bits = paths.bits[winner >> LANE_BITS, word, winner & (LANES - 1)]
        found.words[frame >> LANE_BITS, word, frame & (LANES - 1)] = bits
    found.detected[frame] = best >= SIGN
    found.settled[frame] = (best < second) & ((best < doubt) | (doubt == INFINITY))
    found.limits[frame] = min(int(found.limits[frame]), best + 1)


@kernel
def decode_lists(
    llrs: Array,
    frames: Array,
    plan: Plan,
    shape: Shape,
    paths: Paths,
    state: State,
    long: Long | None,
    found: Findings,
) -> tuple[int, int]:
    """Decode the frames of these numbers, and add to what was `found`.

    Return how many are settled, and how many others have a lower limit than before.
    """
    together, settled, tightened = max(LANES // shape.span, 1), 0, 0
    for first in range(0, len(frames), together):
        some = frames[first : first + together]
        store(state.best, 0, words(_NO_PATH))
        for member in range(len(plan.orders)):
            _start(llrs, some, plan.orders[member], shape, paths.llrs, state, found.limits)
            blocks = walk(plan, shape, paths, state, long)
            for block in range(blocks):
                _finish(plan, member, block, paths, state)
            for which in range(len(some)):
                frame, lane = int(some[which]), which * shape.span
                lanes, limit = (
                    range(lane, lane + min(shape.span, blocks * LANES)),
                    found.limits[frame],
                )
                _pick(frame, lanes, paths, state, found)
                settled += found.settled[frame]
                tightened += (found.limits[frame] < limit) & ~found.settled[frame]
    return settled, tightened
