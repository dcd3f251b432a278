"""Replay a branching proof that a system has no integer point."""

from bisect import bisect_right
from collections import defaultdict
from itertools import pairwise
from math import gcd

from partsym_opt.errors import InputError, shown
from partsym_opt.limits import MAX_PROOF_TERMS
from partsym_opt.proving.certificates.system import Box, RejectedError, System, require
from partsym_opt.proving.problem.certificate import Combination, Refutation, Split, Subproof


def refute(system: System, caps: dict[str, int], steps: Refutation, claim: str) -> None:
    """Check that no point of the system has every variable in `caps` at or below its cap."""
    if _cost(system, steps) > MAX_PROOF_TERMS:
        raise InputError(f"the proof exceeds the limit of {MAX_PROOF_TERMS:,} terms")
    box = system.box | {name: (0, min(cap, system.box[name][1])) for name, cap in caps.items()}
    _replay(system, box, steps, claim)


def _replay(system: System, box: Box, steps: Refutation, claim: str) -> None:
    closed = not steps and any(low > high for low, high in box.values())
    path: list[tuple[Split, tuple[int, int], bool]] = []  # split, range before it, second case?
    for number, step in enumerate(steps, 1):
        place = f"{claim}, step {number}"
        require(not closed, place, "the proof has already ended")
        if isinstance(step, Split):
            require(step.variable in box, place, f"there is no variable {shown(step.variable)}")
            low, high = box[step.variable]
            path.append((step, (low, high), False))
            box[step.variable] = (low, min(step.at, high))
            continue
        if not isinstance(step, Subproof):
            _contradict(system, box, step, place)
        elif system.coarser and step.model == "levels":
            shared = {name: box.get(name, span) for name, span in system.coarser.box.items()}
            _replay(system.coarser, shared, step.steps, place)
        else:
            raise RejectedError(f"{place}: the level model does not apply here")
        while path and path[-1][2]:
            split, before, _ = path.pop()
            box[split.variable] = before
        if path:
            split, before, _ = path.pop()
            path.append((split, before, True))
            box[split.variable] = (max(split.at + 1, before[0]), before[1])
        else:
            closed = True
    require(closed, claim, "the proof ends with a case still open")


def _contradict(system: System, box: Box, combination: Combination, place: str) -> None:
    """The rows, multiplied and added, must demand more than any point of the box can give."""
    if system.least_below:
        box = _narrowed(box, system.least_below)
        if any(low > high for low, high in box.values()):
            return
    total: dict[str, int] = defaultdict(int)
    demanded = 0
    for name, multiplier in combination.items():
        require(name in system.rows, place, f"there is no row {shown(name)}")
        terms, sense, rhs = system.rows[name]
        require(sense == "=" or multiplier >= 0, place, f"the inequality {name} is reversed")
        demanded += multiplier * rhs
        for variable, c in terms.items():
            total[variable] += multiplier * c
    most = sum(c * box[variable][1 if c > 0 else 0] for variable, c in total.items())
    # All rows of the level system are equations, so their sum must also be met exactly.
    step = gcd(*(c for variable, c in total.items() if box[variable][0] < box[variable][1]))
    missed = bool(system.least_below and step and (most - demanded) % step)
    require(most < demanded or missed, place, "the combination is no contradiction")


def _narrowed(box: Box, least_below: list[int]) -> Box:
    """A level's lower end bears on the level below it, and its upper end on the one above."""
    box, names = dict(box), [f"n{l}" for l in range(len(box) - 1)]
    for below, above in reversed(list(pairwise(names))):
        if box[above][0] <= box[above][1]:
            box[below] = (max(box[below][0], least_below[box[above][0]]), box[below][1])
    for below, above in pairwise(names):
        most = bisect_right(least_below, box[below][1]) - 1
        box[above] = (box[above][0], min(box[above][1], most))
    return box


def _cost(system: System, steps: Refutation) -> int:
    cited = (name for step in steps if isinstance(step, dict) for name in step)
    terms = sum(len(system.rows[name][0]) for name in cited if name in system.rows)
    inner = (step.steps for step in steps if isinstance(step, Subproof))
    return terms + sum(_cost(system.coarser or system, part) for part in inner)
