"""inspect, export and import."""

import json
import sys

import partsym_opt as api
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, CODE_HELP, Arguments, pick
from partsym_opt.errors import InputError
from partsym_opt.exchange.format_names import EXPORT_FORMATS, IMPORT_FORMATS
from partsym_opt.files.writing import require_apart
from partsym_opt.names import MODELS


def register(commands: common.Commands) -> None:
    parser = common.add_command(commands, "inspect", inspect)
    parser.add_argument("code", metavar="CODE", help=CODE_HELP)
    parser.add_argument("--projections", action="store_true", help="add all 2^m - 1 directions")
    common.add_json(parser)

    add = common.add_command(commands, "export", export).add_argument
    add("code", metavar="CODE", help=CODE_HELP)
    add("--format", required=True, choices=EXPORT_FORMATS, metavar="F", help="%(choices)s")
    add("--model", choices=MODELS, default="orbit", help="for lp, mps and opb (default: orbit)")
    add("-o", "--output", metavar="FILE", help="default: standard output; .npy gives an array")

    add = common.add_command(commands, "import", import_code).add_argument
    add("path", metavar="FILE")
    add("--format", required=True, choices=IMPORT_FORMATS, metavar="F", help="%(choices)s")
    add("-m", type=common.integer, help="the length is 2^m")
    add("-k", type=common.integer, help="the dimension, which a ranking does not store")
    add("-o", "--output", required=True, metavar="CODE.json")


def inspect(arguments: Arguments) -> int:
    """Show a code's parameters, and its distance from the certified bound.

    partsym inspect rm:2,5
    """
    inspection = api.inspect(arguments.code, projections=arguments.projections)
    print(json.dumps(inspection.to_dict()) if arguments.json else inspection)
    return ANSWER


def export(arguments: Arguments) -> int:
    """Write a code, a model or a proof for another tool.

    partsym export rm:2,5 --format frozen -o frozen.txt
    """
    output = arguments.output
    if output is not None:
        require_apart(output, arguments.code)
    elif arguments.format == "sionna" and sys.stdout.isatty():
        raise InputError("sionna is a binary format; give -o FILE.npy")
    target = sys.stdout.buffer if output is None else output
    if command := api.export(arguments.code, arguments.format, target, model=arguments.model):
        print(command, file=sys.stderr if output is None else sys.stdout)
    return ANSWER


def import_code(arguments: Arguments) -> int:
    """Turn another tool's file into a code file.

    partsym export rm:2,5 --format frozen -o frozen.txt
    partsym import frozen.txt --format frozen -m 5 -o code.json
    """
    require_apart(arguments.output, arguments.path)
    code = api.import_code(**pick(arguments, "path format m k"))
    api.save_code(code, arguments.output)
    order = "weakly decreasing" if code.weakly_decreasing else "not weakly decreasing"
    print(f"[{code.n},{code.k},{code.min_distance}], {'decreasing' if code.decreasing else order}")
    return ANSWER
