"""The light codewords themselves, for whoever chooses constraints that remove them."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.distance import weight_divisor
from partsym_opt.counting.count import DEFAULT_BUDGET
from partsym_opt.counting.subtrees import Subtrees, prepare


class LightWords(NamedTuple):
    """Codewords in no particular order, and whether these are all that were asked for.

    Each row of `inputs` holds a word's inputs u: row i of the mother code is bit i % 64 of column
    i // 64. `weights` are those of the words as sent.
    """

    inputs: NDArray[np.uint64]
    weights: NDArray[np.int64]
    complete: bool
    steps: int


def light_words(
    code: Code,
    most: int,
    budget: int = DEFAULT_BUDGET,
    room: int = 2**20,
    not_led_by: Collection[int] = (),
) -> LightWords:
    """List the words of weight 1 to `most`, unless that takes over `budget` steps or `room` words.

    A word is left out if its first nonzero input is at one of the rows `not_led_by`.

    >>> from partsym_opt import load_code
    >>> words = light_words(load_code("pac:5,16,133"), 8)
    >>> words.inputs.shape, set(words.weights.tolist()), words.complete
    ((364, 1), {8}, True)
    """
    job = Subtrees(prepare(code), min(most - most % weight_divisor(code), code.n), room)
    if len(not_led_by):
        job.skip_leading(not_led_by)
    _, steps = job.run(budget)
    goal, met = job.goal, int(job.goal.listed[0])
    inputs, weights = goal.inputs[:met].view(np.uint64), goal.weights[:met]
    return LightWords(inputs.copy(), weights.copy(), job.done and met <= room, steps)
