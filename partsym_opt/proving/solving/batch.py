"""Solve a list of instances into a folder, skipping what is already proved there."""

from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from partsym_opt.errors import CheckError, InputError, warn
from partsym_opt.files.writing import (
    PathLike,
    csv_text,
    make_folder,
    require_apart,
    write_text,
)
from partsym_opt.names import DEFAULT_TIME_LIMIT
from partsym_opt.progress import progress_bar
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.solving.instance_lists import Entry, read_instances
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.stored import answer_once
from partsym_opt.workers import run_in_order, worker_count

_SUMMARY = "summary.csv"
_QUESTION = ("m", "t", "r", "k", "strict", "structure")
_IF_ASKED = ("blocks", "min_distance")


@dataclass(frozen=True)
class BatchReport:
    """What became of each row of a batch.

    `solved` lists the files that this run settled, `skipped` those that were already proved, and
    `unsettled` those without a full answer. Each message in `bad_rows` and `failed_checks` names
    its line.

    >>> BatchReport((), (), (Path("m16-t8-r9-k30000-decreasing.json"),), (), ()).complete
    False
    """

    solved: tuple[Path, ...]
    skipped: tuple[Path, ...]
    unsettled: tuple[Path, ...]
    bad_rows: tuple[str, ...]
    failed_checks: tuple[str, ...]

    @property
    def complete(self) -> bool:
        """Whether every row has a full answer."""
        return not (self.unsettled or self.bad_rows or self.failed_checks)


@dataclass(frozen=True)
class _Outcome:
    kind: str  # a field of BatchReport
    message: str = ""
    cells: tuple[object, ...] = ("unfinished", None, "none", None)


def solve_batch(
    instances: PathLike,
    output: PathLike,
    *,
    strict: bool = False,
    structure: str = "any",
    min_distance: int | None = None,
    method: str | None = None,
    model: str = "orbit",
    bound_only: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
    workers: int | None = None,
    progress: bool = False,
) -> BatchReport:
    """Solve each row of the CSV or JSON file `instances`, into the folder `output`.

    The folder gets a solution file for each row, and summary.csv. A file that is already there and
    verifies is kept. A bad row is reported, and does not stop the others.

    `strict`, `structure`, `min_distance` and `bound_only` apply to rows that leave them out. They
    and `method` and `model` mean what they do for `solve`. `time_limit` is in seconds for each
    instance. `workers` is the number of processes, one for each core by default, and `progress`
    shows a bar.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "list.csv").write_text("m,t,k\\n4,3,8\\n")
    ...     solve_batch(f"{folder}/list.csv", folder, workers=1).solved[0].name
    'm4-t3-r4-k8.json'
    """
    options, count = Options(method, model, bound_only, time_limit), worker_count(workers)
    defaults = {"strict": strict, "structure": structure, "bound_only": bound_only}
    entries, faults = read_instances(instances, defaults, min_distance)
    folder = make_folder(output)
    require_apart(folder / _SUMMARY, instances)
    tasks = [(entry, options, folder / f"{entry.instance.name}.json") for entry in _once(entries)]
    files: dict[str, list[Path]] = {"solved": [], "skipped": [], "unsettled": []}
    messages = {"bad_rows": faults, "failed_checks": []}
    outcomes = {entry.instance: _Outcome("unsettled") for entry, _, _ in tasks}
    _write_summary(folder, outcomes)  # so that even a killed run leaves none that looks whole
    results = run_in_order(_solve, tasks, min(count, len(tasks) or 1), lead=16)
    try:
        with closing(results), progress_bar(progress, total=len(tasks), unit=" instances") as bar:
            for (entry, _, path), outcome in results:
                outcomes[entry.instance] = outcome
                if outcome.kind in files:
                    files[outcome.kind].append(path)
                else:
                    messages[outcome.kind].append((entry.line, outcome.message))
                bar.update()
    finally:
        _write_summary(folder, outcomes)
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


def _write_summary(folder: Path, outcomes: dict[Instance, _Outcome]) -> None:
    asked = [name for name in _IF_ASKED if any(getattr(one, name) for one in outcomes)]
    rows: list[tuple[object, ...]] = [
        (*_QUESTION, *asked, "status", "projected_dim", "proof", "file")
    ]
    for instance, outcome in outcomes.items():
        if outcome.kind != "bad_rows":
            cells = vars(instance) | {"blocks": " ".join(map(str, instance.blocks or ()))}
            rows.append((*(cells[name] for name in (*_QUESTION, *asked)), *outcome.cells))
    write_text(folder / _SUMMARY, csv_text(rows))


def _solve(task: tuple[Entry, Options, Path]) -> _Outcome:
    entry, options, path = task
    try:
        options = replace(options, bound_only=entry.bound_only)
        solution, was_proved = answer_once(path, entry.instance, options)
    except InputError as error:
        return _Outcome("bad_rows", str(error))
    except CheckError as error:
        return _Outcome("failed_checks", str(error), ("check failed", None, "none", None))
    kind = "skipped" if was_proved else "solved" if solution.settled else "unsettled"
    return _Outcome(kind, "", (solution.status, solution.projected_dim, solution.proof, path.name))
