"""solve and bounds."""

import json
import sys

import partsym_opt as api
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, BAD_INPUT, CHECK_FAILED, UNFINISHED, Arguments, pick
from partsym_opt.errors import InputError
from partsym_opt.files.writing import require_output
from partsym_opt.limits import MAX_CODE_M
from partsym_opt.names import ALL_STRUCTURES, METHODS, MODELS
from partsym_opt.proving.problem.bound import csv_lines
from partsym_opt.proving.problem.instance import parse_blocks
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving import curves

_OPTIONS = "strict structure min_distance method model bound_only time_limit"


def register(commands: common.Commands) -> None:
    parser = common.add_command(commands, "solve", solve)
    add = parser.add_argument
    add("instances", nargs="?", metavar="INSTANCES", help="a CSV or JSON list, for a batch")
    common.add_instance(parser, required=False)
    add_structure(parser)
    add_min_distance(parser)
    add_blocks(parser)
    add("--method", choices=METHODS, help="default: cpsat, or exact where the numbers are large")
    add("--model", choices=MODELS, default="orbit", help="default: orbit")
    add("--bound-only", action="store_true", help="keep the orbit counts, and build no code")
    common.add_time_limit(parser, "for each instance")
    common.add_workers(parser)
    add("-o", "--output", metavar="PATH", help="the solution file, or a batch's folder")
    common.add_json(parser)

    parser = common.add_command(commands, "bounds", bounds)
    add = parser.add_argument
    add("-m", type=common.integer, required=True, help="the length is 2^m")
    add("-t", type=common.integer, help="default: every t")
    add("-r", type=common.integer, help="the largest degree (default: m)")
    add_blocks(parser)
    add("--granular", action="store_true", help="only the k that the paper's procedure reaches")
    add("--plot", metavar="FILE", help=f"draw the curves too; past m = {MAX_CODE_M}, only draw")


def add_structure(parser: common.Parser) -> None:
    text = "a chain of extended BCH codes, or a kind of monomial code (default: any)"
    parser.add_argument("--structure", choices=ALL_STRUCTURES, default="any", help=text)


def add_min_distance(parser: common.Parser) -> None:
    text = "the least designed distance of a chain"
    parser.add_argument("--min-distance", type=common.integer, metavar="D", help=text)


def add_blocks(parser: common.Parser) -> None:
    text = "a decreasing code with at least these blocks, from xm up to x1; t is the last"
    sizes = common.argument_type(parse_blocks)
    parser.add_argument("--blocks", type=sizes, metavar="B,...", help=text)


def missing_numbers(arguments: Arguments) -> str:
    """The flags that an instance needs and the command lacks."""
    needed = "mtk" if arguments.blocks is None else "mk"
    return ", ".join(f"-{name}" for name in needed if getattr(arguments, name) is None)


def solve(arguments: Arguments) -> int:
    """Find the monomial code, or the chain, of least projected dimension, and a proof.

    partsym solve -m 9 -t 4 -r 5 -k 256 -o s.json
    partsym solve -m 7 --blocks 3,4 -k 60
    partsym solve -m 9 -t 3 -k 256 --structure chain --min-distance 24
    """
    given = pick(arguments, "m t r k blocks")
    if arguments.instances is not None:
        if any(value is not None for value in given.values()):
            raise InputError("give either a file of instances or -m, -t and -k, not both")
        return _batch(arguments)
    if missing := missing_numbers(arguments):
        raise InputError(f"solve needs {missing}, or a file of instances")
    if arguments.output is not None:
        require_output(arguments.output, "solution")
    return deliver(api.solve(**given, **pick(arguments, _OPTIONS)), arguments)


def deliver(solution: Solution, arguments: Arguments) -> int:
    if arguments.output is not None:
        solution.save(arguments.output)
    print(solution.to_json().rstrip() if arguments.json else api.summarize(solution))
    return ANSWER if solution.settled else UNFINISHED


def _batch(arguments: Arguments) -> int:
    if arguments.output is None:
        raise InputError("a batch needs -o DIR")
    options = pick(arguments, f"instances output workers {_OPTIONS}")
    report = api.solve_batch(**options, progress=True)
    for message in report.bad_rows:
        common.complain("error", message)
    for message in report.failed_checks:
        common.complain("check failed", message)
    if arguments.json:
        print(json.dumps(vars(report), default=str, indent=2))
    else:
        counts = (f"{name.replace('_', ' ')}: {len(part)}" for name, part in vars(report).items())
        print(", ".join(counts))
    if report.failed_checks:
        return CHECK_FAILED
    return BAD_INPUT if report.bad_rows else UNFINISHED if report.unsettled else ANSWER


def bounds(arguments: Arguments) -> int:
    """Print the least projected dimension of a monomial code for every k, as CSV.

    partsym bounds -m 5 -t 3
    partsym bounds -m 7 --blocks 3,4
    """
    curve = pick(arguments, "m t r blocks")
    points = curves.bounds(**curve, granular=arguments.granular)
    if arguments.plot is not None:
        api.plot_bounds(**curve, output=arguments.plot)
        if arguments.m > MAX_CODE_M:  # the table would never end
            return ANSWER
    sys.stdout.writelines(csv_lines(points))
    return ANSWER
