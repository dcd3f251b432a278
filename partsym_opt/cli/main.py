"""The entry point: choose a command, and turn its failures into messages and exit codes."""

import io
import os
import sys
import warnings
from collections.abc import Sequence

from partsym_opt import __version__
from partsym_opt.cli import codes, designing, experiments, proofs, solving
from partsym_opt.cli.common import ANSWER, BAD_INPUT, CHECK_FAILED, UNFINISHED, Parser, complain
from partsym_opt.errors import CheckError, InputError, InputWarning, UnfinishedError

_INTERRUPTED = 130


def build_parser() -> Parser:
    parser = Parser(
        prog="partsym",
        description="Optimal partially symmetric monomial codes, with proofs.",
        epilog="Exit codes: 0 an answer, 1 a failed check, 2 bad input, 3 no full answer.",
    )
    parser.add_argument("--version", action="version", version=f"partsym {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for module in (solving, designing, proofs, codes, experiments):
        module.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    given: set[str] = set()

    def show(message: object, *_: object, **__: object) -> None:
        if str(message) not in given:
            given.add(str(message))
            complain("warning", message)

    with warnings.catch_warnings(action="always", category=InputWarning):
        warnings.showwarning = show
        return _run(argv)


def _run(argv: Sequence[str] | None) -> int:
    try:
        given = experiments.attach_negative_points(sys.argv[1:] if argv is None else argv)
        arguments = build_parser().parse_args(given)
        code: int = arguments.run(arguments)
        sys.stdout.flush()
    except InputError as error:
        complain("error", error)
        return BAD_INPUT
    except CheckError as error:
        complain("check failed", error)
        return CHECK_FAILED
    except UnfinishedError as error:
        complain("unfinished", error)
        return UNFINISHED
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return ANSWER
    except OSError as error:
        complain("error", error)
        return BAD_INPUT
    except KeyboardInterrupt:
        complain("interrupted", "what was already written is kept")
        return _INTERRUPTED
    return code
