"""The entry point: choose a command, and turn its failures into messages and exit codes."""

import os
import signal
import sys
import warnings
from collections.abc import Sequence

from partsym_opt import __version__
from partsym_opt.cli import (
    codes,
    curves,
    designing,
    experiments,
    inspecting,
    points,
    proofs,
    solving,
    tuning,
)
from partsym_opt.cli.common import BAD_INPUT, CHECK_FAILED, UNFINISHED, Parser, complain
from partsym_opt.cli.streams import Stream, standard_streams
from partsym_opt.errors import CheckError, InputError, InputWarning, UnfinishedError
from partsym_opt.workers.thread import work_left_behind

_INTERRUPTED, _CUT_OFF, _TERMINATED = 130, 141, 143  # a shell's for SIGINT, SIGPIPE and SIGTERM

# These have nothing left to do without a reader. The others finish, so that no failed check hides.
_ONLY_PRINT = (solving.bounds, codes.export, curves.rates)


def build_parser() -> Parser:
    parser = Parser(
        prog="partsym",
        description="Design polar-like codes with proofs, and measure how they decode.",
        epilog="Exit codes: 0 an answer, 1 a failed check, 2 bad input, 3 no full answer,"
        " 130 interrupted, 141 output cut off, 143 terminated.",
    )
    parser.add_argument("--version", action="version", version=f"partsym {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for module in (solving, designing, proofs, inspecting, codes, experiments, curves, tuning):
        module.register(commands)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command in `argv`, or else the one that this process was started with."""
    given: set[str] = set()

    def show(message: object, *_: object, **__: object) -> None:
        """One library's deprecated call of another is nothing that a user can act on."""
        if str(message) not in given and not isinstance(message, DeprecationWarning):
            given.add(str(message))
            complain("warning", message)

    terminated = False

    def terminate(*_: object) -> None:
        """A job's time limit sends SIGTERM, which must save the work as Ctrl-C does."""
        nonlocal terminated
        if not terminated:  # `timeout` sends it twice, and the second must not cut the saving short
            terminated = True
            raise KeyboardInterrupt

    if argv is None and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        signal.signal(signal.SIGTERM, terminate)
    with (
        standard_streams() as output,
        warnings.catch_warnings(action="always", category=InputWarning),
    ):
        warnings.showwarning = show
        code = _run(sys.argv[1:] if argv is None else argv, output)
        output.flush()
        if isinstance(output.failure, BrokenPipeError):
            code = code or _CUT_OFF
        elif output.failure is not None:
            complain("error", f"cannot write standard output: {output.failure.strerror}")
            code = code or BAD_INPUT
    if terminated and code == _INTERRUPTED:
        code = _TERMINATED
    if argv is None and work_left_behind():
        os._exit(code)
    return code


def _run(argv: Sequence[str], output: Stream) -> int:
    try:
        arguments = build_parser().parse_args(points.attach_negative(argv))
        output.essential = arguments.run in _ONLY_PRINT
        code: int = arguments.run(arguments)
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
        return _CUT_OFF
    except OSError as error:
        if error is not output.failure:
            complain("error", error)
        return BAD_INPUT
    except KeyboardInterrupt:
        complain("interrupted", "what was already written is kept")
        return _INTERRUPTED
    return code
