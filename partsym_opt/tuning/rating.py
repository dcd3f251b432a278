"""Measure the winner, the runners-up and the baselines on frames that chose nothing."""

import time
from contextlib import suppress
from dataclasses import replace
from functools import partial

from partsym_opt.channels import CHANNELS
from partsym_opt.codes.base import Code
from partsym_opt.codes.crc import crc_length, crc_of
from partsym_opt.counting.count import Count
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.evaluation.simulator import Simulator
from partsym_opt.evaluation.task import Task, make_tasks
from partsym_opt.finite_length.normal import gap_to_normal
from partsym_opt.tuning.candidate import Candidate
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.known import Baseline, Nr, baselines, other_crcs
from partsym_opt.tuning.outcome import Tuning
from partsym_opt.tuning.race import Race
from partsym_opt.workers import OutOfTimeError

_MAX_FRAMES = 10**12
_GLANCE, _SOME, _ENOUGH, _PLENTY = 30, 200, 600, 4000  # errors
_CRC_SHARE = 0.06  # of the time, for choosing 5G's best CRC
_STEPS_PER_SECOND = 2**21  # of the time left, so that counting takes a twentieth of it at most
_MOST_STEPS = 2**27
_LIGHTEST = 3  # weights are reported


class Rating:
    def __init__(self, goal: Goal, seed: int, race: Race, simulator: Simulator) -> None:
        self._goal, self._seed, self._race, self._simulator = goal, seed, race, simulator

    def add_to(self, found: Tuning, leaders: list[Candidate], deadline: float) -> Tuning:
        """Each code gets a glance. Then the winner and the baselines come before the others."""
        goal = self._goal
        known = [self._task(*baseline) for baseline in baselines(goal)]
        winner, *others = map(self._task, _names(leaders), (one.code for one in leaders))
        ml = replace(winner, decoders=("ml",))

        def run(tasks: list[Task], errors: int, share: float) -> None:
            self._run(tasks, errors, share * (deadline - time.monotonic()))

        try:
            run([winner], _GLANCE, 0.5)
            found = replace(found, weights=self._weights(winner.code, deadline))
            best = self._best_crc(_CRC_SHARE * (deadline - time.monotonic()))
            if best is not None and best.name not in [task.name for task in known]:
                known.append(self._task(*best))
            run([*known, *others], _GLANCE, 0.1)
            run([winner], _ENOUGH, 0.9)
            run(known, _ENOUGH, 0.5)
            run([ml], _SOME, 0.4)
            run([winner], _PLENTY, 0.5)
            run([*others, *known], _ENOUGH, 1)
            run([*others, *known, winner], _PLENTY, 1)
        except KeyboardInterrupt:
            found = replace(found, interrupted=True)
        rate, ml_rate = (next(iter(self._rates([task])), None) for task in (winner, ml))
        return replace(
            found,
            rate=rate,
            runners_up=self._rates(others),
            baselines=self._rates(known),
            ml_rate=ml_rate,
            gap_db=self._gap(rate),
        )

    def _weights(self, code: Code, deadline: float) -> tuple[tuple[int, int], ...]:
        """The exact counts of the least few weights, as far as a share of the time allows."""
        steps = min(int((deadline - time.monotonic()) * _STEPS_PER_SECOND), _MOST_STEPS)
        task = partial(lightest_counts, steps)
        with suppress(OutOfTimeError):
            for _, counts in self._simulator.workers.in_order(task, [code], deadline=deadline):
                return counts
        return ()

    def _best_crc(self, seconds: float) -> Baseline | None:
        """It is chosen on the race's frames, as the winner is."""
        choices = {one.code: one for one in other_crcs(self._goal)}
        if not choices:
            return None
        race = self._race.under(next(iter(choices.values())).decoder)
        for code in choices:
            race.enter(Candidate(Nr(crc_length(crc) if (crc := crc_of(code)) else 0), code))
        race.heat(list(choices), _ENOUGH, time.monotonic() + seconds)
        return choices[next(iter(race.standings()))] if race.raced == len(choices) else None

    def _gap(self, rate: ErrorRate | None) -> float | None:
        goal = self._goal
        if rate is None or rate.errors < _GLANCE or not CHANNELS[goal.channel].in_decibels:
            return None
        return gap_to_normal(goal.channel, goal.point, rate.fer, goal.n, goal.k)

    def _run(self, tasks: list[Task], errors: int, seconds: float) -> None:
        """The time that one code leaves goes to those after it."""
        end = time.monotonic() + seconds
        for done, task in enumerate(tasks):
            now = time.monotonic()
            own = now + (end - now) / (len(tasks) - done)
            self._race.work([replace(task, max_errors=errors)], own)

    def _rates(self, tasks: list[Task]) -> tuple[ErrorRate, ...]:
        """Of those that have any frames."""
        return tuple(rate for rate in self._simulator.rates(tasks) if rate.frames)

    def _task(self, name: str, code: Code, decoder: str | None = None) -> Task:
        named, channel = [(name, code, self._goal.point)], self._goal.channel
        decoder = decoder or self._goal.decoder
        return make_tasks(named, channel, decoder, seed=self._seed, max_frames=_MAX_FRAMES)[0]


def lightest_counts(steps: int, code: Code) -> tuple[tuple[int, int], ...]:
    """Each weight with its count. A worker does this."""
    count = Count(code, code.n)
    for _ in count.advance(steps):
        if len(count.weights.counts) >= _LIGHTEST:
            break
    return tuple(count.weights.counts.items())[:_LIGHTEST]


def _names(leaders: list[Candidate]) -> list[str]:
    """Codes that are described alike are numbered."""
    texts = list(map(str, leaders))
    places = (texts[:at].count(text) for at, text in enumerate(texts))
    return [
        text + f" ({place + 1})" * (place > 0) for text, place in zip(texts, places, strict=True)
    ]
