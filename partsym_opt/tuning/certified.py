"""Candidates that come with a certificate: points of the frontiers, and the best chains."""

import random
from dataclasses import dataclass, replace
from itertools import zip_longest
from math import comb

from partsym_opt.codes.base import Code
from partsym_opt.codes.chain import chain_code, sparse_chain_code
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.design import design
from partsym_opt.proving.solving.solve import solve
from partsym_opt.tuning.candidate import Recipe
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.weighed import Weighed


@dataclass(frozen=True)
class Design(Recipe):
    """The point of the frontier for t whose projected dimension is at most `cap`."""

    t: int = 0
    cap: int = 0

    def build(self, goal: Goal, seconds: float) -> Solution:
        return design(m=goal.m, t=self.t, k=goal.k, max_projected=self.cap, time_limit=seconds)

    def varied(self, goal: Goal, draw: random.Random) -> Recipe:
        if draw.random() < 0.5:
            return replace(self, cap=self.cap + draw.randint(-1 - goal.k // 32, 1 + goal.k // 32))
        blocks = (1,) * (goal.m - self.t) + (self.t,)
        return Weighed(blocks, margin=draw.randint(0, 4), weight=draw.randint(0, 10))


@dataclass(frozen=True)
class Chain(Recipe):
    """The best chain of a designed distance, with `moves` added to the sizes of D_1, D_2 and so on.

    D_0 makes up the difference. Only the unchanged chain has a certificate.
    """

    t: int = 0
    distance: int = 0
    moves: tuple[int, ...] = ()
    sparse: int = 0  # 1 fills the inner codes with words of low degree

    def build(self, goal: Goal, seconds: float) -> Code | Solution | None:
        m, t, k = goal.m, self.t, goal.k
        best = solve(
            m=m, t=t, k=k, structure="chain", min_distance=self.distance, time_limit=seconds
        )
        if best.chain is None or not (self.moves or self.sparse):
            return best
        dims = [a + b for a, b in zip_longest(best.chain.dims[1:], self.moves, fillvalue=0)]
        first = goal.k - sum(comb(self.t, l) * dim for l, dim in enumerate(dims, 1))
        return (sparse_chain_code if self.sparse else chain_code)(goal.m, [first, *dims])

    def varied(self, goal: Goal, draw: random.Random) -> Recipe:
        if draw.random() < 0.2:
            return replace(self, sparse=int(not self.sparse))
        moves = list(self.moves or [0] * self.t)
        level, step = draw.randrange(self.t), draw.choice((-3, -2, -1, -1, 1, 1, 2, 3))
        moves[level] += step
        if level and draw.random() < 0.5:  # the level before makes up most of the difference
            moves[level - 1] -= round(step * comb(self.t, level + 1) / comb(self.t, level))
        return replace(self, moves=tuple(moves) if any(moves) else ())
