"""simulate and reproduce."""

import re
from fractions import Fraction

import partsym_opt as api
from partsym_opt.channels import CHANNEL_HELP, CHANNELS, POINT_HELP
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, CODE_HELP, Arguments, argument_type, pick
from partsym_opt.cli.points import parse_points
from partsym_opt.decoders.table import DECODER_HELP
from partsym_opt.evaluation.error_rate import COLUMNS, bit_cells, cells
from partsym_opt.files.text import parse_power


def register(commands: common.Commands) -> None:
    count = argument_type(_parse_count)
    parser = common.add_command(commands, "simulate", simulate)
    add = parser.add_argument
    add("codes", nargs="+", metavar="CODE", help=f"{CODE_HELP}; polar:M,K is designed per point")
    add("--channel", choices=CHANNELS, required=True, help=CHANNEL_HELP)
    points = f"0.36,0.40 or FIRST:LAST:STEP; a point is {POINT_HELP}"
    add("--at", type=argument_type(parse_points), required=True, metavar="POINTS", help=points)
    decoders = f"with commas; default: ml on erasures, else sc. {DECODER_HELP}"
    add("--decoder", dest="decoders", metavar="NAMES", help=decoders)
    add("--max-frames", type=count, metavar="N", help="default: 1e6, or 1e7 with --max-errors")
    add("--max-errors", type=count, metavar="N", help="default: 100, or none with --max-frames")
    add("--seed", type=common.integer, default=0, metavar="S", help="default: 0")
    common.add_workers(parser)
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    add("--ml-bound", action="store_true", help=common.ML_BOUND_HELP)
    add("--bit-errors", action="store_true", help="count wrong bits and undetected errors too")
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
    found = api.simulate(**pick(arguments, names), bit_errors=arguments.bit_errors, progress=True)
    if arguments.json:
        common.print_json([rate.to_dict() for rate in found])
        return ANSWER
    point = "Eb/N0" if CHANNELS[arguments.channel].in_decibels else "point"
    extras = [
        ({"ML bound": f"{rate.ml_bound:.3g}"} if arguments.ml_bound else {}) | bit_cells(rate)
        for rate in found
    ]
    headings = list(dict.fromkeys(heading for extra in extras for heading in extra))
    rows = [["code", point, *COLUMNS, *headings]]
    for rate, extra in zip(found, extras, strict=True):
        more = [extra.get(heading, "") for heading in headings]
        rows.append([rate.code, str(rate.point), *cells(rate), *more])
    common.print_table(rows)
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
