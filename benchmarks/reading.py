"""Importing a ranking beside numpy.loadtxt, and how the time grows on texts that are no list."""

import tempfile
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
from measure import report, seconds

from partsym_opt import InputError, import_code

LAYOUTS: dict[str, Callable[[list[int]], str]] = {
    "one a line": lambda order: "\n".join(map(str, order)),
    "as JSON": str,
    "beside their ranks": lambda order: "\n".join(f"{a};{b}" for a, b in enumerate(order)),
}
# Each is repeated. They are what makes a tokenizer scan the same text again and again.
PIECES = ["1", "1,", "1:", "1.", "1e", " ", "\n", "a", "a.", "a<", "[1]", "(", "/*", "#=", "%{\n"]
PIECES += ["\\", "'", "-", "a=1;", "1 a\n", "[1]\n", "1u,", "+1 ", "0x", "...\n", "a,", '{"a":']


def ranking(path: Path, layout: Callable[[list[int]], str], m: int) -> float:
    path.write_text(layout(np.random.default_rng(0).permutation(2**m).tolist()))
    return min(seconds(partial(import_code, path, "ranking", k=2 ** (m - 1))) for _ in range(3))


def attempt(path: Path, text: str) -> float:
    def job() -> None:
        for format in ("indices", "mask", "ranking", "aff3ct"):
            with suppress(InputError):
                import_code(path, format)

    path.write_text(text)
    return seconds(job)


def main() -> None:
    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ranking.txt")
        for name, layout in LAYOUTS.items():
            short, long = (ranking(path, layout, m) for m in (17, 20))
            report(f"2^20 indices, {name}", f"{long:.2f} s, {long / short:.1f}x that of 2^17")
            if name == "one a line":
                report("numpy.loadtxt on those", f"{seconds(partial(np.loadtxt, path, int)):.2f} s")
        times = [[attempt(path, piece * count) for count in (5_000, 40_000)] for piece in PIECES]
        growth = max(long / short for short, long in times if long > 0.1)
        report("eight times a text that is no list", f"at most {growth:.1f}x the time")


if __name__ == "__main__":
    main()
