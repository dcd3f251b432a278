"""The codes that everyone knows, as candidates and as baselines."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.bch import extended_bch
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.nr import polar_5g
from partsym_opt.errors import InputError
from partsym_opt.evaluation.channels import polar_for
from partsym_opt.limits import MAX_LIST
from partsym_opt.proving.problem.instance import reed_muller_dim
from partsym_opt.tuning.candidate import Recipe
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.weighed import Weighed

_MAX_5G_M, _CRC_BITS = 10, 11


@dataclass(frozen=True)
class Known(Recipe):
    def varied(self, goal: Goal, draw: random.Random) -> Recipe:
        """A decreasing code of any symmetry, from nearly polar to nearly Reed-Muller."""
        t = draw.randint(1, goal.m) if goal.needs_symmetry else 0
        blocks = (1,) * (goal.m - t) + (t,) if t else ()
        return Weighed(blocks, margin=draw.randint(-2, 6), weight=draw.randint(0, 10))


@dataclass(frozen=True)
class ReedMuller(Known):
    """The rows of least degree. Between two Reed-Muller codes, the most reliable fill the gap."""

    def build(self, goal: Goal, seconds: float) -> Code:
        degrees = goal.m - np.bitwise_count(np.arange(goal.n))
        return MonomialCode(goal.m, np.lexsort((goal.log_costs(0, 0), degrees))[: goal.k].tolist())


@dataclass(frozen=True)
class Polar(Known):
    def build(self, goal: Goal, seconds: float) -> Code:
        return polar_for(goal.channel, goal.point, goal.m, goal.k)


@dataclass(frozen=True)
class Nr(Known):
    """The code of 5G New Radio."""

    crc: int = 0

    def build(self, goal: Goal, seconds: float) -> Code:
        return polar_5g(goal.m, goal.k, f"crc{self.crc}" if self.crc else None)


@dataclass(frozen=True)
class Bch(Known):
    def build(self, goal: Goal, seconds: float) -> Code | None:
        try:
            return extended_bch(goal.m, goal.k)
        except InputError:  # few dimensions have one
            return None


def baselines(goal: Goal) -> Iterator[tuple[str, Code, str]]:
    """The name, code and decoder of 5G, polar and Reed-Muller.

    5G keeps its CRC, unless the decoder has no use for one. A code that is not made for an
    ensemble gets a list with as many paths.
    """
    m, k = goal.m, goal.k
    usual = goal.decoder
    if goal.family == "ae":
        usual = f"scl:{min(goal.paths, MAX_LIST)}"
    if m <= _MAX_5G_M:
        uses_crc = goal.family == "ml" or goal.paths > 1
        crc = _CRC_BITS if uses_crc and k + _CRC_BITS <= goal.n else 0
        yield f"5g:{m},{k}" + ("" if crc else ",none"), Nr(crc).build(goal, 0), usual
    yield f"polar:{m},{k}", Polar().build(goal, 0), usual
    code = ReedMuller().build(goal, 0)
    if k < reed_muller_dim(code.degree, m):
        yield f"{k} rows of rm:{code.degree},{m}", code, usual
    else:
        yield f"rm:{code.degree},{m}", code, goal.decoder if 0 < code.degree < m - 1 else usual
