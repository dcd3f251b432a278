"""The walk of successive cancellation through a code's tree, worked out once."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.decoders.kernels.compiling import inlined

# A node of size s keeps its LLRs in rows s..2s-1, and its bits at its own positions.
LEFT = 0  # the left child's LLRs
RIGHT = 1  # the right child's, given the left child's bits
COMBINE = 2  # the node's bits, from its children's
RIGHT_OF_FROZEN = 3  # RIGHT and COMBINE where the left child is all zero, and never visited
COPY_RIGHT = 4
FREE = 5  # a node with only information rows
FROZEN = 6  # a node that is all zero
DYNAMIC = 7  # a node without information rows, but with dynamic frozen ones
REMEMBER = 8  # after FREE or TWIG, the node's inputs to the transform, which a later DYNAMIC needs
TWIG = 9  # a whole small subtree without dynamic frozen rows

TWIG_SIZE = 16


class Step(NamedTuple):
    operation: int
    size: int  # of the node, but of a child up to COPY_RIGHT
    start: int  # the node's first position
    first_check: int  # its dynamic frozen rows, as the precoder numbers them
    end_check: int
    free_rows: int  # of a TWIG: a bit for each of its information rows


@inlined
def step_at(steps: NDArray[np.int64], at: int) -> Step:
    row = steps[at]
    return Step(row[0], row[1], row[2], row[3], row[4], row[5])


def schedule(code: Code, twigs: bool = False) -> NDArray[np.int64]:
    """A row for each Step."""
    free = np.concatenate([[0], np.cumsum(code.mask)]).tolist()
    dynamic = code.precoder.rows.searchsorted(np.arange(code.n + 1)).tolist()
    steps = []

    def add(operation: int, size: int, start: int, free_rows: int = 0) -> None:
        steps.append(Step(operation, size, start, dynamic[start], dynamic[start + size], free_rows))

    def is_zero(start: int, end: int) -> bool:
        return bool(free[start] == free[end] and dynamic[start] == dynamic[end])

    def remember(size: int, start: int) -> None:
        if dynamic[start + size] < dynamic[-1]:
            add(REMEMBER, size, start)

    def walk(start: int, size: int) -> None:
        half, end = size // 2, start + size
        if free[end] - free[start] == size:
            add(FREE, size, start)
            remember(size, start)
        elif free[end] == free[start]:
            add(FROZEN if is_zero(start, end) else DYNAMIC, size, start)
        elif twigs and size == TWIG_SIZE < code.n and dynamic[start] == dynamic[end]:
            add(TWIG, size, start, int(code.mask[start:end] @ 2 ** np.arange(size)))
            remember(size, start)
        elif is_zero(start, start + half):
            add(RIGHT_OF_FROZEN, half, start)
            walk(start + half, half)
            add(COPY_RIGHT, half, start)
        else:
            add(LEFT, half, start)
            walk(start, half)
            add(RIGHT, half, start)
            walk(start + half, half)
            add(COMBINE, half, start)

    walk(0, code.n)
    return np.array(steps, np.int64)
