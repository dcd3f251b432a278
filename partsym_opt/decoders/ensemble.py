"""Automorphism ensemble decoding."""

from itertools import chain

import numpy as np

from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.symmetry import Permutation, random_automorphisms
from partsym_opt.decoders.kernels.simd import LANES
from partsym_opt.decoders.successive import SCDecoder
from partsym_opt.errors import InputError, require_int, warn
from partsym_opt.limits import MAX_ENSEMBLE

_PROBE_GROUPS = 8
_PATIENCE = 200  # draws in a row that bring nothing new, beyond ten for each member found


class AEDecoder(SCDecoder):
    """`size` SC decoders, each on its own automorphism. The most likely codeword wins.

    The first automorphism is the identity. The others are drawn from `seed`, and one is kept only
    if SC decodes pure noise differently with it than with each of those kept before.
    """

    def __init__(
        self, code: MonomialCode, size: int, *, seed: int = 0, exact: bool = False
    ) -> None:
        super().__init__(code, exact=exact)
        size = require_int("the ensemble size", size, 1, MAX_ENSEMBLE)
        members = self._distinct(size, require_int("seed", seed, 0))
        if len(members) == 1 < size:
            advice = "a larger t" if code.decreasing else "t of at least 3"
            raise InputError(
                "the code has no automorphism that SC can tell from the identity, so an ensemble"
                f" cannot help; build a code with --structure decreasing and {advice}"
            )
        if len(members) < size:
            warn(f"SC tells only {len(members)} automorphisms apart, so the ensemble has that many")
        self._orders = np.array(members)

    @property
    def automorphisms(self) -> Permutation:
        """One permutation p a row. For every codeword c, c[p] is a codeword."""
        return self._orders.copy()

    def _distinct(self, size: int, seed: int) -> list[Permutation]:
        draws = np.random.PCG64DXSM(0).random_raw((_PROBE_GROUPS, self.code.n, LANES))
        noise = ((draws >> 11) * 2.0**-53 - 0.5).astype(np.float32)
        members: dict[bytes, Permutation] = {}
        idle = 0
        for order in chain(self._orders, random_automorphisms(self.code, seed)):
            behaviour = self._decode_orders(noise, order[None]).tobytes()
            idle = idle + 1 if behaviour in members else 0
            members.setdefault(behaviour, order)
            if len(members) == size or idle > _PATIENCE + 10 * len(members):
                break
        return list(members.values())
