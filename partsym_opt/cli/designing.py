"""design."""

import json

import partsym_opt as api
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, UNFINISHED, Arguments, pick
from partsym_opt.cli.solving import add_blocks, add_min_distance, deliver, missing_numbers
from partsym_opt.errors import InputError
from partsym_opt.files.writing import require_output
from partsym_opt.names import DESIGN_STRUCTURES
from partsym_opt.proving.problem.instance import family

_QUESTION = "m t r k strict structure blocks min_distance time_limit"


def register(commands: common.Commands) -> None:
    parser = common.add_command(commands, "design", design)
    add = parser.add_argument
    common.add_instance(parser, required=False)
    add("--structure", choices=DESIGN_STRUCTURES, default="decreasing", help="default: decreasing")
    add_min_distance(parser)
    add_blocks(parser)
    goal = parser.add_mutually_exclusive_group(required=True).add_argument
    goal("--max-projected", type=common.integer, metavar="D", help="the cap on the projection")
    goal("--frontier", action="store_true", help="every design that no other beats")
    common.add_time_limit(parser, "for each design")
    add(
        "-o", "--output", metavar="PATH", help="a file, or the folder that a frontier carries on in"
    )
    common.add_json(parser)


def design(arguments: Arguments) -> int:
    """Find the decreasing monomial code, or chain, of largest distance under a projection cap.

    partsym design -m 9 -t 4 -r 5 -k 256 --max-projected 88 -o designed.json
    partsym design -m 9 -t 3 -k 256 --structure chain --frontier
    """
    if missing := missing_numbers(arguments):
        raise InputError(f"design needs {missing}")
    if arguments.frontier:
        return _frontier(arguments)
    if arguments.output is not None:
        require_output(arguments.output, "solution")
    return deliver(api.design(**pick(arguments, f"{_QUESTION} max_projected")), arguments)


def _frontier(arguments: Arguments) -> int:
    from partsym_opt.reports.frontier_table import frontier_rows

    points = api.frontier(**pick(arguments, f"{_QUESTION} output"), progress=True)
    header, *rows = frontier_rows(points)
    if arguments.json:
        print(json.dumps([dict(zip(header, row, strict=True)) for row in rows], indent=2))
    elif len(points) == 1 and points[0].projected_dim is None:
        print(api.summarize(points[0]))
    else:
        columns = slice(None if arguments.output else -1)
        cells = [["-" if cell is None else str(cell) for cell in row] for row in (header, *rows)]
        common.print_table([row[columns] for row in cells])
        print(f"\nEach optimum is the best among these {family(points[0].instance, plural=True)}.")
    if not (points.complete or arguments.json):
        print(f"The frontier is incomplete: {points.shortfall}.")
    return ANSWER if points.complete else UNFINISHED
