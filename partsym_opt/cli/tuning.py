"""tune."""

import json

import partsym_opt as api
from partsym_opt.channels import CHANNEL_HELP, CHANNELS, POINT_HELP
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, Arguments, pick
from partsym_opt.decoders.table import DECODER_HELP
from partsym_opt.errors import UnfinishedError
from partsym_opt.tuning import DEFAULT_TUNE_LIMIT


def register(commands: common.Commands) -> None:
    parser = common.add_command(commands, "tune", tune)
    add = parser.add_argument
    length = parser.add_mutually_exclusive_group(required=True).add_argument
    length("-m", type=common.integer, help="the length is 2^m")
    length("-n", type=common.integer, help="any length; the pattern of unsent bits is chosen too")
    add("-k", type=common.integer, required=True, help="the dimension, without any CRC")
    add("--channel", choices=CHANNELS, required=True, help=CHANNEL_HELP)
    add("--at", type=common.real, required=True, metavar="POINT", help=POINT_HELP)
    add("--decoder", metavar="NAME", help=f"{DECODER_HELP} (default: ml on bec, else sc)")
    add("--min-distance", type=common.integer, metavar="D", help="require at least this distance")
    symmetry = "require that the affine maps of x1..xT preserve the code"
    add("--symmetry", type=common.integer, metavar="T", help=symmetry)
    add("--crc", type=str.lower, help="require this CRC, such as crc11 or 0x11021")
    terms = "in each constraint (default: 2, for all but chains and BCH codes)"
    add("--max-terms", type=common.integer, metavar="S", help=terms)
    common.add_time_limit(parser, "for the whole run", DEFAULT_TUNE_LIMIT)
    add("--seed", type=common.integer, default=0, metavar="S", help="default: 0")
    common.add_workers(parser)
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    add("--results", metavar="RESULTS.csv", help="keep the counts here, and carry on from them")
    add("-o", "--output", metavar="CODE.json", help="where to save the winner")
    common.add_json(parser)


def tune(arguments: Arguments) -> int:
    """Search for the best code for a channel and a decoder, and rate it against 5G.

    partsym tune -m 3 -k 4 --channel awgn --at 3 --decoder scl:4 -o best.json
    """
    names = "m n k channel at decoder min_distance symmetry crc max_terms"
    names += " time_limit seed workers scheduler results output"
    found = api.tune(**pick(arguments, names), progress=True)
    print(json.dumps(found.to_dict(), indent=2) if arguments.json else found)
    if found.interrupted:
        raise KeyboardInterrupt
    if found.rate is None:
        raise UnfinishedError("time ran out before the winner was rated on fresh frames")
    return ANSWER
