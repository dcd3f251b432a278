"""A worker's part of a round: calculate a few good codes of one layout."""

import random
import time
from math import ceil
from typing import NamedTuple

from partsym_opt.channels import CHANNELS
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.tuning.candidate import Candidate, try_recipe
from partsym_opt.tuning.covering import Covering
from partsym_opt.tuning.estimate import Estimate, fitted, heaviest_weight
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.layouts import Integers, Layout
from partsym_opt.tuning.losing import draw_hard_frames, mean_odds
from partsym_opt.tuning.pricing import Pricing, Reach
from partsym_opt.tuning.profiles import Profiles, levels_of
from partsym_opt.tuning.sparse import Constraints, Sparse, mother_code
from partsym_opt.tuning.spectra import row_costs

_DRAWING, _ANNEALING = 0.3, 0.25  # shares of a job's time. The constraints get the rest.
_LOSSES = 3000  # are enough among the frames drawn
_STEPS_PER_ROW = 16
_LEAN = 0.5  # the deviation of the logarithm of the ML part's weight, to allow for its error
_TOLERANCES = (0.3, 3, 30, 300)  # words that are too light, for the constraints to remove
# The words in one listing, and the sweeps through all constraints. The rarer the errors, the more
# words share in making them, and the more a calculation saves over a simulation.
_SWEEPS_PER_FRAME, _MOST_SWEEPS = 0.05, 500
_WORDS_PER_FRAME, _FEWEST_WORDS, _MOST_WORDS = 32, 2**9, 2**14
_WITH_DISTANCE = 0.003  # a required distance gets at least the effort of this error rate
# The steps of one listing, so that the time allowed is enough for some hundred of them.
_STEPS_PER_SECOND, _FEWEST_STEPS, _MOST_STEPS = 2**18, 2**17, 2**24
_MAX_PROJECTED_M = 10  # beyond it, the projections of a code with constraints take too long
_ML_PATHS = 1024  # on a noisy channel, ML with its budget is taken to be like so long a list


class Job(NamedTuple):
    """So many `codes` within `seconds`, with other profiles than those `tried`.

    `leader` is the layout's best code so far with its rate, and `fer` a guess at the best rate.
    """

    goal: Goal
    layout: Layout
    leader: tuple[Sparse, ErrorRate] | None
    fer: float
    tried: frozenset[str]
    codes: int
    seconds: float
    seed: int


class Found(NamedTuple):
    candidates: list[Candidate]
    scored: int  # information sets


def explore(job: Job) -> Found:
    goal, layout, draw, start = job.goal, job.layout, random.Random(job.seed), time.monotonic()
    profiles = _profiles(goal, layout, draw)
    levels = job.leader[0].parts(goal.n)[1] if job.leader else profiles.most_reliable()
    if levels is None:
        return Found([], 0)
    estimate = _estimate(job, profiles, levels, draw, start + _DRAWING * job.seconds)
    chosen: dict[str, Integers] = {}
    scored = set[bytes]()
    for _ in range(job.codes):
        lean, tolerance = draw.lognormvariate(0, _LEAN), draw.choice(_TOLERANCES)
        scores = profiles.anneal(
            levels,
            lambda levels: estimate.score(levels, lean, tolerance),  # noqa: B023
            estimate.costs,
            _STEPS_PER_ROW * layout.block * (layout.t + 1),
            time.monotonic() + _ANNEALING * job.seconds / job.codes,
        )
        scored |= scores.keys()
        for best in map(levels_of, sorted(scores, key=scores.__getitem__)):
            if (name := Sparse.of(layout, best, {}).levels) not in job.tried | chosen.keys():
                chosen[name] = best
                break
    found = []
    for done, best in enumerate(chosen.values()):
        seconds = (start + job.seconds - time.monotonic()) / (len(chosen) - done)
        found.append(_constrained(job, best, None, seconds, draw))
    return Found([one for one in found if one is not None], len(scored))


def polish(job: Job) -> Found:
    """Search on for the leader's constraints, with all the time."""
    assert job.leader is not None
    _, levels, constraints = job.leader[0].parts(job.goal.n)
    found = _constrained(job, levels, constraints, job.seconds, random.Random(job.seed))
    return Found([found] if found else [], 0)


def _profiles(goal: Goal, layout: Layout, draw: random.Random) -> Profiles:
    """The bound on each row's unreliability is loose, except for erasures, so it is measured."""
    size, bounds = goal.k + layout.crc_bits, layout.erasures(goal.law.bhattacharyya)
    profiles = Profiles(layout, size, bounds, draw)
    if CHANNELS[goal.channel].erases or (levels := profiles.most_reliable()) is None:
        return profiles
    like = layout.sent(mother_code(layout, levels, {}))
    return Profiles(layout, size, mean_odds(goal, like, draw.getrandbits(63)), draw)


def _estimate(
    job: Job, profiles: Profiles, levels: Integers, draw: random.Random, deadline: float
) -> Estimate:
    goal, layout, traits = job.goal, job.layout, job.goal.traits
    heaviest, distance = heaviest_weight(goal.law, job.fer), goal.min_distance or 1
    costs = row_costs(layout, goal.law, heaviest, distance, draw.random(), _terms(goal) > 0)
    frames = None
    if not goal.solves_erasures:
        like = layout.sent(mother_code(layout, levels, {}))
        widest = profiles.widened(levels)
        if not goal.min_distance:  # which may call for rows that are far from reliable
            profiles.stay_within(widest)
        count, seed = int(_LOSSES / job.fer), draw.getrandbits(63)
        frames = draw_hard_frames(goal, like, layout.mask(widest), seed, count, deadline)
    paths = _ML_PATHS if traits.family == "ml" else traits.paths
    return fitted(layout, costs, frames, levels, paths, job.leader and job.leader[1], job.fer)


def _constrained(
    job: Job, levels: Integers, start: Constraints | None, seconds: float, draw: random.Random
) -> Candidate | None:
    goal, constraints = job.goal, start or {}
    if terms := _terms(goal):
        fer = min(job.fer, _WITH_DISTANCE) if goal.min_distance else job.fer
        room = min(max(int(_WORDS_PER_FRAME / fer), _FEWEST_WORDS), _MOST_WORDS)
        steps = min(max(int(seconds * _STEPS_PER_SECOND), _FEWEST_STEPS), _MOST_STEPS)
        reach = Reach(heaviest_weight(goal.law, job.fer), goal.min_distance or 1, room, steps)
        spare = goal.traits.paths == 1
        covering = Covering(Pricing(job.layout, levels, goal.law, reach), terms, spare, draw)
        sweeps = min(ceil(_SWEEPS_PER_FRAME / fer), _MOST_SWEEPS)
        constraints = covering.search(start, sweeps, time.monotonic() + seconds)
    return try_recipe(goal, 0, Sparse.of(job.layout, levels, constraints))


def _terms(goal: Goal) -> int:
    """SC cannot tell a constraint from none, so it gets them only for the sake of a distance."""
    traits = goal.traits
    if traits.projections:
        return goal.terms if goal.m <= _MAX_PROJECTED_M else 0
    return goal.terms if traits.family == "ml" or traits.paths > 1 or goal.min_distance else 0
