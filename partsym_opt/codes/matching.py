"""Codes of any length: a mother code of length 2^m, and a map from the bits sent to its positions.

A position that the map names twice is repeated. One that it leaves out is shortened if every
codeword is 0 there, and else punctured. Decoders work on the mother code alone. `gather` takes what
was received to its positions, and `words[..., code.positions]` is the way back.
"""

import hashlib
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from partsym_opt.codes.base import Code, syndromes
from partsym_opt.codes.binary import Bits, as_bits, dual_basis, multiply, require_dense, systematic
from partsym_opt.codes.distance import BoundedCode
from partsym_opt.errors import InputError
from partsym_opt.limits import MAX_SENT, MAX_SOFT_M, require_m


class MatchedCode(BoundedCode):
    """The bits of `mother` at `positions`. `matched` builds one."""

    def __init__(self, mother: Code, positions: NDArray[np.intp]) -> None:
        super().__init__(mother.mask, mother.precoder)
        self._mother, self._positions = mother, positions
        unsent = self.copies == 0
        self._shortened: NDArray[np.bool_] = unsent & ~_ever_one(mother)
        self._punctured = np.flatnonzero(unsent & ~self._shortened)
        self._checks, self._refill = _refilling(mother, self._punctured)
        positions.flags.writeable = self._shortened.flags.writeable = False

    @property
    def n(self) -> int:
        return len(self._positions)

    @property
    def mother(self) -> Code:
        return self._mother

    @property
    def positions(self) -> NDArray[np.intp]:
        return self._positions

    @property
    def shortened(self) -> NDArray[np.bool_]:
        return self._shortened

    @cached_property
    def digest(self) -> str:
        sent = self._positions.astype("<u4").tobytes()
        return hashlib.sha256(self._mother.digest.encode() + sent).hexdigest()

    @cached_property
    def derivative_dims(self) -> tuple[int, ...]:
        return require_unmatched(self, "projections").derivative_dims

    def encode(self, messages: ArrayLike) -> Bits:
        return self._mother.encode(messages).take(self._positions, axis=-1)

    def contains(self, words: ArrayLike) -> NDArray[np.bool_]:
        bits = as_bits("words", words, self.n)
        whole = self.mother_words(bits)
        copies_agree = (whole[..., self._positions] == bits).all(axis=-1)
        return np.asarray(copies_agree & self._mother.contains(whole))

    def generator_matrix(self) -> Bits:
        require_dense(self.k, self.n)
        return self._mother.generator_matrix().take(self._positions, axis=1)

    def parity_check_matrix(self) -> Bits:
        """n - k independent checks on the bits sent."""
        require_dense(self.n - self.k, self.n)
        return dual_basis(self.generator_matrix())

    def mother_words(self, words: Bits) -> Bits:
        """For a codeword, the one of the mother code that it is sent from."""
        whole = np.zeros((*words.shape[:-1], 1 << self.m), np.uint8)
        whole[..., self._positions] = words
        failed = syndromes(self._mother, whole.copy())[..., self._checks]
        whole[..., self._punctured] = multiply(failed, self._refill)
        return whole

    def _messages(self, codewords: Bits) -> Bits:
        return self._mother._messages(self.mother_words(codewords))


def exponent_for(n: int) -> int:
    """The least m, from 1 on, for which 2^m is at least n."""
    return max(n - 1, 1).bit_length()


def matched(code: Code, positions: ArrayLike) -> Code:
    """The code that sends the bits of `code` at these `positions`, in their order."""
    sent = code.positions[require_positions(code, positions)]
    if np.array_equal(sent, code.mother.positions):
        return code.mother
    require_m(code.m, MAX_SOFT_M, "codes that are punctured, shortened or repeated")
    if len(sent) > MAX_SENT:
        raise InputError(f"{len(sent)} bits exceed the limit of {MAX_SENT} for a code's length")
    return MatchedCode(code.mother, sent)


def require_positions(code: Code, positions: Any) -> NDArray[np.intp]:
    try:
        array = np.array(positions if isinstance(positions, np.ndarray) else list(positions))
    except (TypeError, ValueError):
        array = np.array(None)
    if array.dtype.kind == "b":
        raise InputError("the positions must be numbers, not flags; np.flatnonzero converts a mask")
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu"):
        raise InputError(f"the positions must be a list of integers from 0 to {code.n - 1}")
    if len(outside := array[(array < 0) | (array >= code.n)]):
        raise InputError(f"position {outside[0]} is outside 0..{code.n - 1}")
    return array.astype(np.intp)


def require_unmatched(code: Code, purpose: str) -> Code:
    if code.mother is not code:
        raise InputError(
            f"{purpose} need a code that sends each of its 2^m bits once and in order, and this one"
            f" sends {code.n} bits of a mother code of length {code.mother.n}"
        )
    return code


def gather(code: Code, values: NDArray[Any], shortened: float) -> NDArray[Any]:
    """For each position of the mother code, the sum of the values of its copies.

    That is 0 where it is punctured. The last axis holds the bits sent.
    """
    if code.mother is code:
        return values
    sums = np.zeros((*values.shape[:-1], code.mother.n), values.dtype)
    if code.copies.max() == 1:
        sums[..., code.positions] = values
    else:
        np.add.at(sums.T, code.positions, values.T)
    sums[..., code.shortened] = shortened
    return sums


def _ever_one(code: Code) -> NDArray[np.bool_]:
    """Flags for the positions at which some codeword has a one. A CRC is not looked at."""
    walked: Code = getattr(code, "inner", code)
    if len(walked.precoder.rows):
        return np.asarray(walked.generator_matrix().any(axis=0))
    flags = walked.mask.copy()
    for stage in range(code.m):  # row i of the transform has its ones at the subsets of i
        halves = flags.reshape(-1, 2, 1 << stage)
        halves[:, 0] |= halves[:, 1]
    return flags


def _refilling(code: Code, punctured: NDArray[np.intp]) -> tuple[NDArray[np.intp], Bits]:
    """Some checks, and the matrix that turns their failures into the punctured bits."""
    count = len(punctured)
    require_dense(count, code.n)
    units = np.zeros((count, code.n), np.uint8)
    units[np.arange(count), punctured] = 1
    basis, pivots = systematic(np.hstack([units[:, punctured], syndromes(code, units)]))
    if lost := sum(pivot < count for pivot in pivots):
        hidden = punctured[basis[0, :count] == 1].tolist()
        listed = ", ".join(map(str, hidden[:16])) + (", ..." if hidden[16:] else "")
        raise InputError(
            f"this pattern loses {lost} of the {code.k} message bits: no bit is sent of the"
            f" codeword with ones at {listed}; send one of those, or shorten the code there"
        )
    return np.array(pivots, np.intp) - count, basis[:, :count]
