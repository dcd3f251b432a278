"""inspect."""

import json

import partsym_opt as api
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, CODE_HELP, Arguments


def register(commands: common.Commands) -> None:
    parser = common.add_command(commands, "inspect", inspect)
    parser.add_argument("code", metavar="CODE", help=CODE_HELP)
    parser.add_argument("--projections", action="store_true", help="add all 2^m - 1 directions")
    common.add_json(parser)


def inspect(arguments: Arguments) -> int:
    """Show a code's parameters, and how far its projections are from the bound.

    partsym inspect imin:7,27
    partsym inspect ebch:6,36 --json
    """
    inspection = api.inspect(arguments.code, projections=arguments.projections)
    print(json.dumps(inspection.to_dict()) if arguments.json else inspection)
    return ANSWER
