"""tune."""

import json

import partsym_opt as api
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, Arguments, pick
from partsym_opt.errors import UnfinishedError
from partsym_opt.names import CHANNELS
from partsym_opt.tuning import DEFAULT_TUNE_LIMIT


def register(commands: common.Commands) -> None:
    parser = common.add_command(commands, "tune", tune)
    add = parser.add_argument
    add("-m", type=common.integer, required=True, help="the length is 2^m")
    add("-k", type=common.integer, required=True, help="the dimension, without any CRC")
    add("--channel", choices=CHANNELS, required=True)
    point = "a probability, or Eb/N0 in dB"
    add("--at", type=common.real, required=True, metavar="POINT", help=point)
    decoders = "ml, pa:B, sc, scl:L, ae:M or ae:MxL (default: ml on bec, else sc)"
    add("--decoder", metavar="NAME", help=decoders)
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
    names = "m k channel at decoder time_limit seed workers scheduler results output"
    found = api.tune(**pick(arguments, names), progress=True)
    print(json.dumps(found.to_dict(), indent=2) if arguments.json else found)
    if found.interrupted:
        raise KeyboardInterrupt
    if found.rate is None:
        raise UnfinishedError("time ran out before the winner was rated on fresh frames")
    return ANSWER
