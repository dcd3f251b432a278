"""verify and crosscheck."""

from functools import partial
from pathlib import Path

import partsym_opt as api
from partsym_opt.cli import common
from partsym_opt.cli.common import ANSWER, BAD_INPUT, CHECK_FAILED, UNFINISHED, Arguments, pick
from partsym_opt.cli.solving import add_structure
from partsym_opt.errors import InputError
from partsym_opt.files.text import located
from partsym_opt.files.writing import one_line
from partsym_opt.proving.problem.solution import Solution

_EXIT_CODES = {"proved": ANSWER, "rejected": CHECK_FAILED, "unproved": UNFINISHED}


def register(commands: common.Commands) -> None:
    parser = common.add_command(commands, "verify", verify)
    parser.add_argument("paths", nargs="+", metavar="PATH", help="solution files, or folders")
    parser.add_argument("--explain", action="store_true", help="print the proof for a reader")
    text = "with --explain, write the proof here: as a lemma in LaTeX (.tex), or as text (.txt)"
    parser.add_argument("-o", "--output", metavar="FILE", help=text)

    parser = common.add_command(commands, "crosscheck", crosscheck)
    parser.add_argument("--max-m", type=common.integer, required=True, help="the largest m")
    add_structure(parser)
    common.add_time_limit(parser, "for each solver run")
    common.add_workers(parser)


def verify(arguments: Arguments) -> int:
    """Check solution files in exact arithmetic, without a solver.

    partsym solve -m 9 -t 4 -r 5 -k 256 -o s.json
    partsym verify s.json
    partsym verify s.json --explain -o proof.tex
    """
    if arguments.output is not None:
        _require_one_proof(arguments)
    codes = set()
    for path in map(Path, arguments.paths):
        files = sorted(path.rglob("*.json")) if path.is_dir() else [path]
        if not files:
            common.complain("error", f"{path}: the folder holds no .json file")
            codes.add(BAD_INPUT)
        codes |= {_verify_file(file, arguments) for file in files}
    return min(codes - {ANSWER}, default=ANSWER)


def _require_one_proof(arguments: Arguments) -> None:
    from partsym_opt.proving.explaining.lemma import require_proof_path

    if not arguments.explain:
        raise InputError("-o writes the proof for a reader, so it needs --explain")
    if len(arguments.paths) > 1 or Path(arguments.paths[0]).is_dir():
        raise InputError("-o holds one proof, so give one solution file")
    require_proof_path(arguments.output)


def _verify_file(path: Path, arguments: Arguments) -> int:
    try:
        solution = Solution.load(path)  # once, as a pipe cannot be read again
        with located(path):
            verdict = api.verify(solution)
    except InputError as error:
        common.complain("error", error)
        return BAD_INPUT
    print(one_line(f"{path}: {verdict.outcome}: {verdict.message}"))
    if arguments.explain and not verdict:
        common.complain("warning", f"{path}: only a proved solution is explained")
    elif arguments.explain:
        text = api.explain(solution, arguments.output)
        if arguments.output is None:
            print(f"\n{text}")
    return _EXIT_CODES[verdict.outcome]


def crosscheck(arguments: Arguments) -> int:
    """Compare every method on every instance up to a length.

    partsym crosscheck --max-m 2 --workers 1
    partsym crosscheck --max-m 2 --workers 1 --structure chain
    """
    options = pick(arguments, "max_m structure time_limit workers")
    report = api.crosscheck(**options, progress=True, announce=partial(print, flush=True))
    print(
        f"{report.instances} instances, {len(report.disagreements)} disagreements,"
        f" {len(report.timeouts)} time-outs"
    )
    return CHECK_FAILED if report.disagreements else UNFINISHED if report.timeouts else ANSWER
