"""List decoding of a batch: start the paths, and pick each frame's word from among them.

A short list takes `span` lanes, a power of two, so that several frames share a vector. A long one
takes `blocks` whole vectors.
"""

import numpy as np

from partsym_opt.decoders.kernels.bits import clear, permuted_word, precode, transform
from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.paths import walk
from partsym_opt.decoders.kernels.simd import (
    Array,
    lane_numbers,
    load,
    lowest_bit,
    permute,
    select,
    store,
)
from partsym_opt.decoders.kernels.survivors import INFINITY, METRIC

_NO_PATH = 0xFFFFFFFF


@inlined
def _start(llrs: Array, frame: int, order: Array, span: int, blocks: int, work: Array) -> None:
    """Give each list, from that of `frame` on, its LLRs in this order and one path."""
    alpha, _, inputs, state = work
    n, lanes = len(order), lane_numbers()
    owners = (lanes >> lowest_bit(span)) + (frame & (LANES - 1))
    for at in range(n):
        row = permute(load(llrs, frame // LANES * n + order[at]), owners)
        for block in range(blocks):
            store(alpha, (n + at) * blocks + block, row)
    for block in range(blocks):
        is_first = (lanes + block * LANES) & (span - 1) == 0
        store(state, METRIC * blocks + block, select(is_first, 0, INFINITY))
    clear(inputs, 0, n, blocks)


@inlined
def _apply_crc(crc: Array, n: int, blocks: int, paths: Array, state: Array) -> None:
    """Rank the paths that fail the CRC after all others, and make codewords of their payloads."""
    transform(paths, paths, 0, n, blocks)
    for block in range(blocks):
        failed = precode(paths, crc, 0, len(crc[0]), block, blocks)
        metric = load(state, METRIC * blocks + block)
        store(state, METRIC * blocks + block, select(metric < INFINITY, metric | failed << 31, -1))
    transform(paths, paths, 0, n, blocks)


@inlined
def _decode(llrs: Array, plan: Array, sizes: Array, blocks: int, work: Array, out: Array) -> None:
    (steps, checks, orders, inverses), crc = plan
    frames, count, span = sizes
    _, beta, spare, state = work
    n, together = orders.shape[1], max(LANES // span, 1)
    best = state[-2]
    decided, detected = out
    for frame in range(0, frames, together):
        best[:together] = _NO_PATH
        for member in range(len(orders)):
            _start(llrs, frame, orders[member], span, blocks, work)
            walk(steps, checks, count, span, blocks, work)
            paths = spare if member else beta
            for at in range(len(beta) * blocks if member else 0):
                word = permuted_word(beta, inverses[member], at // blocks, at % blocks, blocks)
                store(spare, at, word)
            if len(crc[0]):
                _apply_crc(crc, n, blocks, paths, state)
            for which in range(together):
                lane, score = which * span, np.uint32(_NO_PATH)
                for path in range(which * span, which * span + count):
                    if state[METRIC, path] < score:
                        lane, score = path, state[METRIC, path]
                if score < best[which]:
                    best[which] = score
                    detected[frame + which] = score >> 31
                    for word in range(len(paths)):
                        decided[frame // LANES, word, frame % LANES + which] = paths[word, lane]


# With the number of blocks fixed, the compiler unrolls every loop over them.
@kernel
def _in_one_block(llrs: Array, plan: Array, sizes: Array, work: Array, decided: Array) -> None:
    _decode(llrs, plan, sizes, 1, work, decided)


@kernel
def _in_two_blocks(llrs: Array, plan: Array, sizes: Array, work: Array, decided: Array) -> None:
    _decode(llrs, plan, sizes, 2, work, decided)


@kernel
def _in_four_blocks(llrs: Array, plan: Array, sizes: Array, work: Array, decided: Array) -> None:
    _decode(llrs, plan, sizes, 4, work, decided)


@kernel
def _in_many_blocks(llrs: Array, plan: Array, sizes: Array, work: Array, decided: Array) -> None:
    _decode(llrs, plan, sizes, work[0].shape[1] // LANES, work, decided)


def decode_lists(llrs: Array, plan: Array, sizes: Array, work: Array, decided: Array) -> None:
    """`sizes` are the number of frames, the list size and its span."""
    kernels = {1: _in_one_block, 2: _in_two_blocks, 4: _in_four_blocks}
    kernels.get(work[0].shape[1] // LANES, _in_many_blocks)(llrs, plan, sizes, work, decided)
