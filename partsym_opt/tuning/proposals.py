"""The recipes that a search starts from, with the most promising first, and how one is tried."""

import random
from collections.abc import Iterable, Iterator
from itertools import chain, product, zip_longest
from math import prod

from partsym_opt.decoders.ensemble import NoSymmetryError
from partsym_opt.decoders.table import decoder_for
from partsym_opt.errors import InputError
from partsym_opt.proving.construction.chains import distance_steps
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.tuning.candidate import Candidate, Recipe
from partsym_opt.tuning.certified import Chain, Design
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.known import Bch, Nr, Polar, ReedMuller
from partsym_opt.tuning.weighed import Weighed

KINDS = (ReedMuller, Polar, Nr, Bch, Weighed, Design, Chain)

# Margins and weights, from the choice of a polar code towards that of a Reed-Muller code.
_BALANCES = ((1, 4), (2, 6), (0, 2), (2, 8), (0, 0), (4, 4), (4, 10), (-2, 4))
_ENOUGH_CLASSES = 21


def first_recipes(goal: Goal, draw: random.Random) -> Iterator[Recipe]:
    yield from (ReedMuller(), Polar(), Nr(11), Nr(), Bch())
    orders = sorted(range(2, goal.m + 1), key=lambda t: abs(t - 3.2))
    tops = [(1,) * (goal.m - t) + (t,) for t in orders]
    chains, designs = _chains(goal, orders), _designs(goal, orders)
    if not goal.needs_symmetry:
        weighed = _weighed(goal, [()])
        yield from _in_turn(weighed, weighed, weighed, weighed, chains, designs)
        return
    others = [profile for profile in _profiles(goal.m) if profile not in tops]
    draw.shuffle(others)
    others.sort(key=lambda profile: sum(size == 1 for size in profile[-2:]))
    usual = _weighed(goal, [profile for profile in tops if _is_rich(goal, profile)] or tops)
    rare = (Weighed(one, *draw.choice(_BALANCES)) for one in others if _is_rich(goal, one))
    favoured = chains if goal.family == "pa" else usual
    yield from _in_turn(favoured, favoured, usual, rare, chains, designs)


def _in_turn(*streams: Iterator[Recipe]) -> Iterator[Recipe]:
    return filter(None, chain.from_iterable(zip_longest(*streams)))


def _weighed(goal: Goal, profiles: Iterable[tuple[int, ...]]) -> Iterator[Recipe]:
    finishes = [(0, 0, 0)]
    if goal.gains_from_checks:
        finishes += [(0, 1, 4), (0, 1, 2), (0, 1, 0), (0, 1, 8)]
    if goal.paths > 1:
        finishes += [(6, 0, 0), (11, 0, 0)] if goal.paths > 8 else [(6, 0, 0)]
    for balance, blocks, finish in product(_BALANCES, profiles, finishes):
        yield Weighed(blocks, *balance, *finish)


def _profiles(m: int) -> Iterator[tuple[int, ...]]:
    for first in range(1, m):
        yield from ((first, *rest) for rest in _profiles(m - first))
    yield (m,)


def _is_rich(goal: Goal, profile: tuple[int, ...]) -> bool:
    """Whether the blocks have about enough automorphisms that SC can tell apart."""
    classes = prod(2**place - 1 for size in profile for place in range(1, size + 1))
    return goal.family != "ae" or classes >= min(goal.sizes[0] - 1, _ENOUGH_CLASSES)


def _designs(goal: Goal, orders: list[int]) -> Iterator[Recipe]:
    """The caps fall from k/2, which no projection of a decreasing code exceeds."""
    for share, t in product((1, 0.7, 0.62, 0.66, 0.58, 0.54, 0.76, 0.84, 0.46, 0.36), orders):
        yield Design(t, round(share * goal.k / 2))


def _chains(goal: Goal, orders: list[int]) -> Iterator[Recipe]:
    """The distances nearest to that of Reed-Muller come first."""
    usual = ReedMuller().build(goal, 0).min_distance_bound
    pairs = [
        (t, distance)
        for t in orders
        for distance in (distance_steps(goal.m, t) if 3 <= goal.m - t <= 10 else ())
        if usual / 4 < distance <= 2 * usual
    ]
    pairs.sort(key=lambda pair: abs(pair[1] / usual - 0.8) + orders.index(pair[0]) / 4)
    return (Chain(*pair, sparse=sparse) for pair in pairs for sparse in (0, 1))


def try_recipe(goal: Goal, seconds: float, recipe: Recipe) -> Candidate | None:
    """The recipe's code, if there is one and the decoder can run on it. A worker does this."""
    try:
        built = recipe.build(goal, seconds)
        solution, code = (built, built.code) if isinstance(built, Solution) else (None, built)
        if code is None:
            return None
        decoder_for(code, goal.decoder)
    except NoSymmetryError:
        return None
    except InputError:
        if isinstance(recipe, ReedMuller):  # it always exists, so the decoder is at fault
            raise
        return None
    return Candidate(
        recipe, code, solution if solution and solution.proof == "certificate" else None
    )
