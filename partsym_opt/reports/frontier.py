"""Every design that no other beats, and the folder that keeps them as they are found."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from partsym_opt.errors import require_choice, warn
from partsym_opt.files.writing import (
    PathLike,
    csv_text,
    make_folder,
    require_folder,
    require_output,
    write_text,
    writing_to,
)
from partsym_opt.names import DEFAULT_TIME_LIMIT, DESIGN_STRUCTURES
from partsym_opt.progress import progress_bar
from partsym_opt.proving.problem.frontier import Frontier
from partsym_opt.proving.problem.instance import Instance, pose
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.frontier import designs, monomial_rival
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.solve import solve_instance
from partsym_opt.proving.solving.stored import answer_once, stored_answer
from partsym_opt.reports.frontier_table import file_name, frontier_rows

_TABLE, _FIGURE, _MONOMIAL = "frontier.csv", "frontier.png", "monomial"


def frontier(
    *,
    m: int,
    t: int | None = None,
    k: int,
    r: int | None = None,
    strict: bool = False,
    structure: str = "decreasing",
    blocks: Iterable[int] | None = None,
    min_distance: int | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    output: PathLike | None = None,
    progress: bool = False,
) -> Frontier:
    """Every design that no other beats, as a tuple by ascending projected dimension.

    `m`, `t`, `k`, `r`, `strict`, `structure`, `blocks` and `min_distance` pose the question, as
    for `design`. Each point is the best up to the next one's projected dimension, so their claims
    together show that none is missing. All claims are about decreasing monomial codes, or about
    chains, alone. If there is no such code, the one solution says so.

    `time_limit` is in seconds for each point. If it is reached, there is a warning, the result's
    `complete` is false, and some point is not `settled`. `progress` shows a bar.

    The folder `output` gets each point as soon as it is found, and frontier.csv and frontier.png.
    Points of this question that are already there and verify are not sought again.

    >>> points = frontier(m=9, t=3, k=256, structure="chain", min_distance=24)
    >>> [(point.projected_dim, point.chain.designed_distance) for point in points], points.complete
    ([(82, 24), (88, 32)], True)
    """
    require_choice("a design's structure", structure, DESIGN_STRUCTURES)
    instance = pose(m, t, r, k, strict, structure, blocks, min_distance)
    options = Options(time_limit=time_limit)
    folder = None if output is None else require_folder(output)
    stored = {} if folder is None else _stored(folder, instance)
    proved = [solution for solution, is_proved in stored.values() if is_proved]
    found = Frontier(())
    for point in _with_bar(designs(instance, time_limit, proved), progress):
        found = Frontier((*found, point))
        if folder is not None:
            _keep(folder, found, point, stored.get(folder / file_name(point)) == (point, True))
    if structure == "chain":
        found = Frontier(found, _rivals(instance, options, folder))
    if not found.complete:
        warn(f"the frontier is incomplete, as time ran out: {found.shortfall}")
    if folder is not None:
        _finish(folder, found, [path for path, (_, is_proved) in stored.items() if not is_proved])
    return found


def _with_bar(points: Iterator[Solution], shown: bool) -> Iterator[Solution]:
    yield (top := next(points))
    dim, lowest = top.projected_dim or 0, top.lower_bound or 0
    with progress_bar(shown, total=max(dim - lowest, 0), unit=" dimensions") as bar:
        for point in points:
            yield point
            bar.update(dim - (point.projected_dim or lowest))
            dim = point.projected_dim or lowest


def _rivals(instance: Instance, options: Options, folder: Path | None) -> Iterator[Solution]:
    """The decreasing codes of least projected dimension, each farther than the one before."""
    distance = instance.min_distance or 1
    while rival := monomial_rival(instance, distance):
        if folder is None:
            solution = solve_instance(rival, options)
        else:
            path = make_folder(folder / _MONOMIAL) / f"{rival.name}.json"
            solution, _ = answer_once(path, rival, options)
        yield solution
        if solution.status == "infeasible":
            return
        distance = 2 << rival.m - (rival.r if solution.code is None else solution.code.degree)


def _stored(folder: Path, instance: Instance) -> dict[Path, tuple[Solution, bool]]:
    """The folder's designs for this question. A file that cannot be replaced is refused at once."""
    if not folder.is_dir():
        return {}
    require_output(folder / _TABLE)
    require_output(folder / _FIGURE)
    require_folder(folder / _MONOMIAL)
    answers = {
        path: stored_answer(path, instance) for path in folder.glob(f"{instance.name}-*.json")
    }
    return {
        path: answer
        for path, answer in sorted(answers.items())
        if answer and answer[0].design and path.name == file_name(answer[0])
    }


def _keep(folder: Path, found: Frontier, point: Solution, is_stored: bool) -> None:
    """Write a point, and leave no table or figure that shows more than is known."""
    make_folder(folder)
    if not is_stored:
        point.save(folder / file_name(point))
        _remove(folder / _FIGURE)
        write_text(folder / _TABLE, csv_text(frontier_rows(found, finished=False)))


def _finish(folder: Path, found: Frontier, unproved: list[Path]) -> None:
    write_text(folder / _TABLE, csv_text(frontier_rows(found)))
    if found.complete:
        for path in {*unproved} - {folder / file_name(point) for point in found}:
            _remove(path)  # an earlier attempt that ran out of time
    if any(point.projected_dim is not None for point in found):
        from partsym_opt.figures.frontier import plot_frontier

        plot_frontier(found, folder / _FIGURE)


def _remove(path: Path) -> None:
    with writing_to(path):
        path.unlink(missing_ok=True)
