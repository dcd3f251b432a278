"""The question: (m, t, r, k) and its options."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import comb

from partsym_opt.errors import InputError, require_choice, require_int, shown
from partsym_opt.limits import MAX_BOUND_M
from partsym_opt.names import STRUCTURES


def reed_muller_dim(r: int, m: int) -> int:
    return sum(comb(m, degree) for degree in range(r + 1))


@dataclass(frozen=True)
class Instance:
    """Choose k monomials of degree at most r in x1..xm, with x1..xt in equally many.

    That common number is the projected dimension. With `strict`, every other variable must be
    in more. `structure` is "any", "weakly-decreasing" or "decreasing".

    >>> Instance(m=9, t=4, r=3, k=256)
    Traceback (most recent call last):
    partsym_opt.errors.InputError: k = 256 exceeds dim RM(3,9) = 130
    """

    m: int
    t: int
    r: int
    k: int
    strict: bool = False
    structure: str = "any"

    def __post_init__(self) -> None:
        m = require_int("m", self.m, 1, MAX_BOUND_M)
        t = require_int("t", self.t, 1, m)
        r = require_int("r", self.r, 0, m)
        k = require_int("k", self.k, 1)
        if k > (dim := reed_muller_dim(r, m)):
            raise InputError(f"k = {shown(k)} exceeds dim RM({r},{m}) = {dim}")
        if not isinstance(self.strict, bool):
            raise InputError(f"strict must be true or false, not {shown(self.strict)}")
        require_choice("structure", self.structure, STRUCTURES)
        for name, value in zip("mtrk", (m, t, r, k), strict=True):
            object.__setattr__(self, name, value)  # numpy's integers would overflow

    def __str__(self) -> str:
        return ", ".join([f"(m,t,r,k) = ({self.m},{self.t},{self.r},{self.k})", *self._options])

    @property
    def name(self) -> str:
        """A stem for file names, such as m9-t4-r5-k256-strict."""
        return "-".join([f"m{self.m}-t{self.t}-r{self.r}-k{self.k}", *self._options])

    @property
    def _options(self) -> list[str]:
        return ["strict"] * self.strict + [self.structure] * (self.structure != "any")


def all_instances(m: int, structure: str = "any") -> Iterator[Instance]:
    """Every instance of length 2^m, strict or not."""
    for t in range(1, m + 1):
        for r in range(m + 1):
            for k in range(1, reed_muller_dim(r, m) + 1):
                yield Instance(m, t, r, k, False, structure)
                yield Instance(m, t, r, k, True, structure)
