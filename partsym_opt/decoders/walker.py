"""A code's decoding tree, and the calls of the kernels that walk it."""

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import CrcCode
from partsym_opt.codes.symmetry import Permutation
from partsym_opt.decoders.kernels.cancellation import decode_ensemble
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.layout import Llrs, Words, checks_of, padded, words_for
from partsym_opt.decoders.kernels.lists import decode_lists
from partsym_opt.decoders.kernels.schedule import schedule
from partsym_opt.decoders.kernels.workspace import Findings, Long, Paths, Plan, Shape, State, Work
from partsym_opt.decoders.protocol import Decisions


class Walker:
    """The walk through the tree of a code of length 2^m, on each of some orders of its positions.

    For `lists`, a CRC is no part of the walk. It only picks among the words that were found.
    """

    def __init__(self, code: Code, *, lists: bool, twigs: bool = False) -> None:
        self.code = code.inner if lists and isinstance(code, CrcCode) else code
        rows, sets = checks = checks_of(self.code)
        crc = (rows[:0], sets[:0]) if self.code is code else checks_of(code)
        identity = np.arange(code.n, dtype=np.uint32)[None]
        self.plan = Plan(schedule(self.code, twigs), checks, crc, identity, identity)

    def use(self, orders: Permutation) -> None:
        """Take these orders, one a row. The first must be the identity."""
        self.plan = self.plan._replace(orders=orders, inverses=orders.argsort().astype(np.uint32))

    def cancel(self, llrs: Llrs, exact: bool) -> Decisions:
        """The most likely word that SC finds on any of the orders."""
        groups, n, _ = llrs.shape
        decided = np.empty((groups, words_for(n), LANES), np.uint32)
        decode_ensemble(llrs.reshape(groups, -1), self.plan, exact or None, Work.of(n), decided)
        return Decisions(decided, np.zeros(groups * LANES, bool))


def frame_numbers(count: int) -> Words:
    return np.arange(count, dtype=np.uint32)


class Listing:
    """Some frames on their way through one list after another, and what those have `found`."""

    def __init__(self, tree: Walker, llrs: Llrs) -> None:
        self._plan, self._llrs = tree.plan, llrs
        self.found = Findings.of(*llrs.shape[:2])
        self._rooms: dict[int, tuple[Paths, State, Long | None]] = {}  # short lists share theirs

    def run(self, shape: Shape, frames: Words) -> tuple[int, int]:
        """Return how many of these frames the list settled, and how many others it tightened."""
        if not len(frames):
            return 0, 0
        lanes, n = padded(shape.size), self._llrs.shape[1]
        if lanes not in self._rooms:
            self._rooms[lanes] = Paths.of(n, lanes), State.of(lanes), Long.of(lanes)
        return decode_lists(self._llrs, frames, self._plan, shape, *self._rooms[lanes], self.found)

    @property
    def decisions(self) -> Decisions:
        return Decisions(self.found.words, self.found.detected)
