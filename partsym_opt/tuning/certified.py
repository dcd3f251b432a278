"""Candidates that come with a certificate: points of the frontiers, and the best chains."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, product, zip_longest
from math import comb, log2

from partsym_opt.codes.base import Code
from partsym_opt.codes.chain import chain_code, sparse_chain_code
from partsym_opt.proving.construction.chains import distance_steps
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.problem.instance import MAX_INNER_M, reed_muller_dim
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.design import design
from partsym_opt.proving.solving.solve import solve
from partsym_opt.tuning.candidate import Recipe
from partsym_opt.tuning.goal import Goal

_LEAST_INNER_M = 3  # shorter extended BCH codes are Reed-Muller codes
_CAP_STEPS = 32  # a variation moves a cap by up to the dimension over this
_MOVES = (-3, -2, -1, -1, 1, 1, 2, 3)  # of one inner dimension, with the small ones more often

# Where a cap lies between the least projected dimension and k/2, which no decreasing code exceeds.
# Each halves a gap that the earlier ones leave.
_CAP_PLACES = (1, 1 / 2, 1 / 4, 3 / 4, 1 / 8, 3 / 8, 5 / 8, 7 / 8, 0)


@dataclass(frozen=True)
class Design(Recipe):
    """The point of the frontier for t whose projected dimension is at most `cap`."""

    t: int = 0
    cap: int = 0

    def build(self, goal: Goal, seconds: float) -> Solution:
        return design(m=goal.m, t=self.t, k=goal.k, max_projected=self.cap, time_limit=seconds)

    def describe(self, code: Code) -> str:
        return f"monomial design for t = {self.t}, projected dimension {code.derivative_dims[0]}"

    def varied(self, goal: Goal, draw: random.Random) -> Recipe:
        reach = 1 + goal.k // _CAP_STEPS
        return replace(self, cap=self.cap + draw.randint(-reach, reach))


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

    def describe(self, code: Code) -> str:
        blocks = code.mask.reshape(1 << self.t, -1).sum(axis=1)
        dims = ", ".join(str(blocks[(1 << level) - 1]) for level in range(self.t, -1, -1))
        filling = ", filled with words of low degree" * self.sparse
        return f"chain of extended BCH codes of dimensions {dims}{filling}"

    def varied(self, goal: Goal, draw: random.Random) -> Recipe:
        """Change the filling, or one level. The level before it may make up the difference."""
        level, step = draw.randrange(self.t + 1), draw.choice(_MOVES)
        if level == self.t:
            return replace(self, sparse=int(not self.sparse))
        moves = list(self.moves or [0] * self.t)
        moves[level] += step
        if level and draw.getrandbits(1):
            moves[level - 1] -= round(step * comb(self.t, level + 1) / comb(self.t, level))
        return replace(self, moves=tuple(moves) if any(moves) else ())


def certified_recipes(goal: Goal, orders: list[int]) -> Iterator[Recipe]:
    """Chains and designs in turn, for these t. The likeliest winners come first."""
    pairs = zip_longest(_chains(goal, orders), _designs(goal, orders))
    return filter(None, chain.from_iterable(pairs))


def _designs(goal: Goal, orders: list[int]) -> Iterator[Recipe]:
    for place, t in product(_CAP_PLACES, orders):
        least = Curve(goal.m, t, goal.m).least_total(goal.k) / t
        yield Design(t, round(least + place * max(goal.k / 2 - least, 0)))


def _chains(goal: Goal, orders: list[int]) -> Iterator[Recipe]:
    """A step down the list of t counts like a factor of two away from the distance aimed at.

    That is the distance asked for, or else that of the Reed-Muller code that holds k rows.
    """
    degree = next(r for r in range(goal.m + 1) if reed_muller_dim(r, goal.m) >= goal.k)
    aim = goal.min_distance or goal.n >> degree
    pairs = [
        (t, distance)
        for t in orders
        if _LEAST_INNER_M <= goal.m - t <= MAX_INNER_M
        for distance in distance_steps(goal.m, t)
        if distance >= (goal.min_distance or 0) and abs(log2(distance / aim)) <= 1
    ]
    pairs.sort(key=lambda pair: abs(log2(pair[1] / aim)) + orders.index(pair[0]))
    return (Chain(*pair, sparse=sparse) for pair in pairs for sparse in (0, 1))
