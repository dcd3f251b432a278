"""Race codes on common frames, and drop the losers early."""

import time
import warnings
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import fields, replace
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

_FIRST_FRAMES, _FIRST_ERRORS = 256, 2  # the first step has at least both
_FINALISTS = 4  # so many leave the race only when they are clearly behind
_TELLING_ERRORS = 30  # with fewer, the order of the codes says little
_STAYING = 0.6  # of the codes go on to the next step, once their order is telling
_DOUBT = 1.5  # standard deviations, on each of two rates that are compared
_WARY = 2  # times that doubt, in the standings
_DEAD_HEAT = 0.5  # as a share of that doubt
_REPORT_SECONDS = 4.0


def label_prefix(goal: Goal) -> str:
    """In a results file, this keeps the frames that chose a code apart from those that rate it."""
    return f"race {goal.n},{goal.k}: "


def bound(rate: ErrorRate, side: float) -> float:
    """A cautious (side 1) or hopeful (side -1) rate."""
    return _root(rate.errors, side) ** 2 / rate.frames if rate.frames else inf if side >= 0 else 0


def _root(errors: float, side: float) -> float:
    """A count's square root varies by about a half, whatever the count."""
    return max(sqrt(errors + 0.5) + side * _DOUBT / 2, 0)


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
        self._errors: dict[tuple[Code, int], float] = {}  # within so many frames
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
        """Return whether the code is new. If not, it may still gain a certificate.

        A recipe without settings, such as Reed-Muller, is the better description, and is kept.
        """
        known = self.entrants.get(candidate.code)
        if known is None or (candidate.solution and not known.solution):
            recipe = candidate.recipe if known is None or fields(known.recipe) else known.recipe
            self.entrants[candidate.code] = replace(candidate, recipe=recipe)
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
        """Double the frames until one code is left, or the leader makes so many errors in them.

        Codes are compared on the same frames, even if some have already seen more.
        """
        if not codes:
            return
        leader = next(iter(self.standings(codes).values()))
        frames = max(1 << int(_FIRST_ERRORS / bound(leader, 1)).bit_length(), _FIRST_FRAMES)
        warm = False
        while True:
            started = time.monotonic()
            if not self._run(codes, frames, deadline):
                return
            counts, now = self._errors_within(codes, frames), time.monotonic()
            least = min(counts.values())
            alive = [code for code in counts if _root(counts[code], -1) <= _root(least, 1)]
            if len(alive) == 1 or least >= errors:
                return
            if len(alive) > _FINALISTS:
                telling = median(counts[code] for code in alive) >= _TELLING_ERRORS
                next_round = 2 * (now - started) * len(alive) / len(codes)
                hurried = warm and next_round * log2(len(alive)) > deadline - now
                if telling or hurried:
                    alive = alive[: max(round(len(alive) * _STAYING), _FINALISTS)]
            codes, frames, warm = alive, 2 * frames, True

    def _errors_within(self, codes: Sequence[Code], frames: int) -> dict[Code, float]:
        """Fewest first. For a code that went past this frame in an earlier run, an estimate."""
        counts = {
            code: self._errors.setdefault((code, frames), rate.fer * frames)
            for code, rate in self.standings(codes).items()
        }
        return dict(sorted(counts.items(), key=lambda pair: pair[1]))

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
