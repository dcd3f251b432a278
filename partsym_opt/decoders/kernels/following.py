"""Reading a list's older rows in the order that its paths have by now."""

from partsym_opt.decoders.kernels.compiling import LANE_BITS, LANES, PERMUTES, rolled
from partsym_opt.decoders.kernels.intrinsics import gather, permute_two
from partsym_opt.decoders.kernels.simd import Array, Vector, load, permute, select, store
from partsym_opt.decoders.kernels.workspace import Long

MOST_PERMUTES = LANES // 2 if PERMUTES else 1  # for more blocks, single lanes are quicker to fetch


@rolled
def read(rows: Array, height: int, row: int, origin: Vector, older: int) -> Vector:
    """The lanes `origin` of a row that fills `older` blocks, each of `height` rows."""
    if older > MOST_PERMUTES:
        offsets = (origin >> LANE_BITS) * (height * LANES) + (origin & (LANES - 1))
        return gather(rows, row * LANES, offsets)
    if older == 1:
        return permute(load(rows, row), origin)
    found = permute_two(load(rows, row), load(rows, height + row), origin)
    for block in range(2, older, 2):
        first, second = block * height + row, min(block + 1, older - 1) * height + row
        there = permute_two(load(rows, first), load(rows, second), origin)
        found = select(origin < block * LANES, found, there)
    return found


@rolled
def follow(
    rows: Array, row: int, origins: Array, older: int, blocks: int, long: Long | None
) -> None:
    """Reorder a row in place. It filled `older` blocks, and will fill `blocks`."""
    if long is None:
        store(rows, row, permute(load(rows, row), load(origins, 0)))
    else:
        height = rows.shape[1]
        for block in range(blocks):
            store(long.scratch, block, read(rows, height, row, load(origins, block), older))
        for block in range(blocks):
            store(rows, block * height + row, load(long.scratch, block))


@rolled
def exchange_blocks(long: Long | None, level: int, blocks: int) -> int:
    """Note how many blocks the rows of a level fill from here on. Return how many they filled."""
    if long is None:
        return 1
    older = int(long.blocks_at[level])
    long.blocks_at[level] = blocks
    return older
