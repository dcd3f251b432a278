"""Exit codes, and the arguments that several commands share."""

import argparse
import json
import sys
import textwrap
from collections.abc import Callable
from typing import Any, NoReturn, TypeVar

from partsym_opt.errors import InputError
from partsym_opt.files.text import parse_float, parse_power
from partsym_opt.files.writing import one_line, table_lines
from partsym_opt.names import DEFAULT_TIME_LIMIT

ANSWER, CHECK_FAILED, BAD_INPUT, UNFINISHED = range(4)

CODE_HELP = (
    "a solution file, a code file, rm:R,M, polar:M,K,EPSILON, polar-ga:M,K,EBN0, imin:M,ROW,...,"
    " ebch:M,K, pac:M,K,TAPS, 5g-ul:E,K, 5g-dl:E,K (E bits sent, K payload bits), or 5g:M,K[,CRC]"
    " (crc11 by default, and no rate matching)"
)
ML_BOUND_HELP = "add the rate of wrong words that are more likely than the one sent"

Value = TypeVar("Value")
Arguments = argparse.Namespace
Commands = Any  # what add_subparsers returns, which argparse keeps private


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def add_command(commands: Commands, name: str, run: Callable[[Arguments], int]) -> Parser:
    """The function's docstring is the command's help: a summary, and then an example."""
    summary, _, example = (run.__doc__ or "").partition("\n\n")
    summary = " ".join(summary.split())
    parser: Parser = commands.add_parser(
        name,
        help=summary,
        description=textwrap.fill(summary, 78),
        epilog="example:\n" + textwrap.indent(textwrap.dedent(example).strip(), "  "),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(run=run)
    return parser


def argument_type(parse: Callable[[str], Value]) -> Callable[[str], Value]:
    def convert(text: str) -> Value:
        try:
            return parse(text.strip())
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


integer, real = argument_type(parse_power), argument_type(parse_float)


def add_instance(parser: Parser, required: bool) -> None:
    add = parser.add_argument
    add("-m", type=integer, required=required, help="the length is 2^m")
    add("-t", type=integer, required=required, help="how many variables are symmetric")
    add("-r", type=integer, help="the largest degree (default: m)")
    add("-k", type=integer, required=required, help="the dimension, as 256 or 2^8")
    add("--strict", action="store_true", help="the other derivatives must be larger")


def add_time_limit(parser: Parser, scope: str, default: float = DEFAULT_TIME_LIMIT) -> None:
    text = f"seconds {scope} (default: {default:g})"
    parser.add_argument("--time-limit", type=real, default=default, metavar="S", help=text)


def add_workers(parser: Parser) -> None:
    parser.add_argument("--workers", type=integer, metavar="N", help="default: one for each core")


def add_json(parser: Parser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def pick(arguments: Arguments, names: str) -> dict[str, Any]:
    """The arguments that a function takes under the same names."""
    return {name: getattr(arguments, name) for name in names.split()}


def complain(kind: str, message: object) -> None:
    print(f"partsym: {kind}: {one_line(str(message))}", file=sys.stderr)


def print_json(document: object) -> None:
    print(json.dumps(document, indent=2))


def print_table(rows: list[list[str]]) -> None:
    for line in table_lines(rows):
        print(line)
