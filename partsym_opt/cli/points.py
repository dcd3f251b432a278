"""The points of `--at`: numbers and FIRST:LAST:STEP ranges, with commas between."""

import math
import re
from collections.abc import Sequence

from partsym_opt.errors import InputError, shown, warn
from partsym_opt.files.text import parse_float
from partsym_opt.limits import MAX_POINTS


def attach_negative(argv: Sequence[str]) -> list[str]:
    """Join `--at -1:3:1` into one word, as argparse would take the points for an option."""
    joined: list[str] = []
    for word in argv:
        if joined[-1:] == ["--at"] and re.match(r"-[\d.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def parse_points(text: str) -> list[float]:
    """Read `--at`, and never take MATLAB's FIRST:STEP:LAST for ours without a word.

    >>> parse_points("0:1:0.5,3")
    [0.0, 0.5, 1.0, 3.0]
    """
    points = []
    for part in text.split(","):
        words = [word.strip() for word in part.split(":")]
        points += [parse_float(words[0])] if len(words) == 1 else _range(words)
    return points


def _range(words: list[str]) -> list[float]:
    part = ":".join(words)
    if len(words) != 3:
        raise InputError(f"expected FIRST:LAST:STEP, found {shown(part)}")
    first, last, step = map(parse_float, words)
    ours, matlabs = _count(first, last, step), _count(first, step, last)
    advice = "a range is FIRST:LAST:STEP"
    if matlabs > 1:
        advice += f", so MATLAB's {part} is written {words[0]}:{words[2]}:{words[1]}"
    if not 1 <= ours <= MAX_POINTS:
        rule = f"must step from FIRST to LAST in at most {MAX_POINTS} points"
        raise InputError(f"{part} {rule}; {advice}")
    # A range such as 2:2:0.5 can only mean its one point, but 1:1:5 is MATLAB's five.
    if ours == 1 and (first != last or matlabs > 1):
        raise InputError(f"the step of {part} is larger than its range; {advice}")
    if matlabs > ours:
        warn(f"{part} has {ours} points; {advice}")
    return [round(first + i * step, 12) for i in range(ours)]


def _count(first: float, last: float, step: float) -> int:
    steps = (last - first) / step if step else -1
    return math.floor(min(steps, 1e9) + 1e-9) + 1 if steps >= 0 else 0
