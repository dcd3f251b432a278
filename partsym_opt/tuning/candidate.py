"""A code in the race, and the recipe that it was built from."""

import random
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any, ClassVar

from partsym_opt.codes.base import Code
from partsym_opt.decoders.table import decoder_for
from partsym_opt.errors import InputError
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.tuning.goal import Goal
from partsym_opt.tuning.requirements import unmet

_SETTING = re.compile(r"([a-z]+)=(\S+)")
_NUMBERS = re.compile(r"-?[0-9]{1,6}(,-?[0-9]{1,6})*")


@dataclass(frozen=True)
class Recipe(ABC):
    """The settings that lead to a code. Its text names the code in a results file, so that a later
    run can build it again.
    """

    any_length: ClassVar[bool] = False

    @abstractmethod
    def build(self, goal: Goal, seconds: float) -> Code | Solution | None:
        """The code, in its solution if it has one. None if there is none, or time ran out."""

    @abstractmethod
    def describe(self, code: Code) -> str:
        """Its code, in the words of a paper."""

    def varied(self, goal: Goal, draw: random.Random) -> "Recipe":
        """A recipe for a similar code, or this one if it has no settings to change."""
        return self

    def __str__(self) -> str:
        words = [type(self).__name__.lower()]
        for field in fields(self):
            if (value := getattr(self, field.name)) != field.default:
                parts = value if isinstance(value, tuple) else [value]
                words.append(f"{field.name}={','.join(map(str, parts))}")
        return " ".join(words)


def parse_recipe(text: str, kinds: Iterable[type[Recipe]]) -> Recipe | None:
    """The recipe that has this text, if it is of one of these kinds."""
    name, _, rest = text.partition(" ")
    kind = next((kind for kind in kinds if kind.__name__.lower() == name), None)
    if kind is None:
        return None
    given, settings = dict(_SETTING.findall(rest)), dict[str, Any]()
    for field in fields(kind):
        value = given.get(field.name, "")
        if isinstance(field.default, str):
            settings[field.name] = value or field.default
        elif _NUMBERS.fullmatch(value):
            numbers = tuple(map(int, value.split(",")))
            settings[field.name] = numbers if isinstance(field.default, tuple) else numbers[0]
    recipe = kind(**settings)
    return recipe if str(recipe) == text else None


@dataclass(frozen=True)
class Candidate:
    """It may race only if no requirement is `unmet`."""

    recipe: Recipe
    code: Code
    solution: Solution | None = None
    unmet: str | None = None

    def __str__(self) -> str:
        return self.recipe.describe(self.code)


def try_recipe(goal: Goal, seconds: float, recipe: Recipe) -> Candidate | None:
    """The recipe's code, if there is one and the decoder can run on it. A worker does this."""
    if not (goal.is_whole or recipe.any_length):
        return None
    try:
        built = recipe.build(goal, seconds)
        solution, code = (built, built.code) if isinstance(built, Solution) else (None, built)
        if code is None or (code.n, code.k) != (goal.n, goal.k):
            return None
        decoder_for(code.mother, goal.decoder, goal.channel)
    except InputError:
        return None
    proved = solution if solution and solution.proof == "certificate" else None
    return Candidate(recipe, code, proved, unmet(goal, code))
