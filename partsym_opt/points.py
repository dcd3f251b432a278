"""The points of a curve, and the code that a name stands for at each of them."""

from collections.abc import Iterable
from itertools import islice

from partsym_opt.channels import require_point
from partsym_opt.codes.base import Code
from partsym_opt.errors import InputError
from partsym_opt.evaluation.transmission import polar_for
from partsym_opt.files.text import located, parse_int
from partsym_opt.limits import MAX_POINTS
from partsym_opt.sources import CodeLike, load_code, split_name


def require_points(channel: str, at: float | Iterable[float]) -> list[float]:
    given = at if isinstance(at, Iterable) and not isinstance(at, str) else [at]
    points = [require_point(channel, point) for point in islice(given, MAX_POINTS + 1)]
    if not 1 <= len(points) <= MAX_POINTS:
        raise InputError(f"there must be between 1 and {MAX_POINTS} points")
    return list(dict.fromkeys(points))


def designs_of(source: CodeLike, channel: str, points: list[float]) -> list[Code]:
    """The code for each point. It is the same at all, but "polar:M,K" is designed for each."""
    family, arguments = split_name(source) or ("", [])
    if family != "polar" or len(arguments) != 2:
        return [load_code(source)] * len(points)
    with located(source):
        m, k = map(parse_int, arguments)
        return [polar_for(channel, point, m, k) for point in points]
