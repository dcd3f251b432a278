"""Race codes on common frames, and drop the losers early."""

import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from math import inf, log2, sqrt
from statistics import median

from partsym_opt.codes.base import Code
from partsym_opt.codes.monomial import MonomialCode
from partsym_opt.errors import InputWarning
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.evaluation.simulator import Simulator
from partsym_opt.evaluation.task import Task, make_tasks
from partsym_opt.tuning.candidate import Candidate
from partsym_opt.tuning.goal import Goal

_FIRST_FRAMES = 256
_FINALISTS = 4  # so many leave the race only when they are clearly behind
_TELLING_ERRORS = 12  # with fewer, the order of the codes says little
_DOUBT = 1.5  # standard deviations, on each of two rates that are compared
_WARY = 2  # times that doubt, in the standings
_DEAD_HEAT = 0.5  # as a share of that doubt
_REPORT_SECONDS = 4.0


def label_prefix(goal: Goal) -> str:
    """In a results file, this keeps the frames that chose a code apart from those that rate it."""
    return f"race {goal.n},{goal.k}: "


def bound(rate: ErrorRate, side: float) -> float:
    """A cautious (side 1) or hopeful (side -1) rate. A count's root varies by about a half."""
    root = max(sqrt(rate.errors + 0.5) + side * _DOUBT / 2, 0)
    return root**2 / rate.frames if rate.frames else inf if side >= 0 else 0


def small_ensembles_allowed() -> AbstractContextManager[object]:
    """Many candidates have fewer automorphisms than the decoder asks for. Their rates say so."""
    return warnings.catch_warnings(action="ignore", category=InputWarning)


class Race:
    """Every code that has entered, with its count so far. `report` is called now and then."""

    def __init__(
        self, goal: Goal, seed: int, simulator: Simulator, report: Callable[[], None]
    ) -> None:
        self._goal, self._seed, self._simulator, self.report = goal, seed, simulator, report
        self.entrants: dict[Code, Candidate] = {}
        self._frames, self._seconds = 0, 0.0

    @property
    def raced(self) -> int:
        """How many of the entrants have seen any frames."""
        return sum(rate.frames > 0 for rate in self.standings().values())

    def under(self, decoder: str) -> "Race":
        """A new race on the same frames."""
        return Race(replace(self._goal, decoder=decoder), self._seed, self._simulator, self.report)

    def work(self, tasks: list[Task], deadline: float) -> bool:
        """Simulate, and report now and then. Return whether the tasks were done in time."""
        done = False
        with small_ensembles_allowed():
            while not done and (now := time.monotonic()) < deadline:
                done = self._simulator.run(tasks, deadline=min(now + _REPORT_SECONDS, deadline))
                self.report()
        return done

    def enter(self, candidate: Candidate) -> bool:
        """Return whether the code is new. Of two ways to a code, the certified one is kept."""
        known = self.entrants.get(candidate.code)
        if known is None or (candidate.solution and not known.solution):
            self.entrants[candidate.code] = candidate
        return known is None

    def standings(self, codes: Sequence[Code] | None = None) -> dict[Code, ErrorRate]:
        """Best first, by a very cautious rate, so that luck on a few frames does not lead."""
        codes = list(self.entrants) if codes is None else codes
        rates = zip(codes, self._simulator.rates(self._tasks(codes)), strict=True)
        return dict(sorted(rates, key=lambda pair: bound(pair[1], _WARY)))

    def result(self) -> list[Candidate]:
        """The standings, but a dead heat goes to a certified code, and else to a monomial one."""
        rates = self.standings()
        order = [self.entrants[code] for code in rates]
        leader = rates[order[0].code]
        bar = bound(leader, _WARY + _DEAD_HEAT)
        tied = [one for one in order if bound(rates[one.code], _WARY) <= bar]
        winner = max(tied, key=lambda one: (bool(one.solution), isinstance(one.code, MonomialCode)))
        return [winner, *(one for one in order if one is not winner)]

    def seconds_for(self, errors: int) -> float:
        """About how long the leader would take to make so many errors."""
        if not self._frames:
            return 0
        leader = next(iter(self.standings().values()))
        return errors / bound(leader, 0) * self._seconds / self._frames

    def heat(self, codes: Sequence[Code], errors: int, deadline: float) -> None:
        """Double the frames until one code is left, or the leader makes so many errors in them."""
        if not codes:
            return
        leader = next(iter(self.standings(codes).values()))
        frames, warm = max(int(2 / bound(leader, 1)), _FIRST_FRAMES), False
        while True:
            started = time.monotonic()
            if not self._run(codes, frames, deadline):
                return
            rates, now = self.standings(codes), time.monotonic()
            leader = next(iter(rates.values()))
            alive = [code for code, rate in rates.items() if bound(rate, -1) <= bound(leader, 1)]
            if len(alive) == 1 or leader.fer * frames >= errors:
                return
            if len(alive) > _FINALISTS:
                telling = median(rates[code].fer for code in alive) * frames >= _TELLING_ERRORS
                next_round = 2 * (now - started) * len(alive) / len(codes)
                hurried = warm and next_round * log2(len(alive)) > deadline - now
                if telling or hurried:
                    alive = alive[: max(len(alive) * 3 // 5, _FINALISTS)]
            codes, frames, warm = alive, 2 * frames, True

    def _run(self, codes: Sequence[Code], frames: int, deadline: float) -> bool:
        before, started = self._total(codes), time.monotonic()
        done = self.work(self._tasks(codes, frames), deadline)
        self._frames += self._total(codes) - before
        self._seconds += time.monotonic() - started
        return done

    def _total(self, codes: Sequence[Code]) -> int:
        return sum(rate.frames for rate in self.standings(codes).values())

    def _tasks(self, codes: Sequence[Code], frames: int | None = None) -> list[Task]:
        goal, prefix = self._goal, label_prefix(self._goal)
        named = ((f"{prefix}{self.entrants[code].recipe}", code, goal.point) for code in codes)
        return make_tasks(named, goal.channel, goal.decoder, seed=self._seed, max_frames=frames)
