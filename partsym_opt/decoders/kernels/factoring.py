"""LU factoring over GF(2), of a matrix in each lane.

A row is an equation and a column is an unknown. `matrix[part, row]` holds the row's bits in one
slice of the columns. The slices are factored in turn, so a slice need not exist before its turn.
The pivot of column j is moved to row j, and `origins[j]` says from where. Each row that it is added
to keeps its bit j, as the record that later slices follow.

A pivot comes from as early a row as it can. So the first e rows have full rank on the first u
columns exactly when the first u origins are all below e.
"""

from partsym_opt.decoders.kernels.compiling import LANES, inlined, kernel
from partsym_opt.decoders.kernels.simd import (
    Array,
    Vector,
    greatest,
    load,
    select,
    store,
    top_bits,
    words,
)

SPARE_ROWS = 4  # a matrix has room for so many rows after its last


@inlined
def _plus(row: Vector, pivot: Vector, flags: Vector, bit: Vector) -> Vector:
    """Add the pivot where the flags have this bit. A select would compile to slow masked stores."""
    return row ^ pivot & (flags & bit == bit)


@inlined
def _follow(new: Array, done: Array, origins: Array, first: int, last: int, rows: int) -> None:
    """Do to a slice what was done to the earlier one of the columns from `first` to `last` - 1."""
    for column in range(first, last):
        for lane in range(LANES):
            origin = origins[column, lane]
            new[column, lane], new[origin, lane] = new[origin, lane], new[column, lane]
    for row in range(first, last):
        a, flags, bit = load(new, row), load(done, row), words(1)
        for column in range(first, row):
            a, bit = _plus(a, load(new, column), flags, bit), bit + bit
        store(new, row, a)
    for row in range(last, rows, 4):
        a, b, c, d = load(new, row), load(new, row + 1), load(new, row + 2), load(new, row + 3)
        p, q, r, s = load(done, row), load(done, row + 1), load(done, row + 2), load(done, row + 3)
        bit = words(1)
        for column in range(first, last):
            pivot = load(new, column)
            a, b = _plus(a, pivot, p, bit), _plus(b, pivot, q, bit)
            c, d = _plus(c, pivot, r, bit), _plus(d, pivot, s, bit)
            bit += bit
        for offset, sums in enumerate((a, b, c, d)):
            store(new, row + offset, sums)


@inlined
def _raise_pivot(new: Array, column: int, bit: Vector, rows: int, wanted: Vector) -> Vector:
    """Swap the first row with this bit into place. Return its number, or `rows` if none has it."""
    pivot = displaced = load(new, column)
    origin = select(wanted, rows, column)
    for row in range(column, rows):
        other = load(new, row)
        found = select(other & bit == 0, 0, wanted)
        store(new, row, other ^ found & (other ^ displaced))
        pivot, origin = select(found, other, pivot), select(found, row, origin)
        wanted ^= found
        if not top_bits(wanted):
            break
    store(new, column, pivot)
    return origin


@kernel
def factor(matrix: Array, part: int, span: int, rows: int, origins: Array, ends: Array) -> None:
    """Factor one more slice of `span` columns.

    `ends` holds each lane's number of columns. It drops to the first that has no pivot.
    """
    new, end, bit = matrix[part], load(ends, 0), words(1)
    for earlier in range(part):
        _follow(new, matrix[earlier], origins, earlier * span, (earlier + 1) * span, rows)
    for column in range(part * span, min((part + 1) * span, greatest(end))):
        origin = _raise_pivot(new, column, bit, rows, words(column) < end)
        store(origins, column, origin)
        end = select(origin == rows, column, end)
        pivot = load(new, column) & 0 - (bit + bit)
        for row in range(column + 1, rows):
            store(new, row, _plus(load(new, row), pivot, load(new, row), bit))
        bit += bit
    store(ends, 0, end)
