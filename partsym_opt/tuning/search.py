"""Rounds of building candidates and racing them against the leaders so far."""

import random
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from functools import partial

from partsym_opt.codes.base import Code
from partsym_opt.errors import InputError
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.tuning.candidate import Recipe, parse_recipe
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.proposals import KINDS, first_recipes, try_recipe
from partsym_opt.tuning.race import Race, bound, label_prefix
from partsym_opt.workers import OutOfTimeError, Workers

_ROUND = 48  # recipes
_LEADERS = 6
_PATIENCE = 12  # rounds without a new leader
_ROUND_ERRORS, _FINAL_ERRORS = 800, 20_000

# Shares of the whole time.
_ROUND_SHARE, _FINAL_SHARE, _RECIPE_SHARE = 0.3, 0.15, 0.02


class Search:
    """`earlier` are the rates in a results file. Its leaders race again, and its losers do not."""

    def __init__(
        self, goal: Goal, seed: int, race: Race, workers: Workers, earlier: Iterable[ErrorRate]
    ) -> None:
        self._goal, self._race, self._workers = goal, race, workers
        raced = list(_raced(goal, earlier))
        self._draw = random.Random(f"{seed} {len(raced)}")
        self._resumed = raced[: 2 * _LEADERS]
        self._tried = set(raced)
        self._untried = (one for one in first_recipes(goal, self._draw) if one not in self._tried)

    def run(self, deadline: float) -> None:
        whole = deadline - time.monotonic()
        last, stale = deadline - _FINAL_SHARE * whole, 0
        while stale < _PATIENCE and (now := time.monotonic()) < last:
            before, end = self._leaders(), min(now + _ROUND_SHARE * whole, last)
            recipes = self._next_recipes(before)
            # Until there is one code, the time may go to compiling its decoder.
            new = self._build(recipes, max(_RECIPE_SHARE * whole, 0.5), (now + end) / 2, deadline)
            if new:
                self._race.heat([*before, *new], _ROUND_ERRORS, end)
            stale = stale + 1 if self._leaders()[:1] == before[:1] else 0
        if leaders := self._leaders():
            self._race.heat(leaders, _FINAL_ERRORS, deadline)
        elif stale >= _PATIENCE:
            raise InputError(
                f"no code of this size was found with automorphisms that {self._goal.decoder} can"
                " use; try sc or scl:L"
            )

    def _leaders(self) -> list[Code]:

        return list(self._race.standings())[:_LEADERS]

    def _next_recipes(self, leaders: list[Code]) -> Iterator[Recipe]:
        """Fresh recipes and variations on the leaders take turns. The first leaders get more."""
        while self._resumed:
            yield self._resumed.pop(0)
        parents = [self._race.entrants[code].recipe for code in leaders]
        for turn in range(_ROUND):
            recipe = None if parents and turn % 2 else next(self._untried, None)
            if recipe is None and parents:
                recipe = parents[int(len(parents) * self._draw.random() ** 2)]
                for _ in range(8):
                    if recipe in self._tried:
                        recipe = recipe.varied(self._goal, self._draw)
            if recipe is not None and recipe not in self._tried:
                self._tried.add(recipe)
                yield recipe

    def _build(
        self, recipes: Iterator[Recipe], seconds: float, soft: float, hard: float
    ) -> list[Code]:
        """Start no recipe after the `soft` deadline, once there is a code. Return the new codes."""

        def wanted() -> Iterator[Recipe]:
            while time.monotonic() < soft or not self._race.entrants:
                if (recipe := next(recipes, None)) is None:
                    return
                yield recipe

        task, new = partial(try_recipe, self._goal, seconds), []
        built = self._workers.in_order(task, wanted(), deadline=hard)
        with suppress(OutOfTimeError), closing(built):
            for _, candidate in built:
                if candidate is not None and self._race.enter(candidate):
                    new.append(candidate.code)
        return new


def _raced(goal: Goal, rates: Iterable[ErrorRate]) -> Iterator[Recipe]:
    prefix, job = label_prefix(goal), (goal.channel, goal.point, goal.decoder)
    for rate in sorted(rates, key=lambda rate: bound(rate, 1)):
        ours = rate.code.startswith(prefix) and (rate.channel, rate.point, rate.decoder) == job
        if ours and (recipe := parse_recipe(rate.code.removeprefix(prefix), KINDS)):
            yield recipe
