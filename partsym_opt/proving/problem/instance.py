"""The question: (m, t, r, k) and its options."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import comb

from partsym_opt.errors import InputError, require_choice, require_int, shown
from partsym_opt.limits import MAX_BOUND_M, MAX_MODEL_M, require_m
from partsym_opt.names import ALL_STRUCTURES

MAX_INNER_M = 10  # a chain's inner codes have length 2^(m - t)


def reed_muller_dim(r: int, m: int) -> int:
    return sum(comb(m, degree) for degree in range(r + 1))


@dataclass(frozen=True)
class Instance:
    """Choose `k` monomials in `m` variables, of degree at most `r`, with x1..xt in equally many.

    That common number is the projected dimension. With `strict`, every other variable must be
    in more. `structure` is "any", "weakly-decreasing" or "decreasing". A decreasing code can be
    asked for `blocks`: the sizes of runs of interchangeable variables, from xm up to x1. The last
    is t. If all the others are 1, they ask for nothing more, and `blocks` becomes None.

    The structure "chain" asks instead for a chain of extended BCH codes, of dimension k and degree
    at most r. Its designed distance is at least `min_distance`, if that is given.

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
    blocks: tuple[int, ...] | None = None
    min_distance: int | None = None

    def __post_init__(self) -> None:
        m = require_int("m", self.m, 1, MAX_BOUND_M)
        t = require_int("t", self.t, 1, m)
        r = require_int("r", self.r, 0, m)
        k = require_int("k", self.k, 1)
        if k > (dim := reed_muller_dim(r, m)):
            raise InputError(f"k = {shown(k)} exceeds dim RM({r},{m}) = {dim}")
        if not isinstance(self.strict, bool):
            raise InputError(f"strict must be true or false, not {shown(self.strict)}")
        require_choice("structure", self.structure, ALL_STRUCTURES)
        for name, value in zip("mtrk", (m, t, r, k), strict=True):
            object.__setattr__(self, name, value)  # numpy's integers would overflow
        if self.blocks is not None:
            blocks = _block_sizes(self.blocks, m)
            if blocks[-1] != t:
                raise InputError(f"t must be the last block, {blocks[-1]}, not {t}")
            if self.structure != "decreasing":
                raise InputError(f"a code with blocks is decreasing, not {self.structure}")
            object.__setattr__(self, "blocks", blocks if len(blocks) <= m - t else None)
        if self.min_distance is not None:
            distance = require_int("the minimum distance", self.min_distance, 1, 1 << m)
            object.__setattr__(self, "min_distance", distance)
            if self.structure != "chain":
                raise InputError(
                    "--min-distance needs --structure chain; a monomial code has distance at least"
                    f" {distance} with -r {m - (distance - 1).bit_length()}"
                )
        if self.structure == "chain":
            _require_chain(self)

    def __str__(self) -> str:
        numbers = f"(m,t,r,k) = ({self.m},{self.t},{self.r},{self.k})"
        blocks = [f"blocks {list(self.blocks)}"] if self.blocks else []
        far = [f"designed distance at least {self.min_distance}"] if self.min_distance else []
        return ", ".join([numbers, *self._options, *blocks, *far])

    @property
    def name(self) -> str:
        """A stem for file names, such as m9-t4-r5-k256-strict."""
        blocks = ["blocks", *map(str, self.blocks)] if self.blocks else []
        far = [f"d{self.min_distance}"] if self.min_distance else []
        return "-".join([f"m{self.m}-t{self.t}-r{self.r}-k{self.k}", *self._options, *blocks, *far])

    @property
    def profile(self) -> tuple[int, ...]:
        """The blocks of a decreasing code of this instance, whether or not any were asked for."""
        return self.blocks or (*[1] * (self.m - self.t), self.t)

    @property
    def _options(self) -> list[str]:
        return ["strict"] * self.strict + [self.structure] * (self.structure != "any")


def family(instance: Instance, plural: bool = False) -> str:
    """The codes that an answer is about. Other linear codes may do better, so each claim names it.

    >>> family(Instance(7, 4, 7, 60, True, "decreasing", (3, 4)), plural=True)
    'strict decreasing monomial codes with the blocks [3, 4]'
    """
    if instance.structure == "chain":
        return f"chain{'s' * plural} of extended BCH codes"
    words = [option.replace("-", " ") for option in instance._options]
    blocks = [f"with the blocks {list(instance.blocks)}"] if instance.blocks else []
    return " ".join([*words, f"monomial code{'s' * plural}", *blocks])


def _require_chain(instance: Instance) -> None:
    require_m(instance.m, MAX_MODEL_M, "chains")
    if (inner := instance.m - instance.t) > MAX_INNER_M:
        raise InputError(f"m - t = {inner} exceeds the limit of {MAX_INNER_M} for chains")
    if instance.strict:
        raise InputError(
            "--strict does not go with --structure chain, as it depends on the inner codes' words"
            " and not on their dimensions; without it, the summary says if the code is strict"
        )


def pose(
    m: int,
    t: int | None,
    r: int | None,
    k: int,
    strict: bool = False,
    structure: str = "any",
    blocks: Iterable[int] | None = None,
    min_distance: int | None = None,
) -> Instance:
    """The instance that a user means: r defaults to m, and blocks give t and the structure."""
    if blocks is not None:
        blocks = _block_sizes(blocks, require_int("m", m, 1, MAX_BOUND_M))
        t = blocks[-1] if t is None else t
        structure = "decreasing" if structure == "any" else structure
    if t is None:
        raise InputError("give t, or the blocks")
    return Instance(m, t, m if r is None else r, k, strict, structure, blocks, min_distance)


def parse_blocks(text: str) -> tuple[int, ...]:
    """Read block sizes as they are typed or printed.

    >>> parse_blocks("3,4"), parse_blocks("[2, 2, 1]")
    ((3, 4), (2, 2, 1))
    """
    inner = text.strip()
    if inner[:1] + inner[-1:] in ("[]", "()"):
        inner = inner[1:-1].strip()
    if not re.fullmatch(r"[0-9]{1,9}((\s*,\s*|\s+)[0-9]{1,9})*", inner):
        raise InputError(f"expected block sizes such as 3,4, not {shown(text)}")
    return tuple(map(int, re.findall("[0-9]+", inner)))


def _block_sizes(blocks: object, m: int) -> tuple[int, ...]:
    if isinstance(blocks, str | bytes | set | dict) or not isinstance(blocks, Iterable):
        raise InputError(f"blocks must be a list of sizes such as [3, 4], not {shown(blocks)}")
    sizes = tuple(require_int("a block's size", size, 1, m) for size in blocks)
    if sum(sizes) != m:
        raise InputError(f"the blocks must add up to m = {m}, not to {sum(sizes)}")
    return sizes


def all_instances(m: int, structure: str = "any") -> Iterator[Instance]:
    """Every instance of length 2^m, strict or not."""
    for t in range(1, m + 1):
        for r in range(m + 1):
            for k in range(1, reed_muller_dim(r, m) + 1):
                yield Instance(m, t, r, k, False, structure)
                yield Instance(m, t, r, k, True, structure)
