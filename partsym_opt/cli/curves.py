"""theory, rates and plot."""

import math

import partsym_opt as api
from partsym_opt.channels import CHANNEL_HELP, CHANNELS, POINT_HELP
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, CODE_HELP, Arguments, argument_type, pick
from partsym_opt.cli.points import parse_points
from partsym_opt.errors import UnfinishedError

_RESULTS = "results files, AFF3CT traces, or tables of points and rates"
_TABLES = "the channel of tables that do not name theirs"
_WEIGHTS = "the union estimate counts words up to W, or none at 0; default: as far as is quick"


def register(commands: common.Commands) -> None:
    parser = common.add_command(commands, "theory", theory)
    add = parser.add_argument
    add("code", metavar="CODE", help=f"{CODE_HELP}; polar:M,K is designed per point")
    add("--channel", choices=CHANNELS, required=True, help=CHANNEL_HELP)
    points = f"0.36,0.40 or FIRST:LAST:STEP; a point is {POINT_HELP}"
    add("--at", type=argument_type(parse_points), required=True, metavar="POINTS", help=points)
    add("--weights", type=common.integer, metavar="W", help=_WEIGHTS)
    common.add_time_limit(parser, "for the count up to W", math.inf)
    common.add_workers(parser)
    common.add_json(parser)

    parser = common.add_command(commands, "rates", rates)
    add = parser.add_argument
    add("results", nargs="+", metavar="RESULTS", help=_RESULTS)
    add("--at-fer", type=common.real, metavar="F", help="give where each curve crosses this rate")
    add("--channel", choices=CHANNELS, help=_TABLES)
    add("-o", "--output", metavar="TABLE.csv", help="default: standard output")
    common.add_json(parser)

    add = common.add_command(commands, "plot", plot).add_argument
    add("results", nargs="+", metavar="RESULTS", help=_RESULTS)
    add("--channel", choices=CHANNELS, help=_TABLES)
    add("--ml-bound", action="store_true", help=common.ML_BOUND_HELP)
    add("--ber", action="store_true", help="draw the bit error rates of `simulate --bit-errors`")
    limits = "add the limits for each size of code, and each code's union estimate"
    add("--theory", action="store_true", help=limits)
    chosen = "as --theory, but with the union estimate of this code alone; may be repeated"
    add("--theory-of", action="append", metavar="CODE", help=chosen)
    add("--weights", type=common.integer, metavar="W", help=_WEIGHTS)
    add("--title", default="")
    add("--xlabel", metavar="TEXT", help="default: the channel's parameter")
    add("--ylabel", metavar="TEXT", help="default: frame error rate")
    label = "show the code, decoder or curve OLD as NEW; may be repeated"
    add("--label", nargs=2, action="append", default=[], metavar=("OLD", "NEW"), help=label)
    add("--legend", metavar="PLACE", help="outside (the default), none, best, 'lower left', ...")
    kinds = "a .png, .pdf, .svg or .eps file, or for pgfplots a .tex picture or a .dat table"
    add("-o", "--output", required=True, metavar="FIGURE", help=kinds)


def theory(arguments: Arguments) -> int:
    """Give the limits for any code of this size, and this code's union estimate.

    partsym theory rm:2,5 --channel awgn --at 1:4:0.5
    """
    options = pick(arguments, "code channel at weights time_limit workers")
    rows = api.theory(**options, progress=True)
    if arguments.json:
        common.print_json([row.to_dict() for row in rows])
    else:
        point = "Eb/N0" if CHANNELS[arguments.channel].in_decibels else "point"
        table = [[point, "normal approximation", "converse", "union estimate", "to weight"]]
        for row in rows:
            values = (row.normal_approximation, row.converse, row.union_estimate)
            cells = ["-" if value is None else f"{value:.3e}" for value in values]
            table.append([str(row.point), *cells, str(row.weights_up_to or "-")])
        common.print_table(table)
    reached = min(row.weights_up_to for row in rows)
    if reached < min(arguments.weights or 0, rows[0].n):
        raise UnfinishedError(f"time ran out, so the union estimate stops at weight {reached}")
    return ANSWER


def rates(arguments: Arguments) -> int:
    """Give a row of CSV for each point of each curve, or for where each curve crosses a rate.

    partsym simulate rm:2,5 polar:5,16 --channel bec --at 0.3:0.5:0.1 --workers 1 -o r.csv
    partsym rates r.csv -o table.csv
    partsym rates r.csv --at-fer 0.2
    """
    from partsym_opt.evaluation.pooling import rates_csv

    options = pick(arguments, "results output channel")
    fer = arguments.at_fer
    found = api.rates(**options) if fer is None else api.crossings(**options, fer=fer)
    records = [row.to_dict() for row in found]
    if arguments.json:
        common.print_json(records)
    elif arguments.output is None:
        print(rates_csv(records), end="")
    return ANSWER


def plot(arguments: Arguments) -> int:
    """Draw error-rate curves.

    partsym simulate rm:2,5 polar:5,16 --channel bec --at 0.3:0.5:0.1 --workers 1 -o r.csv
    partsym plot r.csv --label rm:2,5 Reed-Muller --legend "lower right" -o r.png
    """
    names = "results output channel ml_bound ber weights title xlabel ylabel legend"
    theory = arguments.theory_of or arguments.theory
    api.plot(**pick(arguments, names), theory=theory, labels=dict(arguments.label))
    return ANSWER
