"""inspect."""

import json
import math

import partsym_opt as api
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, CODE_HELP, Arguments, pick
from partsym_opt.errors import UnfinishedError
from partsym_opt.files.text import located


def register(commands: common.Commands) -> None:
    parser = common.add_command(commands, "inspect", inspect)
    parser.add_argument("code", metavar="CODE", help=CODE_HELP)
    parser.add_argument("--projections", action="store_true", help="add all 2^m - 1 directions")
    parser.add_argument("--plot", metavar="FILE", help="draw the rows, and a solution's orbits")
    text = "count the codewords of each weight up to W"
    parser.add_argument("--weights", type=common.integer, metavar="W", help=text)
    common.add_time_limit(parser, "for that count", math.inf)
    common.add_workers(parser)
    common.add_json(parser)


def _has_only_orbits(source: "api.Solution", arguments: Arguments) -> bool:
    """A solution from --bound-only has no rows to inspect, but its orbits can be drawn."""
    needs_rows = arguments.weights is not None or arguments.projections
    return source.orbit_counts is not None and not needs_rows


def inspect(arguments: Arguments) -> int:
    """Show a code's parameters, its weights, and how far its projections are from the bound.

    partsym inspect imin:7,27
    partsym inspect ebch:6,36 --weights 14 --json
    """
    from partsym_opt.reports.inspection import InterruptedCount
    from partsym_opt.sources import code_of, load

    def show(inspection: api.Inspection) -> None:
        print(json.dumps(inspection.to_dict()) if arguments.json else inspection)

    source = arguments.code
    if arguments.plot is not None:
        source = load(source)  # once, as a pipe cannot be read again
        if isinstance(source, api.Solution) and _has_only_orbits(source, arguments):
            api.plot_code(source, arguments.plot)
            print(source.to_json().rstrip() if arguments.json else api.summarize(source))
            return ANSWER
        with located(arguments.code):  # so that the message names the file
            code_of(source)
    options = pick(arguments, "projections plot weights time_limit workers")
    try:
        inspection = api.inspect(source, **options, progress=True)
    except InterruptedCount as interruption:
        show(interruption.inspection)
        raise
    show(inspection)
    if inspection.weights_at_least is not None:
        raise UnfinishedError(
            f"time ran out, so the counts above weight {inspection.weights_up_to} are lower bounds"
        )
    return ANSWER
