"""The one interface of all codes: which inputs of the polar transform are free, and which follow.

Every binary linear code of length 2^m has this form, and in exactly one way. A code of any other
length is sent from one of these, as matching.py describes.
"""

import hashlib
from abc import ABC, abstractmethod
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from partsym_opt.codes.binary import (
    Bits,
    as_bits,
    echelon,
    inverse,
    multiply,
    polar_transform,
    require_dense,
    to_ints,
)
from partsym_opt.errors import InputError, shown


class Precoder(NamedTuple):
    """The dynamic frozen bits: input `rows[j]` is the message times column j of `matrix`.

    The rows ascend. Each depends on some message bits, and only on those that come before it.
    """

    rows: NDArray[np.intp]
    matrix: Bits


class Code(ABC):
    """A binary linear code of length n and dimension k.

    Where n = 2^m, a codeword is u times F^(x m), with F = [[1,0],[1,1]] and no bit reversal. The
    message fills u at the rows of `mask`. Each other entry of u is 0, or a sum of earlier message
    bits. A code of another length sends the bits of such a `mother` code at its `positions`.

    >>> from partsym_opt import load_code
    >>> code = load_code("rm:1,3")
    >>> isinstance(code, Code), code.encode([0, 0, 0, 1])
    (True, array([1, 1, 1, 1, 1, 1, 1, 1], dtype=uint8))
    """

    m: int

    @property
    @abstractmethod
    def mask(self) -> NDArray[np.bool_]:
        """2^m flags, true at the rows that carry the message."""

    @property
    @abstractmethod
    def precoder(self) -> Precoder:
        """The other rows that are not always zero. A monomial code has none."""

    @property
    @abstractmethod
    def min_distance(self) -> int | None:
        """The minimum distance, or None where it is not known exactly."""

    @property
    @abstractmethod
    def min_distance_bound(self) -> int:
        """A proved lower bound on the minimum distance."""

    @property
    def n(self) -> int:
        """The number of bits sent."""
        return 1 << self.m

    @property
    def mother(self) -> "Code":
        """The code of length 2^m that `m`, `mask` and `precoder` describe. It may be this one."""
        return self

    @property
    def positions(self) -> NDArray[np.intp]:
        """For each bit sent, its position in the mother code."""
        return np.arange(self.n)

    @property
    def copies(self) -> NDArray[np.intp]:
        """How often each position of the mother code is sent."""
        return np.bincount(self.positions, minlength=1 << self.m)

    @property
    def shortened(self) -> NDArray[np.bool_]:
        """Flags for the mother code's positions that are not sent, and are 0 in every codeword."""
        return np.zeros(1 << self.m, bool)

    @cached_property
    def k(self) -> int:
        return int(self.mask.sum())

    @property
    def parameters(self) -> str:
        """Such as [512,256,16], or [512,256,>=24] where the distance has only a bound."""
        return f"[{self.n},{self.k},{self.min_distance or f'>={self.min_distance_bound}'}]"

    @cached_property
    def digest(self) -> str:
        """A SHA-256 that every generator matrix of the code leads to."""
        rows, matrix = self.precoder
        parts = (self.mask, rows.astype("<u4"), np.packbits(matrix))
        return hashlib.sha256(b"".join(part.tobytes() for part in parts)).hexdigest()

    @cached_property
    def degree(self) -> int:
        """The least r such that the code lies inside RM(r,m)."""
        rows = np.concatenate([np.flatnonzero(self.mask), self.precoder.rows])
        return self.m - int(np.bitwise_count(rows).min())

    @cached_property
    def derivative_dims(self) -> tuple[int, ...]:
        """The dimensions of the projections along x1, x2, ..."""
        free, (rows, matrix) = np.flatnonzero(self.mask), self.precoder
        dims = []
        for bit in reversed(range(self.m)):  # a derivative keeps the monomials with its variable
            rest = matrix[free >> bit & 1 == 1][:, rows >> bit & 1 == 0]
            dims.append(self.k - len(rest) + len(echelon(to_ints(rest))))
        return tuple(dims)

    def encode(self, messages: ArrayLike) -> Bits:
        """Encode k bits, or a batch of them along the last axis.

        The result is the message times `generator_matrix()`. That is not systematic, and for
        `linear_code(G)` it is in general not the message times G.
        """
        return polar_transform(self._inputs(as_bits("messages", messages, self.k)))

    def unencode(self, codewords: ArrayLike, generator: ArrayLike | None = None) -> Bits:
        """The messages that `encode` turns into these codewords.

        If you encode with a `generator` matrix of your own, pass it to get your messages back.
        """
        words = as_bits("codewords", codewords, self.n)
        if not self.contains(words).all():
            raise InputError("a word is not in the code")
        messages = self._messages(words)
        if generator is None:
            return messages
        rows = as_bits("the generator matrix", generator, self.n)
        spans = rows.shape == (self.k, self.n) and self.contains(rows).all()
        change = inverse(self._messages(rows)) if spans else None
        if change is None:
            raise InputError(
                f"the generator matrix must have {self.k} independent codewords as rows"
            )
        return multiply(messages, change)

    def contains(self, words: ArrayLike) -> NDArray[np.bool_]:
        """Whether n bits are a codeword, or which rows of a batch are."""
        return np.asarray(~syndromes(self, as_bits("words", words, self.n)).any(axis=-1))

    def generator_matrix(self) -> Bits:
        """The k codewords of the unit messages."""
        require_dense(self.k, self.n)
        inputs = np.zeros((self.k, self.n), np.uint8)
        inputs[np.arange(self.k), np.flatnonzero(self.mask)] = 1
        inputs[:, self.precoder.rows] = self.precoder.matrix
        return polar_transform(inputs)

    def parity_check_matrix(self) -> Bits:
        """One check for each row outside the mask: it is zero, or what the precoder makes it."""
        require_dense(self.n - self.k, self.n)
        frozen, (rows, matrix) = np.flatnonzero(~self.mask), self.precoder
        checks = np.zeros((len(frozen), self.n), np.uint8)
        checks[np.arange(len(frozen)), self.n - 1 - frozen] = 1
        checks[np.ix_(frozen.searchsorted(rows), self.n - 1 - np.flatnonzero(self.mask))] = matrix.T
        return np.ascontiguousarray(polar_transform(checks)[:, ::-1])

    def _messages(self, codewords: Bits) -> Bits:
        """It may overwrite the codewords."""
        return polar_transform(codewords)[..., self.mask]

    def _inputs(self, messages: Bits) -> Bits:
        inputs = np.zeros((*messages.shape[:-1], self.n), np.uint8)
        inputs[..., self.mask] = messages
        if len(self.precoder.rows):
            inputs[..., self.precoder.rows] = multiply(messages, self.precoder.matrix)
        return inputs

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.parameters}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Code) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)


class PrecodedCode(Code):
    """A code that is given by its mask and its precoder."""

    def __init__(self, mask: NDArray[np.bool_], precoder: Precoder) -> None:
        self.m = len(mask).bit_length() - 1
        self._mask, self._precoder = mask, precoder

    @property
    def mask(self) -> NDArray[np.bool_]:
        return self._mask

    @property
    def precoder(self) -> Precoder:
        return self._precoder


def syndromes(code: Code, words: Bits) -> Bits:
    """The inputs at which words of length 2^m differ from a codeword. It overwrites the words."""
    inputs = polar_transform(words)
    return inputs ^ code._inputs(inputs[..., code.mask])


def position_kinds(code: Code) -> dict[str, NDArray[np.bool_]]:
    """Flags for the mother code's positions that are punctured, shortened and repeated."""
    copies, shortened = code.copies, code.shortened
    return {"punctured": (copies == 0) & ~shortened, "shortened": shortened, "repeated": copies > 1}


def require_code(code: object) -> Code:
    if not isinstance(code, Code):
        advice = "use a solution's .code, or load_code for a name or a file"
        raise InputError(f"expected a code, not {shown(code)}; {advice}")
    return code
