"""The codes that everyone knows, as candidates and as baselines."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.bch import extended_bch
from partsym_opt.codes.crc import POLYNOMIALS, crc_length, crc_of
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.codes.nr import polar_5g, uplink
from partsym_opt.codes.reliability import erasure_log_odds
from partsym_opt.errors import InputError
from partsym_opt.limits import MAX_LIST
from partsym_opt.proving.problem.instance import reed_muller_dim
from partsym_opt.tuning.candidate import Recipe
from partsym_opt.tuning.goal import Goal

_CRCS = {crc_length(name): name for name in POLYNOMIALS}  # of the three with 24 bits, the last
_STANDARD_CRC = 11
_ALMOST_SURE = 1e-9  # at an erasure probability of 0 or 1, all rows would tie


@dataclass(frozen=True)
class ReedMuller(Recipe):
    """The rows of least degree. Between two Reed-Muller codes, the most reliable fill the gap."""

    def build(self, goal: Goal, seconds: float) -> Code:
        erased = min(max(goal.law.bhattacharyya, _ALMOST_SURE), 1 - _ALMOST_SURE)
        degrees = goal.m - np.bitwise_count(np.arange(goal.n))
        order = np.lexsort((erasure_log_odds(goal.m, erased), degrees))
        return MonomialCode(goal.m, order[: goal.k].tolist())

    def describe(self, code: Code) -> str:
        whole = code.k == reed_muller_dim(code.degree, code.m)
        return f"{'' if whole else f'{code.k} rows of '}rm:{code.degree},{code.m}"


@dataclass(frozen=True)
class Polar(Recipe):
    def build(self, goal: Goal, seconds: float) -> Code:
        return goal.law.polar(goal.m, goal.k)

    def describe(self, code: Code) -> str:
        return f"polar:{code.m},{code.k}"


@dataclass(frozen=True)
class Bch(Recipe):
    def build(self, goal: Goal, seconds: float) -> Code:
        return extended_bch(goal.m, goal.k)

    def describe(self, code: Code) -> str:
        return f"ebch:{code.m},{code.k}"


@dataclass(frozen=True)
class Nr(Recipe):
    """5G's sequence with a CRC of so many bits. Where the length calls for it, the uplink code."""

    crc: int = 0
    any_length = True

    def build(self, goal: Goal, seconds: float) -> Code:
        name = _CRCS.get(self.crc, "none")
        if goal.crc is not None and crc_length(goal.crc) == self.crc:
            name = goal.crc
        return polar_5g(goal.m, goal.k, name) if goal.is_whole else uplink(goal.n, goal.k, name)

    def describe(self, code: Code) -> str:
        crc = crc_of(code) or "none"
        if code.mother is code:
            return f"5g:{code.m},{code.k}" + f",{crc}" * (crc != _CRCS[_STANDARD_CRC])
        with suppress(InputError):
            if code == uplink(code.n, code.k):
                return f"5g-ul:{code.n},{code.k}"
        return f"5g-ul:{code.n},{code.k},{crc}"


def known_recipes(goal: Goal) -> list[Recipe]:
    asked = [] if goal.crc is None else [Nr(crc_length(goal.crc))]
    return [*asked, ReedMuller(), Polar(), Nr(_STANDARD_CRC), Nr(), Bch()]


class Baseline(NamedTuple):
    name: str
    code: Code
    decoder: str


def baselines(goal: Goal) -> list[Baseline]:
    """5G as the standard has it, and for a length of 2^m the polar code and Reed-Muller.

    5G's sequence goes without its CRC where the decoder has no use for one.
    """
    standard = [Nr(_STANDARD_CRC), Nr()] if _uses_crc(goal) else [Nr()]
    found = list(_built(goal, standard))[:1]
    if not goal.is_whole:
        with suppress(InputError):  # the standard has no polar code for some sizes
            code = uplink(goal.n, goal.k)
            return [Baseline(Nr().describe(code), code, _plain_decoder(goal))]
        return []
    found += _built(goal, [Polar(), ReedMuller()])
    if found and found[-1].name.startswith("rm:") and 0 < found[-1].code.degree < goal.m - 1:
        found[-1] = found[-1]._replace(decoder=goal.decoder)  # it has the symmetry for any decoder
    return found


def other_crcs(goal: Goal) -> list[Baseline]:
    """5G with each CRC of the standard, and with none. The standard's own is often not the best."""
    return list(_built(goal, [Nr(bits) for bits in (0, *_CRCS) if _uses_crc(goal) or not bits]))


def _uses_crc(goal: Goal) -> bool:
    return goal.traits.paths > 1 or goal.traits.family == "ml"


def _plain_decoder(goal: Goal) -> str:
    """A code that is not made for an ensemble, or has no CRC, gets a list with as many paths."""
    traits = goal.traits
    is_list = traits.automorphisms > 1 or traits.family == "ascl"
    return f"scl:{min(traits.paths, MAX_LIST)}" if is_list else goal.decoder


def _built(goal: Goal, recipes: Sequence[Recipe]) -> Iterator[Baseline]:
    for recipe in recipes:
        with suppress(InputError):  # the family has no code of this size
            if (goal.is_whole or recipe.any_length) and isinstance(
                code := recipe.build(goal, 0), Code
            ):
                yield Baseline(recipe.describe(code), code, _plain_decoder(goal))
