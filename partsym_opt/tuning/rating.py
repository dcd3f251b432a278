"""Measure the winner, the runners-up and the baselines on frames that chose nothing."""

import time
from collections.abc import Callable
from dataclasses import replace

from partsym_opt.codes.base import Code
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.evaluation.simulator import Simulator
from partsym_opt.evaluation.task import Task, make_tasks
from partsym_opt.tuning.candidate import Candidate
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.known import baselines
from partsym_opt.tuning.outcome import Tuning
from partsym_opt.tuning.race import small_ensembles_allowed

_MAX_FRAMES = 10**12
_GLANCE, _ENOUGH, _PLENTY = 30, 600, 4000  # errors


class Rating:
    def __init__(
        self, goal: Goal, seed: int, simulator: Simulator, report: Callable[[], None]
    ) -> None:
        self._goal, self._seed, self._simulator, self._report = goal, seed, simulator, report

    def add_to(self, found: Tuning, leaders: list[Candidate], deadline: float) -> Tuning:
        """Each code gets a glance. Then the winner and the baselines come before the others."""
        goal = self._goal
        known = [self._task(*baseline) for baseline in baselines(goal)]
        names = {task.code: f" = {task.name}" for task in known}
        winner, *others = (
            self._task(f"{one}{names.get(one.code, '')}", one.code, goal.decoder) for one in leaders
        )
        stages = [
            ([winner], _GLANCE, 0.5),
            ([*known, *others], _GLANCE, 0.3),
            ([winner], _ENOUGH, 0.85),
            (known, _ENOUGH, 0.7),
            ([*others, *known, winner], _ENOUGH, 1),
            ([*others, *known, winner], _PLENTY, 1),
        ]
        try:
            for tasks, errors, share in stages:
                self._run(tasks, errors, share * (deadline - time.monotonic()))
        except KeyboardInterrupt:
            found = replace(found, interrupted=True)
        rate = next(iter(self._rates([winner])), None)
        return replace(
            found, rate=rate, runners_up=self._rates(others), baselines=self._rates(known)
        )

    def _run(self, tasks: list[Task], errors: int, seconds: float) -> None:
        """The time that one code leaves goes to those after it."""
        end = time.monotonic() + seconds
        for done, task in enumerate(tasks):
            now = time.monotonic()
            own = now + (end - now) / (len(tasks) - done)
            with small_ensembles_allowed():
                self._simulator.run([replace(task, max_errors=errors)], deadline=own)
            self._report()

    def _rates(self, tasks: list[Task]) -> tuple[ErrorRate, ...]:
        """Of those that have any frames."""
        return tuple(rate for rate in self._simulator.rates(tasks) if rate.frames)

    def _task(self, name: str, code: Code, decoder: str) -> Task:
        named, channel = [(name, code, self._goal.point)], self._goal.channel
        return make_tasks(named, channel, decoder, seed=self._seed, max_frames=_MAX_FRAMES)[0]
