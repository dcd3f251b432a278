"""design."""

import json

import partsym_opt as api
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, UNFINISHED, Arguments, pick
from partsym_opt.cli.solving import add_blocks, deliver, missing_numbers
from partsym_opt.errors import InputError
from partsym_opt.files.writing import (
    csv_text,
    make_folder,
    require_folder,
    require_writable,
    write_text,
)
from partsym_opt.proving.problem.solution import Solution

_COLUMNS = ("projected_dim", "min_distance", "min_weight_count", "status", "proof", "file")


def register(commands: common.Commands) -> None:
    parser = common.add_command(commands, "design", design)
    common.add_instance(parser, required=False)
    add_blocks(parser)
    goal = parser.add_mutually_exclusive_group(required=True).add_argument
    goal("--max-projected", type=common.integer, metavar="D", help="the cap on the projection")
    goal("--frontier", action="store_true", help="every design that no other beats")
    common.add_time_limit(parser, "for each design")
    parser.add_argument("-o", "--output", metavar="PATH", help="a file, or the frontier's folder")
    common.add_json(parser)


def design(arguments: Arguments) -> int:
    """Find the decreasing code of largest distance and fewest minimum-weight words.

    partsym design -m 9 -t 4 -r 5 -k 256 --max-projected 88 -o designed.json
    """
    if missing := missing_numbers(arguments):
        raise InputError(f"design needs {missing}")
    question = pick(arguments, "m t r k strict blocks time_limit")
    if not arguments.frontier:
        if arguments.output is not None:
            require_writable(arguments.output)
        return deliver(api.design(**question, max_projected=arguments.max_projected), arguments)

    folder = None if arguments.output is None else require_folder(arguments.output)
    points = api.frontier(**question, progress=True)
    rows = [_row(point) for point in points]
    has_codes = points[0].code is not None
    if folder is not None:
        make_folder(folder)
        for point in points:
            point.save(folder / _file_name(point))
        write_text(folder / "frontier.csv", csv_text([_COLUMNS, *rows]))
        if has_codes:
            api.plot_frontier(points, folder / "frontier.png")
    if arguments.json:
        print(json.dumps([dict(zip(_COLUMNS, row, strict=True)) for row in rows], indent=2))
    elif has_codes:
        shown = slice(None if folder else -1)
        common.print_table([list(map(str, row[shown])) for row in [_COLUMNS, *rows]])
    else:
        print(api.summarize(points[0]))
    return ANSWER if all(point.settled for point in points) else UNFINISHED


def _file_name(point: Solution) -> str:
    ending = point.status if point.projected_dim is None else f"p{point.projected_dim}"
    return f"{point.instance.name}-{ending}.json"


def _row(point: Solution) -> tuple[object, ...]:
    code = point.code
    weights = [None, None] if code is None else [code.min_distance, code.min_weight_count]
    return (point.projected_dim, *weights, point.status, point.proof, _file_name(point))
