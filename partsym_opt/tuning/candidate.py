"""A code in the race, and the recipe that it was built from."""

import random
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any

from partsym_opt.codes.base import Code
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.tuning.goal import Goal

_SETTING = re.compile(r"([a-z]+)=(-?[0-9]{1,6}(?:,-?[0-9]{1,6})*)")


@dataclass(frozen=True)
class Recipe(ABC):
    """A few whole numbers that lead to a code. Its text names the code, in results files too."""

    @abstractmethod
    def build(self, goal: Goal, seconds: float) -> Code | Solution | None:
        """The code, in its solution if it has one. None if there is none, or time ran out."""

    @abstractmethod
    def varied(self, goal: Goal, draw: random.Random) -> "Recipe":
        """A recipe for a similar code."""

    def __str__(self) -> str:
        words = [type(self).__name__.lower()]
        for field in fields(self):
            if (value := getattr(self, field.name)) != field.default:
                numbers = value if isinstance(value, tuple) else [value]
                words.append(f"{field.name}={','.join(map(str, numbers))}")
        return " ".join(words)


def parse_recipe(text: str, kinds: Iterable[type[Recipe]]) -> Recipe | None:
    """The recipe that has this text, if it is of one of these kinds."""
    name, _, rest = text.partition(" ")
    kind = next((kind for kind in kinds if kind.__name__.lower() == name), None)
    if kind is None:
        return None
    given, settings = dict(_SETTING.findall(rest)), dict[str, Any]()
    for field in fields(kind):
        if field.name in given:
            numbers = tuple(map(int, given[field.name].split(",")))
            settings[field.name] = numbers if isinstance(field.default, tuple) else numbers[0]
    recipe = kind(**settings)
    return recipe if str(recipe) == text else None


@dataclass(frozen=True)
class Candidate:
    recipe: Recipe
    code: Code
    solution: Solution | None = None

    def __str__(self) -> str:
        return f"{self.code.parameters} {self.recipe}"
