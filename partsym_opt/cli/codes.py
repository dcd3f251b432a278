"""export and import."""

import sys

import partsym_opt as api
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, CODE_HELP, Arguments, pick
from partsym_opt.errors import InputError
from partsym_opt.exchange.format_names import EXPORT_FORMATS, IMPORT_FORMATS
from partsym_opt.files.writing import require_apart, require_output
from partsym_opt.names import MODELS

_CONVENTIONS = "one_based bit_reversed ones_frozen"


def register(commands: common.Commands) -> None:
    parser = common.add_command(commands, "export", export)
    add = parser.add_argument
    add("code", metavar="CODE", help=CODE_HELP)
    add("--format", required=True, choices=EXPORT_FORMATS, metavar="F", help="%(choices)s")
    add("--model", choices=MODELS, default="orbit", help="for lp, mps and opb (default: orbit)")
    add("-o", "--output", metavar="FILE", help="default: standard output; .npy gives an array")
    _add_conventions(parser)

    parser = common.add_command(commands, "import", import_code)
    add = parser.add_argument
    add("path", metavar="FILE", help="text, .npy or .mat")
    add("--format", required=True, choices=IMPORT_FORMATS, metavar="F", help="%(choices)s")
    add("-m", type=common.integer, help="the length is 2^m")
    add("-k", type=common.integer, help="the dimension, without a CRC's bits; a ranking needs it")
    add("-o", "--output", required=True, metavar="CODE.json")
    _add_conventions(parser)
    add("--lsb-first", action="store_true", help="the mask is packed in words, lowest bit first")
    add("--taps", help="a convolution on the rows, in octal, such as 133 for a PAC code")
    add(
        "--crc",
        help="the last rows hold a CRC: crc6, crc11, crc16, crc24a/b/c, or hex like 0x11021",
    )
    add("--variable", metavar="NAME", help="the array, key or column to read; the rest is ignored")


def _add_conventions(parser: common.Parser) -> None:
    for flag, text in (
        ("--one-based", "the file's list counts the rows from 1, as MATLAB does"),
        ("--bit-reversed", "the file has the bits of each position in the opposite order"),
        ("--ones-frozen", "the file's mask has 1 at the frozen rows"),
    ):
        parser.add_argument(flag, action="store_true", help=text)


def export(arguments: Arguments) -> int:
    """Write a code, a model or a proof for another tool.

    partsym export rm:2,5 --format frozen --one-based -o frozen.txt
    partsym export ebch:5,16 --format generator -o G.npy
    """
    output = arguments.output
    if output is not None:
        require_apart(output, arguments.code)
    elif arguments.format == "sionna" and sys.stdout.isatty():
        raise InputError("sionna is a binary format; give -o FILE.npy")
    target = sys.stdout.buffer if output is None else output
    options = pick(arguments, f"model {_CONVENTIONS}")
    if command := api.export(arguments.code, arguments.format, target, **options):
        print(command, file=sys.stderr if output is None else sys.stdout)
    return ANSWER


def import_code(arguments: Arguments) -> int:
    """Turn another tool's file into a code file.

    partsym export rm:2,5 --format frozen -o frozen.txt
    partsym import frozen.txt --format frozen -m 5 -o code.json
    """
    require_apart(arguments.output, arguments.path)
    require_output(arguments.output, "code")
    code = api.import_code(
        **pick(arguments, f"path format m k taps crc variable lsb_first {_CONVENTIONS}")
    )
    api.save_code(code, arguments.output)
    print(f"{code.parameters}, {_kind(code)}")
    return ANSWER


def _kind(code: "api.Code") -> str:
    from partsym_opt.codes.crc import crc_of  # --help needs no numpy

    if code.mother is not code:
        how = "shortened" if code.shortened.any() else "punctured"
        return f"{how} from a mother code of length {code.mother.n}"
    if not isinstance(code, api.MonomialCode):
        return f"with {crc_of(code)}" if crc_of(code) else "not monomial"
    if code.decreasing:
        return "decreasing"
    return "weakly decreasing" if code.weakly_decreasing else "not weakly decreasing"
