"""rates and plot."""

import partsym_opt as api
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, Arguments, pick

_RESULTS = "results files, or AFF3CT traces"


def register(commands: common.Commands) -> None:
    parser = common.add_command(commands, "rates", rates)
    parser.add_argument("results", nargs="+", metavar="RESULTS", help=_RESULTS)
    parser.add_argument("-o", "--output", metavar="TABLE.csv", help="default: standard output")
    common.add_json(parser)

    add = common.add_command(commands, "plot", plot).add_argument
    add("results", nargs="+", metavar="RESULTS", help=_RESULTS)
    add("--ml-bound", action="store_true", help=common.ML_BOUND_HELP)
    add("--title", default="")
    add("--xlabel", metavar="TEXT", help="default: the channel's parameter")
    add("--ylabel", metavar="TEXT", help="default: frame error rate")
    label = "show the code, decoder or curve OLD as NEW; may be repeated"
    add("--label", nargs=2, action="append", default=[], metavar=("OLD", "NEW"), help=label)
    add("--legend", metavar="PLACE", help="outside (the default), none, best, 'lower left', ...")
    kinds = "a .png, .pdf, .svg or .eps file, or for pgfplots a .tex picture or a .dat table"
    add("-o", "--output", required=True, metavar="FIGURE", help=kinds)


def rates(arguments: Arguments) -> int:
    """Give one row of CSV for each point of each curve, with its rate and interval.

    partsym simulate rm:2,5 polar:5,16 --channel bec --at 0.3:0.5:0.1 --workers 1 -o r.csv
    partsym rates r.csv -o table.csv
    """
    from partsym_opt.evaluation.pooling import rates as gather
    from partsym_opt.evaluation.pooling import rates_csv

    found = gather(**pick(arguments, "results output"))
    if arguments.json:
        common.print_json([rate.to_dict() for rate in found])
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
