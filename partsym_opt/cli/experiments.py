"""simulate and reproduce."""

import re
from fractions import Fraction

import partsym_opt as api
from partsym_opt.channels import CHANNEL_HELP, CHANNELS, POINT_HELP
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, CODE_HELP, Arguments, argument_type, pick
from partsym_opt.cli.points import parse_points
from partsym_opt.evaluation.error_rate import COLUMNS, cells
from partsym_opt.files.text import parse_power


def register(commands: common.Commands) -> None:
    count = argument_type(_parse_count)
    parser = common.add_command(commands, "simulate", simulate)
    add = parser.add_argument
    add("codes", nargs="+", metavar="CODE", help=f"{CODE_HELP}; polar:M,K is designed per point")
    add("--channel", choices=CHANNELS, required=True, help=CHANNEL_HELP)
    points = f"0.36,0.40 or FIRST:LAST:STEP; a point is {POINT_HELP}"
    add("--at", type=argument_type(parse_points), required=True, metavar="POINTS", help=points)
    decoders = "ml, pa:B, sc[:exact], scl:L, ae:M, ae:MxL, with commas; default: ml on bec, else sc"
    add("--decoder", dest="decoders", metavar="NAMES", help=decoders)
    add("--max-frames", type=count, metavar="N", help="default: 1e6, or 1e7 with --max-errors")
    add("--max-errors", type=count, metavar="N", help="default: 100, or none with --max-frames")
    add("--seed", type=common.integer, default=0, metavar="S", help="default: 0")
    common.add_workers(parser)
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    add("--ml-bound", action="store_true", help=common.ML_BOUND_HELP)
    add("-o", "--output", metavar="RESULTS.csv", help="a results file to create or extend")
    common.add_json(parser)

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
    found = api.simulate(**pick(arguments, names), progress=True)
    if arguments.json:
        common.print_json([rate.to_dict() for rate in found])
        return ANSWER
    point = "Eb/N0" if CHANNELS[arguments.channel].in_decibels else "point"
    rows = [["code", point, *COLUMNS, "ML bound"]]
    rows += [[rate.code, str(rate.point), *cells(rate), f"{rate.ml_bound:.3g}"] for rate in found]
    common.print_table(rows if arguments.ml_bound else [row[:-1] for row in rows])
    return ANSWER


def reproduce(arguments: Arguments) -> int:
    """Make the paper's figures, and judge its numerical claims.

    partsym reproduce --max-frames 100 --workers 1 -o paper
    """
    for claim in api.reproduce(**pick(arguments, "output max_frames seed workers"), progress=True):
        print(claim)
    return ANSWER


def _parse_count(text: str) -> int:
    """A budget may be written as 1.5e6, where a file's number could have been rounded."""
    if re.fullmatch(r"(\d{1,9}\.?\d{0,9}|\.\d{1,9})[eE]\+?\d{1,2}", text, re.ASCII):
        count = Fraction(text)
        if count.denominator == 1:
            return count.numerator
    return parse_power(text)
