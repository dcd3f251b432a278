"""Solve a list of instances into a folder, skipping what is already proved there."""

from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from partsym_opt.errors import CheckError, InputError, NewerFormatError, warn
from partsym_opt.files.writing import PathLike, csv_text, make_folder, require_apart, write_text
from partsym_opt.names import DEFAULT_TIME_LIMIT
from partsym_opt.progress import progress_bar
from partsym_opt.proving.certificates.checker import verify
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.instance_lists import Entry, read_instances
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.solve import solve_instance
from partsym_opt.workers import run_in_order, worker_count

_SUMMARY = "summary.csv"
_QUESTION = ("m", "t", "r", "k", "strict", "structure")
_COLUMNS = (*_QUESTION, "status", "projected_dim", "proof", "file")


@dataclass(frozen=True)
class BatchReport:
    """The files of a batch by outcome. Each bad row and failed check names its line."""

    solved: tuple[Path, ...]
    skipped: tuple[Path, ...]
    unsettled: tuple[Path, ...]
    bad_rows: tuple[str, ...]
    failed_checks: tuple[str, ...]


@dataclass(frozen=True)
class _Outcome:
    kind: str  # a field of BatchReport
    message: str = ""
    cells: tuple[object, ...] = ()


def solve_batch(
    instances: PathLike,
    output: PathLike,
    *,
    strict: bool = False,
    structure: str = "any",
    method: str | None = None,
    model: str = "orbit",
    bound_only: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    progress: bool = False,
) -> BatchReport:
    """Write one solution file per row of a CSV or JSON file, and summary.csv, into `output`.

    `strict`, `structure` and `bound_only` apply to rows that leave them out. `time_limit` is per
    instance. A bad row is reported, and does not stop the others.
    """
    options, count = Options(method, model, bound_only, time_limit), worker_count(workers)
    defaults = {"strict": strict, "structure": structure, "bound_only": bound_only}
    entries, faults = read_instances(instances, defaults)
    folder = make_folder(output)
    require_apart(folder / _SUMMARY, instances)
    tasks = [(entry, options, folder / f"{entry.instance.name}.json") for entry in _once(entries)]
    files: dict[str, list[Path]] = {"solved": [], "skipped": [], "unsettled": []}
    messages = {"bad_rows": faults, "failed_checks": []}
    summary: list[tuple[object, ...]] = [_COLUMNS]
    results = run_in_order(_solve, tasks, min(count, len(tasks) or 1), lead=16)
    with closing(results), progress_bar(progress, total=len(tasks), unit=" instances") as bar:
        for (entry, _, path), outcome in results:
            if outcome.kind in files:
                files[outcome.kind].append(path)
                question = (getattr(entry.instance, column) for column in _QUESTION)
                summary.append((*question, *outcome.cells, path.name))
            else:
                messages[outcome.kind].append((entry.line, outcome.message))
            bar.update()
    write_text(folder / _SUMMARY, csv_text(summary))
    bad_rows, failed_checks = (
        tuple(f"{instances}: line {line}: {message}" for line, message in sorted(found))
        for found in messages.values()
    )
    solved, skipped, unsettled = map(tuple, files.values())
    return BatchReport(solved, skipped, unsettled, bad_rows, failed_checks)


def _once(entries: list[Entry]) -> list[Entry]:
    first: dict[Instance, Entry] = {}
    for entry in entries:
        if (earlier := first.setdefault(entry.instance, entry)) is not entry:
            warn(f"line {entry.line} repeats the instance of line {earlier.line}")
            first[entry.instance] = min(earlier, entry, key=lambda one: one.bound_only)
    return list(first.values())


def _solve(task: tuple[Entry, Options, Path]) -> _Outcome:
    entry, options, path = task
    try:
        kind, solution = "skipped", _already_proved(entry, path)
        if solution is None:
            solution = solve_instance(entry.instance, replace(options, bound_only=entry.bound_only))
            solution.save(path)
            kind = "solved" if solution.settled else "unsettled"
    except InputError as error:
        return _Outcome("bad_rows", str(error))
    except CheckError as error:
        return _Outcome("failed_checks", str(error))
    return _Outcome(kind, cells=(solution.status, solution.projected_dim, solution.proof))


def _already_proved(entry: Entry, path: Path) -> Solution | None:
    try:
        solution = Solution.load(path)
        fits = solution.instance == entry.instance and solution.design is None
        complete = entry.bound_only or solution.orbit_counts is None
        return solution if fits and complete and verify(solution) else None
    except NewerFormatError:
        raise  # it is not ours to overwrite
    except InputError:
        return None
