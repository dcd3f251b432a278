"""The walk of successive cancellation through a code's tree, worked out once."""

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.monomial import MonomialCode

# A node of size s keeps its LLRs in rows s..2s-1, and its bits in the rows of its positions.
LEFT = 0  # the left child's LLRs
RIGHT = 1  # the right child's, given the left child's bits
COMBINE = 2  # the node's bits, from its children's
FROZEN = 3  # a rate-0 node
FREE = 4  # a rate-1 node
RIGHT_OF_FROZEN = 5  # RIGHT and COMBINE where the left child is rate 0, and never visited
COPY_RIGHT = 6


def schedule(code: MonomialCode, visit_frozen: bool) -> NDArray[np.int64]:
    """Rows of (operation, size, first position). For LEFT to COMBINE, the size is a child's."""
    before = np.concatenate([[0], np.cumsum(code.mask)]).tolist()
    steps = []

    def walk(start: int, size: int) -> None:
        free, half = before[start + size] - before[start], size // 2
        if free in (0, size):
            steps.append((FREE if free else FROZEN, size, start))
        elif before[start + half] == before[start] and not visit_frozen:
            steps.append((RIGHT_OF_FROZEN, half, start))
            walk(start + half, half)
            steps.append((COPY_RIGHT, half, start))
        else:
            steps.append((LEFT, half, start))
            walk(start, half)
            steps.append((RIGHT, half, start))
            walk(start + half, half)
            steps.append((COMBINE, half, start))

    walk(0, code.n)
    return np.array(steps, np.int64)
