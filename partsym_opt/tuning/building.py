"""Have the workers build candidates, and enter those that meet the requirements in the race."""

import time
from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from functools import partial
from itertools import takewhile
from typing import TypeVar

from partsym_opt.codes.base import Code
from partsym_opt.tuning.candidate import Candidate, Recipe, try_recipe
from partsym_opt.tuning.exploring import Found, Job
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.posing import require_usable_decoder
from partsym_opt.tuning.race import Race
from partsym_opt.workers import OutOfTimeError, Workers

Task = TypeVar("Task")
Result = TypeVar("Result")

_LEAST_SOLVER_SECONDS = 0.5


class Builder:
    """Its methods return the codes that are new to the race.

    `tried` has every recipe so far, and `scored` counts the information sets that were judged by
    calculation. `unmet` has the requirements that kept some code out of the race.
    """

    def __init__(self, goal: Goal, race: Race, workers: Workers) -> None:
        self._goal, self._race, self._workers = goal, race, workers
        self.tried, self.scored, self.unmet = set[Recipe](), 0, set[str]()

    @property
    def workers(self) -> int:
        return self._workers.pool.size

    def check_decoder(self, deadline: float) -> None:
        self._results(require_usable_decoder, [self._goal], deadline)

    def build(
        self, recipes: Iterable[Recipe], soft: float, hard: float, seconds: float = 0
    ) -> list[Code]:
        """Start no recipe after the `soft` deadline, and wait for none after the `hard` one."""
        wanted = takewhile(lambda _: time.monotonic() < soft, recipes)
        task = partial(try_recipe, self._goal, max(seconds, _LEAST_SOLVER_SECONDS))
        return self._entered(filter(None, self._results(task, wanted, hard)))

    def calculate(self, task: Callable[[Job], Found], jobs: list[Job], limit: float) -> list[Code]:
        found = self._results(task, jobs, limit)
        self.scored += sum(one.scored for one in found)
        return self._entered(candidate for one in found for candidate in one.candidates)

    def _results(
        self, task: Callable[[Task], Result], jobs: Iterable[Task], limit: float
    ) -> list[Result]:
        """A job that is started cannot be called back, so none waits in a worker's queue."""
        answers, found = self._workers.in_order(task, jobs, lead=1, deadline=limit), []
        with suppress(OutOfTimeError), closing(answers):
            for _, answer in answers:
                found.append(answer)
                self._race.report()
        return found

    def _entered(self, candidates: Iterable[Candidate]) -> list[Code]:
        new = []
        for one in candidates:
            self.tried.add(one.recipe)
            if one.unmet is not None:
                self.unmet.add(one.unmet)
            elif self._race.enter(one):
                new.append(one.code)
        return new
