"""Automorphism ensemble decoding."""

from itertools import chain
from math import prod

import numpy as np
from numpy.typing import ArrayLike

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits
from partsym_opt.codes.crc import CrcCode
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.symmetry import Permutation, random_automorphisms
from partsym_opt.decoders.kernels.compiling import LANES
from partsym_opt.decoders.kernels.layout import Flags, Llrs
from partsym_opt.decoders.kernels.transposing import bits_out_of_lanes
from partsym_opt.decoders.kernels.workspace import Plan, Shape
from partsym_opt.decoders.protocol import Decisions, Frames
from partsym_opt.decoders.soft import SoftDecoder
from partsym_opt.decoders.successive import SCDecoder, require_list_size
from partsym_opt.decoders.walker import Listing, Walker, frame_numbers
from partsym_opt.errors import InputError, require_int, warn
from partsym_opt.limits import MAX_ENSEMBLE

_PROBES = 8, 8  # so many times so many frames of noise
_PATIENCE = 200  # draws in a row that bring nothing new, beyond ten for each member found


class NoSymmetryError(InputError):
    """An ensemble was asked for on a code that has no use for one."""


class AEDecoder(SCDecoder):
    """`size` decoders of `code`, each on its own automorphism. The most likely codeword wins.

    Each is an SC decoder, by min-sum or with `exact` by the exact box-plus, or else a min-sum list
    decoder with `list_size` paths. A CRC picks among all their words.

    The first automorphism is the identity. The others are drawn from `seed`, and one is kept only
    if SC decodes pure noise differently with it than with each of those kept before. So
    `ensemble_size`, their number, can be less than `size`.

    >>> from partsym_opt import reed_muller
    >>> decoder = AEDecoder(reed_muller(1, 3), 4, list_size=2)
    >>> decoder.decode([-1.0, -2.0, 0.5, -3.0, 2.0, 1.0, 1.0, 4.0])
    array([1, 1, 1, 1, 0, 0, 0, 0], dtype=uint8)
    """

    _warns = True

    def __init__(
        self, code: Code, size: int, *, seed: int = 0, exact: bool = False, list_size: int = 1
    ) -> None:
        SoftDecoder.__init__(self, code)  # the walk depends on more than SCDecoder knows
        size = require_int("the ensemble size", size, 1, MAX_ENSEMBLE)
        self.list_size, self._exact = require_list_size(code, list_size), bool(exact)
        self._keeps_lists = self.list_size > 1 or isinstance(code.mother, CrcCode)
        if self._exact and self._keeps_lists:
            raise InputError("the exact box-plus works with neither lists nor a CRC in an ensemble")
        twigs = not (self._exact or self._keeps_lists)
        self._walker = Walker(code.mother, lists=self._keeps_lists, twigs=twigs)
        members = _distinct(self._walker, size, require_int("seed", seed, 0), self._exact)
        if len(members) == 1 < size:
            raise NoSymmetryError(
                "the code has no automorphism that SC can tell from the identity, so an ensemble"
                f" cannot help; use sc or scl:L, or {_advice(self._walker.code)}"
            )
        if len(members) < size and self._warns:
            warn(f"SC tells only {len(members)} automorphisms apart, so the ensemble has that many")
        self.ensemble_size = len(members)
        self._walker.use(np.array(members))

    @property
    def automorphisms(self) -> Permutation:
        """One permutation p a row. For every codeword c, c[p] is a codeword, but for any CRC.

        For a code that is punctured, shortened or repeated, they are those of its mother code.
        """
        return self._walker.plan.orders.copy()

    def decode_checked(self, llrs: ArrayLike) -> tuple[Bits, Flags]:
        """The codewords of `decode`, and for each frame whether any path passed the CRC."""
        return self._decode_rows(llrs)

    def decisions(self, frames: Frames, point: float) -> Decisions:
        return self._decide(
            self._walker.plan_to_simulate(frames.code), frames.llrs(point), frames.count
        )

    def _decode_lanes(self, llrs: Llrs, count: int) -> Decisions:
        return self._decide(self._walker.plan, llrs, count)

    def _decide(self, plan: Plan, llrs: Llrs, count: int) -> Decisions:
        if not self._keeps_lists:
            return self._walker.cancel(llrs, self._exact)
        listing = Listing(plan, llrs)
        listing.run(Shape.of(self.list_size, final=True), frame_numbers(count))
        return listing.decisions


class QuietAEDecoder(AEDecoder):
    """For callers that report `ensemble_size` themselves."""

    _warns = False


def _distinct(walker: Walker, size: int, seed: int, exact: bool) -> list[Permutation]:
    code, idle = walker.code, 0
    draws = np.random.PCG64DXSM(0).random_raw((_PROBES[0], code.n, _PROBES[1]))
    noise = ((draws >> 11) * 2.0**-53 - 0.5).astype(np.float32).transpose(1, 0, 2)
    words = np.empty((prod(_PROBES), code.n), np.uint8)
    members: dict[bytes, Permutation] = {}
    for order in chain([np.arange(code.n, dtype=np.uint32)], random_automorphisms(code, seed)):
        lanes = np.ascontiguousarray(noise[order].reshape(code.n, -1, LANES).transpose(1, 0, 2))
        bits_out_of_lanes(walker.cancel(lanes, exact).words, words)
        behaviour = np.packbits(words, axis=0)[:, order.argsort()].tobytes()
        idle = idle + 1 if behaviour in members else 0
        members.setdefault(behaviour, order)
        if len(members) == size or idle > _PATIENCE + 10 * len(members):
            break
    return list(members.values())


def _advice(code: Code) -> str:
    if not isinstance(code, MonomialCode):
        return "a code that all affine maps of some variables preserve, such as a chain code"
    if code.decreasing:
        return "a code with larger blocks of interchangeable variables"
    return "a decreasing code, as --structure decreasing builds"
