"""Rounds of calculating a few codes, and racing them against the leaders so far."""

import random
import time
from collections.abc import Iterable, Iterator
from itertools import islice
from math import ceil
from typing import Any

from partsym_opt.channels import CHANNELS
from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import without_crc
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.tuning.building import Builder
from partsym_opt.tuning.candidate import Recipe, parse_recipe
from partsym_opt.tuning.certified import Chain, Design
from partsym_opt.tuning.exploring import Job, explore, polish
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.known import known_recipes
from partsym_opt.tuning.layouts import Layout
from partsym_opt.tuning.proposals import KINDS, first_recipes, layouts
from partsym_opt.tuning.race import Race, bound, label_prefix
from partsym_opt.tuning.sparse import Sparse

_LEADERS = 4  # race again in each round
_LAYOUTS = 2  # of the best codes are explored further
_FEWEST_NEW, _MOST_NEW = 2, 8  # calculated codes in a round
_CERTIFIED = 24  # recipes in a round
_MOST_CHANGES = 8  # to a leader's recipe, until it is one not yet tried
_PATIENCE = 8  # rounds without a new information set among the first three
_BEHIND = 2.5  # a family whose best code has so many times the leader's errors gets no more time
_WORTH_POLISHING = 0.15  # of the errors are those of ML, or more
_FIRST_GUESS = 1e-3  # at the error rate, where no known code meets the requirements

# Errors of the leader. With the first, two codes a tenth apart are mostly told apart.
_TELLING_ERRORS, _ROUND_ERRORS, _FINAL_ERRORS = 300, 1000, 20_000
_RATING_ERRORS = 1200  # the time for so many covers the winner's rating and the baselines'

_ROUND_SHARE, _FINAL_SHARE, _RATING_SHARES = 0.12, 0.2, (0.22, 0.5)  # of the whole time
_CERTIFIED_SHARE, _CALCULATING_SHARE = 0.15, 0.4  # of a round
_POLISHING_SHARE = 0.35  # of the final


class Search:
    """`earlier` are the rates in a results file. Its leaders race again, and its losers do not."""

    def __init__(
        self, goal: Goal, seed: int, race: Race, builder: Builder, earlier: Iterable[ErrorRate]
    ) -> None:
        self._goal, self._race, self._builder = goal, race, builder
        raced = list(_raced(goal, earlier))
        self._draw = random.Random(f"{seed} {len(raced)}")
        self._resumed = raced[: 2 * _LEADERS]
        self._planned, self._layouts = first_recipes(goal), layouts(goal)
        builder.tried.update(raced)

    def start(self, deadline: float) -> None:
        """Race the known codes on a few frames. Any time for compiling the decoder goes here."""
        self._builder.check_decoder(deadline)
        recipes = [*self._resumed, *known_recipes(self._goal)]
        self._builder.build(recipes, deadline, deadline)
        self._race.heat(list(self._race.entrants), 0, deadline)

    def run(self, limit: float) -> None:
        """Search, and leave enough of the time before `limit` for rating the winner."""
        whole, stale, rounds = limit - time.monotonic(), 0, 0

        def deadline() -> float:
            least, most = (share * whole for share in _RATING_SHARES)
            return limit - min(max(self._race.seconds_for(_RATING_ERRORS), least), most)

        while stale < _PATIENCE:
            now, before = time.monotonic(), self._leaders()
            last = deadline() - _FINAL_SHARE * whole if before else limit
            seconds = min(_ROUND_SHARE * whole, last - now)
            if seconds < _ROUND_SHARE * whole / 2 and rounds:
                break
            new = self._certified(rounds, _CERTIFIED_SHARE * seconds, limit)
            new += self._calculated(rounds, seconds, limit)
            # Compiling can overrun a round, and its codes must still be raced.
            end = min(max(now + seconds, time.monotonic() + _CALCULATING_SHARE * seconds), limit)
            self._race.heat([*before, *new] if new else [], _ROUND_ERRORS, end)
            stale = stale + 1 if _podium(self._leaders()) == _podium(before) else 0
            rounds += 1
        end = deadline()
        self._race.heat(self._finalists(end), _FINAL_ERRORS, end)

    def _leaders(self) -> list[Code]:
        """Only the best code of each information set, so near copies do not crowd the rest."""
        best: dict[bytes, Code] = {}
        for code in self._race.standings():
            best.setdefault(_rows(code), code)
        return list(best.values())[:_LEADERS]

    def _contenders(self, *kinds: type[Recipe]) -> list[tuple[Any, ErrorRate]]:
        """The recipes of these kinds that are not far behind, with their rates. Best first."""
        rates = self._race.standings()
        bar = _BEHIND * min((bound(rate, 1) for rate in rates.values()), default=0)
        pairs = ((self._race.entrants[code].recipe, rate) for code, rate in rates.items())
        ours = (pair for pair in pairs if isinstance(pair[0], kinds) and pair[1].frames)
        return [(recipe, rate) for recipe, rate in ours if bound(rate, -1) <= bar]

    def _certified(self, rounds: int, seconds: float, limit: float) -> list[Code]:
        """Recipes from the list and variations on the best take turns."""
        parents = [recipe for recipe, _ in self._contenders(Chain, Design)[:_LEADERS]]
        traits = self._goal.traits
        if rounds and not (parents or traits.projections or not self._race.entrants):
            return []

        def recipes() -> Iterator[Recipe]:
            for turn in range(_CERTIFIED):
                wanted = self._planned if turn % 2 == 0 or not parents else self._varied(parents)
                for recipe in islice((one for one in wanted if one not in self._builder.tried), 1):
                    self._builder.tried.add(recipe)
                    yield recipe

        return self._builder.build(recipes(), time.monotonic() + seconds, limit, seconds / _LEADERS)

    def _varied(self, parents: list[Recipe]) -> Iterator[Recipe]:
        recipe = min(self._draw.choices(parents, k=2), key=parents.index)
        for _ in range(_MOST_CHANGES):
            yield (recipe := recipe.varied(self._goal, self._draw))

    def _calculated(self, rounds: int, seconds: float, limit: float) -> list[Code]:
        """As many codes as a round of so many seconds can tell apart."""
        best: dict[Layout, tuple[Sparse, ErrorRate] | None] = {}
        for recipe, rate in self._contenders(Sparse):
            best.setdefault(recipe.layout(self._goal.n), (recipe, rate))
        entrants = self._race.entrants.values()
        lacking = self._builder.unmet and not any(type(one.recipe) is Sparse for one in entrants)
        if rounds == 0 or not entrants or lacking:
            chosen = [(layout, best.get(layout)) for layout in self._layouts]
        else:
            chosen = list(best.items())[:_LAYOUTS]
        if not chosen:
            return []
        size = self._builder.workers
        affordable = seconds / 2 / max(self._race.seconds_for(_TELLING_ERRORS), 1e-9)
        wanted = min(max(affordable, _FEWEST_NEW), _MOST_NEW)
        count = ceil(len(chosen) / size) * size  # of jobs, so that no worker is idle
        each = _CALCULATING_SHARE * seconds * size / count
        jobs = [
            self._job(*chosen[at % len(chosen)], ceil(wanted / count), each) for at in range(count)
        ]
        return self._builder.calculate(explore, jobs, limit)

    def _finalists(self, end: float) -> list[Code]:
        """The leaders, and the first of them with constraints that have had a longer search.

        That is of no use where the list is to blame for nearly all errors.
        """
        leaders, seconds = self._leaders(), _POLISHING_SHARE * (end - time.monotonic())
        sparse = {
            rate.code: (recipe, rate)
            for recipe, rate in self._contenders(Sparse)
            if CHANNELS[rate.channel].erases or rate.ml_errors >= _WORTH_POLISHING * rate.errors
        }
        rates = self._race.standings(leaders).values()
        best = [sparse[rate.code] for rate in rates if rate.code in sparse]
        jobs = [
            self._job(pair[0].layout(self._goal.n), pair, 1, seconds)
            for pair in best[: self._builder.workers]
        ]
        return [*leaders, *self._builder.calculate(polish, jobs, end)]

    def _job(
        self, layout: Layout, leader: tuple[Sparse, ErrorRate] | None, count: int, seconds: float
    ) -> Job:
        rates = [bound(rate, 0) for rate in self._race.standings().values() if rate.frames]
        fer, seed = min(rates[0], 1) if rates else _FIRST_GUESS, self._draw.getrandbits(63)
        sparse = (one for one in self._builder.tried if isinstance(one, Sparse))
        tried = frozenset(one.levels for one in sparse if one.layout(self._goal.n) == layout)
        return Job(self._goal, layout, leader, fer, tried, count, seconds, seed)


def _rows(code: Code) -> bytes:
    return without_crc(code).mask.tobytes() + code.positions.tobytes()


def _podium(leaders: list[Code]) -> set[bytes]:
    return set(map(_rows, leaders[:3]))


def _raced(goal: Goal, rates: Iterable[ErrorRate]) -> Iterator[Recipe]:
    prefix, job = label_prefix(goal), (goal.channel, goal.point, goal.decoder)
    for rate in sorted(rates, key=lambda rate: bound(rate, 1)):
        ours = rate.code.startswith(prefix) and (rate.channel, rate.point, rate.decoder) == job
        if ours and (recipe := parse_recipe(rate.code.removeprefix(prefix), KINDS)):
            yield recipe
