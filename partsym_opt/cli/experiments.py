"""simulate, rates, plot and reproduce."""

import json
import re

import partsym_opt as api
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, CODE_HELP, Arguments, argument_type, pick
from partsym_opt.cli.points import parse_points
from partsym_opt.evaluation.error_rate import COLUMNS, ErrorRate, cells
from partsym_opt.files.text import parse_power
from partsym_opt.names import CHANNELS

_RESULTS = "results files, or AFF3CT traces"
_ML_BOUND = "add the rate of wrong words that are more likely than the one sent"


def register(commands: common.Commands) -> None:
    count = argument_type(_parse_count)
    parser = common.add_command(commands, "simulate", simulate)
    add = parser.add_argument
    add("codes", nargs="+", metavar="CODE", help=f"{CODE_HELP}; polar:M,K is designed per point")
    add("--channel", choices=CHANNELS, required=True)
    points = "probabilities, or Eb/N0 in dB: 0.36,0.40 or FIRST:LAST:STEP"
    add("--at", type=argument_type(parse_points), required=True, metavar="POINTS", help=points)
    decoders = "ml, pa:B, sc[:exact], scl:L, ae:M, ae:MxL, with commas; default: ml on bec, else sc"
    add("--decoder", dest="decoders", metavar="NAMES", help=decoders)
    add("--max-frames", type=count, metavar="N", help="default: 1e6, or 1e7 with --max-errors")
    add("--max-errors", type=count, metavar="N", help="default: 100, or none with --max-frames")
    add("--seed", type=common.integer, default=0, metavar="S", help="default: 0")
    common.add_workers(parser)
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    add("--ml-bound", action="store_true", help=_ML_BOUND)
    add("-o", "--output", metavar="RESULTS.csv", help="a results file to create or extend")
    common.add_json(parser)

    parser = common.add_command(commands, "rates", rates)
    parser.add_argument("results", nargs="+", metavar="RESULTS", help=_RESULTS)
    parser.add_argument("-o", "--output", metavar="TABLE.csv", help="default: standard output")
    common.add_json(parser)

    add = common.add_command(commands, "plot", plot).add_argument
    add("results", nargs="+", metavar="RESULTS", help=_RESULTS)
    add("--ml-bound", action="store_true", help=_ML_BOUND)
    add("--title", default="")
    add("--xlabel", metavar="TEXT", help="default: the channel's parameter")
    add("--ylabel", metavar="TEXT", help="default: frame error rate")
    label = "show the code, decoder or curve OLD as NEW; may be repeated"
    add("--label", nargs=2, action="append", default=[], metavar=("OLD", "NEW"), help=label)
    add("--legend", metavar="PLACE", help="outside (the default), none, best, 'lower left', ...")
    kinds = "a .png, .pdf, .svg or .eps file, or for pgfplots a .tex picture or a .dat table"
    add("-o", "--output", required=True, metavar="FIGURE", help=kinds)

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
        _print_json(found)
        return ANSWER
    point = "Eb/N0" if arguments.channel == "awgn" else "point"
    rows = [["code", point, *COLUMNS, "ML bound"]]
    rows += [[rate.code, str(rate.point), *cells(rate), f"{rate.ml_bound:.3g}"] for rate in found]
    common.print_table(rows if arguments.ml_bound else [row[:-1] for row in rows])
    return ANSWER


def rates(arguments: Arguments) -> int:
    """Give one row of CSV for each point of each curve, with its rate and interval.

    partsym simulate rm:2,5 polar:5,16 --channel bec --at 0.3:0.5:0.1 --workers 1 -o r.csv
    partsym rates r.csv -o table.csv
    """
    from partsym_opt.evaluation.pooling import rates as gather
    from partsym_opt.evaluation.pooling import rates_csv

    found = gather(**pick(arguments, "results output"))
    if arguments.json:
        _print_json(found)
    elif arguments.output is None:
        print(rates_csv(found), end="")
    return ANSWER


def plot(arguments: Arguments) -> int:
    """Draw error-rate curves.

    partsym simulate rm:2,5 polar:5,16 --channel bec --at 0.3:0.5:0.1 --workers 1 -o r.csv
    partsym plot r.csv --label rm:2,5 Reed-Muller --legend "lower right" -o r.png
    """
    options = pick(arguments, "results output ml_bound title xlabel ylabel legend")
    api.plot(**options, labels=dict(arguments.label))
    return ANSWER


def reproduce(arguments: Arguments) -> int:
    """Make the paper's figures, and judge its numerical claims.

    partsym reproduce --max-frames 100 --workers 1 -o paper
    """
    for claim in api.reproduce(**pick(arguments, "output max_frames seed workers"), progress=True):
        print(claim)
    return ANSWER


def _print_json(found: list[ErrorRate]) -> None:
    print(json.dumps([rate.to_dict() for rate in found], indent=2))


def _parse_count(text: str) -> int:
    """A budget may be written as 1e6, where a file's number could have been rounded."""
    if match := re.fullmatch(r"(\d{1,9})[eE]\+?(\d{1,2})", text, re.ASCII):
        return int(match[1] + "0" * int(match[2]))
    return parse_power(text)
