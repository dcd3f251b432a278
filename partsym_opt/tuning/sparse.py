"""Codes with few, short constraints: each frozen row is 0, or the sum of a few earlier rows."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag

from partsym_opt.codes.base import Code
from partsym_opt.codes.binary import Bits, from_ints
from partsym_opt.codes.linear import precoded
from partsym_opt.errors import InputError
from partsym_opt.tuning.candidate import Recipe
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.layouts import PATTERNS, WHOLE, Flags, Integers, Layout
from partsym_opt.tuning.requirements import constraint_sizes, terms, variables

Constraints = Mapping[int, tuple[int, ...]]  # for an inner row, the earlier ones that it adds up


def expanded(mask: Flags, constraints: Constraints) -> dict[int, int]:
    """For each frozen row that is not always 0, the set of information rows that it adds up."""
    sums: dict[int, int] = {}
    for row in sorted(row for row in constraints if not mask[row]):
        total = 0
        for term in constraints[row]:
            total ^= 1 << term if mask[term] else sums.get(term, 0)
        if total:
            sums[row] = total
    return sums


def _system(mask: Flags, constraints: Constraints) -> tuple[Integers, Bits]:
    sums = expanded(mask, constraints)
    return np.array(list(sums), np.intp), from_ints(list(sums.values()), len(mask))[:, mask].T


def inner_code(mask: Flags, constraints: Constraints) -> Code:
    return precoded(mask, *_system(mask, constraints))


def mother_code(layout: Layout, levels: Integers, constraints: Constraints) -> Code:
    """A row's constraint holds at every level at which it is frozen, so the inner codes nest."""
    systems = [_system(levels <= level, constraints) for level in range(layout.t + 1)]
    blocks = [systems[block.bit_count()] for block in range(1 << layout.t)]
    rows = np.concatenate([rows + at * layout.block for at, (rows, _) in enumerate(blocks)])
    return precoded(layout.mask(levels), rows, block_diag(*(matrix for _, matrix in blocks)))


@dataclass(frozen=True)
class Sparse(Recipe):
    """A layout, a hex digit for each inner row's level, and constraints such as 35:27+29,40:33."""

    pattern: str = WHOLE
    t: int = 0
    crc: str = ""
    levels: str = ""
    constraints: str = ""
    any_length = True

    @classmethod
    def of(cls, layout: Layout, levels: Integers, constraints: Constraints) -> "Sparse":
        sums = (f"{row}:{'+'.join(map(str, sum_))}" for row, sum_ in sorted(constraints.items()))
        digits = "".join(f"{level:x}" for level in levels)
        return cls(layout.pattern, layout.t, layout.crc, digits, ",".join(sums))

    def layout(self, n: int) -> Layout:
        return Layout(n, self.pattern, self.t, self.crc)

    def parts(self, n: int) -> tuple[Layout, Integers, Constraints]:
        """The text may come from a results file, so nothing in it is trusted."""
        layout = self.layout(n)
        entry = r"\d{1,4}:\d{1,4}(\+\d{1,4})*"
        if (
            self.pattern not in PATTERNS
            or not 0 <= self.t <= layout.m
            or not re.fullmatch(f"[0-9a-f]{{{layout.block}}}", self.levels)
            or not re.fullmatch(f"({entry}(,{entry})*)?", self.constraints)
        ):
            raise InputError("the recipe does not fit this length")
        lists = [[*map(int, re.split("[:+]", one))] for one in self.constraints.split(",") if one]
        if not all(max(rest) < row < layout.block for row, *rest in lists):
            raise InputError("a constraint may add up only earlier rows")
        levels = np.array([int(digit, 16) for digit in self.levels])
        return layout, levels, {row: tuple(rest) for row, *rest in lists}

    def build(self, goal: Goal, seconds: float) -> Code:
        layout, levels, constraints = self.parts(goal.n)
        return layout.sent(mother_code(layout, levels, constraints))

    def describe(self, code: Code) -> str:
        sizes = constraint_sizes(code)
        parts = [f"{len(sizes)} constraint{'s' * (len(sizes) > 1)}" if sizes else "monomial"]
        if sizes:
            parts[0] += f" of {'at most ' * (min(sizes) < max(sizes))}{terms(max(sizes))}"
        if self.t:
            parts.append(f"symmetric in {variables(self.t)}")
        if self.crc:
            parts.append(f"then {self.crc}")
        if self.pattern != WHOLE:
            change = PATTERNS[self.pattern].summary.format(abs(code.n - code.mother.n))
            parts.append(f"then sent from {code.mother.n} positions with {change}")
        return ", ".join(parts)
