"""simulate, plot and reproduce."""

import json
import math
import re
from collections.abc import Sequence

import partsym_opt as api
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, CODE_HELP, Arguments, argument_type, pick
from partsym_opt.errors import InputError, shown
from partsym_opt.files.text import parse_float, parse_power
from partsym_opt.limits import MAX_POINTS
from partsym_opt.names import CHANNELS

_ML_BOUND = "add the rate of wrong words that are more likely than the one sent"


def register(commands: common.Commands) -> None:
    count = argument_type(_parse_count)
    parser = common.add_command(commands, "simulate", simulate)
    add = parser.add_argument
    add("codes", nargs="+", metavar="CODE", help=f"{CODE_HELP}; polar:M,K is designed per point")
    add("--channel", choices=CHANNELS, required=True)
    points = "probabilities, or Eb/N0 in dB: 0.36,0.40 or FIRST:LAST:STEP"
    add("--at", type=argument_type(_parse_points), required=True, metavar="POINTS", help=points)
    decoders = "ml, pa:B, sc, sc:exact, scl:L, ae:M, with commas (default: ml on bec, else sc)"
    add("--decoder", dest="decoders", metavar="NAMES", help=decoders)
    add("--max-frames", type=count, metavar="N", help="default: 1e6, or 1e7 with --max-errors")
    add("--max-errors", type=count, metavar="N", help="default: 100, or none with --max-frames")
    add("--seed", type=common.integer, default=0, metavar="S", help="default: 0")
    common.add_workers(parser)
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    add("--ml-bound", action="store_true", help=_ML_BOUND)
    add("-o", "--output", metavar="RESULTS.csv", help="a results file to create or extend")
    common.add_json(parser)

    add = common.add_command(commands, "plot", plot).add_argument
    add("results", nargs="+", metavar="RESULTS", help="results files, or AFF3CT traces")
    add("--ml-bound", action="store_true", help=_ML_BOUND)
    add("--title", default="")
    add("-o", "--output", required=True, metavar="FIGURE", help="a .png, .pdf or .svg file")

    parser = common.add_command(commands, "reproduce", reproduce)
    add = parser.add_argument
    add("--max-frames", type=count, default=500_000, metavar="N", help="default: %(default)s")
    add("--seed", type=common.integer, default=0, metavar="S", help="default: 0")
    common.add_workers(parser)
    add("-o", "--output", required=True, metavar="DIR")


def simulate(arguments: Arguments) -> int:
    """Measure frame error rates.

    partsym simulate rm:2,5 polar:5,16 --channel bec --at 0.3:0.5:0.1 -o r.csv
    """
    names = "codes channel at decoders max_frames max_errors seed workers scheduler output"
    rates = api.simulate(**pick(arguments, names), progress=True)
    if arguments.json:
        print(json.dumps([rate.to_dict() for rate in rates], indent=2))
        return ANSWER
    point = "Eb/N0" if arguments.channel == "awgn" else "point"
    rows = [["code", point, "decoder", "frames", "errors", "FER", "95% Wilson", "ML bound"]]
    for rate in rates:
        fer = f"{rate.fer:.3g}" if rate.errors else f"< {rate.ci_high:.3g}"
        counts = map(str, (rate.code, rate.point, rate.decoder, rate.frames, rate.errors))
        interval = f"{rate.ci_low:.3g} to {rate.ci_high:.3g}"
        rows.append([*counts, fer, interval, f"{rate.ml_bound:.3g}"])
    common.print_table(rows if arguments.ml_bound else [row[:-1] for row in rows])
    return ANSWER


def plot(arguments: Arguments) -> int:
    """Draw error-rate curves.

    partsym simulate rm:2,5 polar:5,16 --channel bec --at 0.3:0.5:0.1 -o r.csv
    partsym plot r.csv -o r.png
    """
    api.plot(**pick(arguments, "results output ml_bound title"))
    return ANSWER


def reproduce(arguments: Arguments) -> int:
    """Make the paper's figures, and judge its numerical claims.

    partsym reproduce --max-frames 1000 -o paper
    """
    for claim in api.reproduce(**pick(arguments, "output max_frames seed workers"), progress=True):
        print(claim)
    return ANSWER


def attach_negative_points(argv: Sequence[str]) -> list[str]:
    """Join `--at -1:3:1` into one word, as argparse would take the points for an option."""
    joined: list[str] = []
    for word in argv:
        if joined[-1:] == ["--at"] and re.match(r"-[\d.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _parse_count(text: str) -> int:
    """A budget may be written as 1e6, where a file's number could have been rounded."""
    if match := re.fullmatch(r"(\d{1,9})[eE]\+?(\d{1,2})", text, re.ASCII):
        return int(match[1] + "0" * int(match[2]))
    return parse_power(text)


def _parse_points(text: str) -> list[float]:
    points = []
    for part in text.split(","):
        numbers = [parse_float(word.strip()) for word in part.split(":")]
        if len(numbers) == 1:
            points += numbers
            continue
        if len(numbers) != 3:
            raise InputError(f"expected FIRST:LAST:STEP, found {shown(part)}")
        first, last, step = numbers
        steps = (last - first) / step if step else -1
        if not 0 <= steps < MAX_POINTS:
            raise InputError(f"{part} must step from FIRST to LAST in at most {MAX_POINTS} points")
        points += [round(first + i * step, 12) for i in range(math.floor(steps + 1e-9) + 1)]
    return points
