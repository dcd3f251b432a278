"""Rounds of building candidates and racing them against the leaders so far."""

import random
import time
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from functools import partial
from itertools import chain, islice, takewhile

from partsym_opt.codes.base import Code
from partsym_opt.errors import InputError
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.tuning.candidate import Recipe, parse_recipe
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.proposals import KINDS, first_recipes, try_recipe
from partsym_opt.tuning.race import Race, bound, label_prefix
from partsym_opt.workers import OutOfTimeError, Workers

_FIRST_ROUND, _ROUND = 6, 48  # recipes
_MOST_CHANGES = 8  # to a leader's recipe, until it is one not yet tried
_LEADERS = 6
_PATIENCE = 24  # rounds without a new information set among the first three
_ROUND_ERRORS, _FINAL_ERRORS = 800, 20_000
_RATING_ERRORS = 1500  # the time for so many covers the winner's rating and the baselines'

_ROUND_SHARE, _FINAL_SHARE, _RATING_SHARES = 0.22, 0.11, (0.25, 0.45)  # of the whole time
_BUILD_SHARE, _RECIPE_SHARE = 0.25, 0.05  # of a round's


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
        self._planned = first_recipes(goal, self._draw)

    def start(self, deadline: float) -> None:
        """Race a first few codes on a few frames. Any time for compiling the decoder goes here."""
        recipes = chain(self._resumed, iter(self._fresh, None))
        while not self._race.entrants:
            if not (first := list(islice(recipes, _FIRST_ROUND + len(self._resumed)))):
                raise InputError(
                    f"no code of this size was found with automorphisms that {self._goal.decoder}"
                    " can use; try sc or scl:L"
                )
            self._build(first, deadline, deadline)
            if time.monotonic() >= deadline:
                return
        self._race.heat(list(self._race.entrants), 0, deadline)

    def run(self, limit: float) -> None:
        """Search, and leave enough of the time before `limit` for rating the winner."""
        whole, stale = limit - time.monotonic(), 0

        def deadline() -> float:
            least, most = (share * whole for share in _RATING_SHARES)
            return limit - min(max(self._race.seconds_for(_RATING_ERRORS), least), most)

        while stale < _PATIENCE:
            now, last = time.monotonic(), deadline() - _FINAL_SHARE * whole
            if now >= last:
                break
            before, end = self._leaders(), min(now + _ROUND_SHARE * whole, last)
            new = self._build(self._next_recipes(before), now + _BUILD_SHARE * (end - now), end)
            if new:
                self._race.heat([*before, *new], _ROUND_ERRORS, end)
            stale = stale + 1 if _podium(self._leaders()) == _podium(before) else 0
        self._race.heat(self._leaders(), _FINAL_ERRORS, deadline())

    def _leaders(self) -> list[Code]:
        """Only the best code of each information set, so near copies do not crowd the rest."""
        best: dict[bytes, Code] = {}
        for code in self._race.standings():
            best.setdefault(code.mask.tobytes(), code)
        return list(best.values())[:_LEADERS]

    def _fresh(self) -> Recipe | None:
        recipe = next((one for one in self._planned if one not in self._tried), None)
        if recipe is not None:
            self._tried.add(recipe)
        return recipe

    def _next_recipes(self, leaders: list[Code]) -> Iterator[Recipe]:
        """Fresh recipes and variations on the leaders take turns. The first leaders get more."""
        parents = [self._race.entrants[code].recipe for code in leaders]
        for turn in range(_ROUND):
            if turn % 2 == 0 and (recipe := self._fresh()):
                yield recipe
                continue
            recipe = parents[int(len(parents) * self._draw.random() ** 2)]
            for _ in range(_MOST_CHANGES):
                recipe = recipe.varied(self._goal, self._draw)
                if recipe not in self._tried:
                    self._tried.add(recipe)
                    yield recipe
                    break

    def _build(self, recipes: Iterable[Recipe], soft: float, hard: float) -> list[Code]:
        """Start no recipe after the `soft` deadline, and wait for none after the `hard` one.

        Return the codes that are new.
        """
        wanted = takewhile(lambda _: time.monotonic() < soft, recipes)
        seconds = max(_RECIPE_SHARE * (hard - time.monotonic()), 0.5)
        task, new = partial(try_recipe, self._goal, seconds), []
        # A recipe that is started cannot be called back, so none waits in a worker's queue.
        built = self._workers.in_order(task, wanted, lead=1, deadline=hard)
        with suppress(OutOfTimeError), closing(built):
            for _, candidate in built:
                if candidate is not None and self._race.enter(candidate):
                    new.append(candidate.code)
        return new


def _podium(leaders: list[Code]) -> set[bytes]:
    return {code.mask.tobytes() for code in leaders[:3]}


def _raced(goal: Goal, rates: Iterable[ErrorRate]) -> Iterator[Recipe]:
    prefix, job = label_prefix(goal), (goal.channel, goal.point, goal.decoder)
    for rate in sorted(rates, key=lambda rate: bound(rate, 1)):
        ours = rate.code.startswith(prefix) and (rate.channel, rate.point, rate.decoder) == job
        if ours and (recipe := parse_recipe(rate.code.removeprefix(prefix), KINDS)):
            yield recipe
