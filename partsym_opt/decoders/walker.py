"""A code's decoding tree, and the calls of the kernels that walk it."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import POLYNOMIALS, CrcCode
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.symmetry import Permutation
from partsym_opt.decoders.kernels.cancellation import decode_ensemble
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.layout import (
    Checks,
    Llrs,
    Words,
    checks_of,
    packed,
    padded,
    words_for,
)
from partsym_opt.decoders.kernels.lists import check_words, decode_lists
from partsym_opt.decoders.kernels.pending import Terms
from partsym_opt.decoders.kernels.schedule import schedule
from partsym_opt.decoders.kernels.workspace import Findings, Long, Paths, Plan, Shape, State, Work
from partsym_opt.decoders.protocol import Decisions


def _zero_rows(code: CrcCode) -> NDArray[np.intp]:
    """The rows that only the CRC makes zero, as when the payload is too short to reach them."""
    walked = np.union1d(np.flatnonzero(code.inner.mask), code.inner.precoder.rows)
    return np.setdiff1d(walked[~code.mask[walked]], code.precoder.rows)


def _crc_checks(code: CrcCode) -> Checks:
    (rows, sets), zeros = checks_of(code), _zero_rows(code)
    alone = packed((zeros[:, None] == np.arange(code.n)).view(np.uint8))
    return np.concatenate([rows, zeros]), np.concatenate([sets, alone])


@lru_cache(maxsize=64)
def skips_crc_bits(code: Code) -> bool:
    """Whether `scl` and `ae` in a simulation leave some bits of the CRC unchecked.

    The results format fixes their counts for a whole monomial code with a named CRC, and those
    counts come from lists that do not look at a bit of the CRC that is always zero.
    """
    if not isinstance(code, CrcCode) or code.crc not in POLYNOMIALS or code.interleaver:
        return False
    return isinstance(code.inner, MonomialCode) and len(_zero_rows(code)) > 0


class Walker:
    """The walk through the tree of a code of length 2^m, on each of some orders of its positions.

    For `lists`, a CRC is no part of the walk. It only picks among the words that were found.
    """

    def __init__(self, code: Code, *, lists: bool, twigs: bool = False) -> None:
        self.code = code.inner if lists and isinstance(code, CrcCode) else code
        rows, sets = checks = checks_of(self.code)
        crc = _crc_checks(code) if lists and isinstance(code, CrcCode) else (rows[:0], sets[:0])
        matrix = self.code.precoder.matrix
        terms = Terms.of(self.code.mask, matrix if lists else matrix[:, :0])
        identity = np.arange(code.n, dtype=np.uint32)[None]
        self.plan = Plan(schedule(self.code, twigs), checks, terms, crc, identity, identity)

    def use(self, orders: Permutation) -> None:
        """Take these orders, one a row. The first must be the identity."""
        self.plan = self.plan._replace(orders=orders, inverses=orders.argsort().astype(np.uint32))

    def plan_to_simulate(self, sent: Code) -> Plan:
        """The plan of `scl` and `ae` for the frames of this code, whose mother it walks."""
        return self.plan._replace(crc=checks_of(sent)) if skips_crc_bits(sent) else self.plan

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

    def __init__(self, plan: Plan, llrs: Llrs) -> None:
        self._plan, self._llrs = plan, llrs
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

    def begin_with_sc(self, walker: Walker) -> None:
        """The words of a list of one, in a third of its time, as SC keeps no metric."""
        words = walker.cancel(self._llrs, exact=False).words
        self.found = self.found._replace(words=words)
        check_words(self._plan.crc, self._llrs.shape[1], words, self.found.detected)

    @property
    def decisions(self) -> Decisions:
        return Decisions(self.found.words, self.found.detected)
