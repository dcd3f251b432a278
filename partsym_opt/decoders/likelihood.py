"""Maximum-likelihood decoding from LLRs, by a tree search with a fixed budget for each frame."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.decoders.kernels.closest import Best, improve
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.layout import Flags, Llrs, Words
from partsym_opt.decoders.kernels.tree import Integers, new_path, tree_of
from partsym_opt.decoders.protocol import ML_WRONG, Decisions, Frames
from partsym_opt.decoders.successive import SCLDecoder
from partsym_opt.errors import require_int

BUDGET = 2**22  # steps for a frame, or about 0.1 s. It is part of the results format.
_FIRST_LIST = 8  # its word is nearly always the best, which makes the radius small from the start


class SoftMLDecoder(SCLDecoder):
    """The most likely codeword of any `code`, if `budget` steps for each frame can prove it so.

    The search starts from the word of a list of 8, and so never does worse than that list. Among
    equally likely words, it gives the one whose inputs u come first in the order of a dictionary.

    >>> from partsym_opt import load_code
    >>> llrs = [-2.0, 0.5, 3.0, 1.0, 0.2, -1.0, 0.7, -0.1]
    >>> SoftMLDecoder(load_code("rm:1,3")).decode(llrs)
    array([1, 1, 0, 0, 1, 1, 0, 0], dtype=uint8)
    """

    def __init__(self, code: Code, budget: int = BUDGET) -> None:
        super().__init__(code, _FIRST_LIST)
        self.budget = require_int("the budget", budget, 1, 2**62)
        self._tree = tree_of(code.mother)

    def decode_checked(self, llrs: ArrayLike) -> tuple[Bits, Flags]:
        """The codewords of `decode`, and for each frame whether its word is proved the best.

        Where the budget ran out, it is the best one that was found.
        """
        return self._decode_rows(llrs)

    def outcomes(self, frames: Frames, points: Sequence[float]) -> Bits:
        """The simulator knows the word sent, so the search need only find one that beats it."""
        return np.array([self._verdicts(frames, point) for point in points], np.uint8)

    def judged(self, frames: Frames, point: float) -> tuple[Decisions, Bits]:
        """The word sent where it is proved the best, and else what `decode` makes of the frame."""
        verdicts, words = self._verdicts(frames, point), frames.sent.copy()
        if verdicts.any():
            llrs, (groups, lanes) = frames.llrs(point), divmod(np.flatnonzero(verdicts), LANES)
            listed = super()._decode_lanes(llrs, frames.count).words
            words[groups, :, lanes] = listed[groups, :, lanes]
            self._improve(llrs, words, np.flatnonzero(verdicts), False)
        return Decisions(words, np.pad(verdicts == 1, (0, -frames.count % LANES))), verdicts

    def _verdicts(self, frames: Frames, point: float) -> Bits:
        llrs, count = frames.llrs(point), frames.count
        words, exhausted = self._improve(llrs, frames.sent.copy(), np.arange(count), True)
        beaten = (words != frames.sent).any(axis=1).ravel()
        return np.where(beaten, ML_WRONG, exhausted)[:count].astype(np.uint8)

    def _decode_lanes(self, llrs: Llrs, count: int) -> Decisions:
        listed = super()._decode_lanes(llrs, count).words
        return self._improve(llrs, listed, np.arange(count), False)

    def _improve(self, llrs: Llrs, words: Words, frames: Integers, any_will_do: bool) -> Decisions:
        """Improve these frames' words in place. Between two calls of the kernel, Ctrl-C acts."""
        path, found = new_path(self._tree), Decisions(words, np.zeros(len(words) * LANES, bool))
        best = Best(path.inputs.copy(), path.inputs.copy(), np.zeros(1, np.float32), any_will_do)
        while len(frames):
            frames = frames[improve(self._tree, path, best, llrs, frames, self.budget, found) :]
        return found
