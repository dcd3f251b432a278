"""Solution files from an earlier run, which are trusted only as far as they verify."""

from pathlib import Path

from partsym_opt.errors import InputError, NewerFormatError
from partsym_opt.files.writing import require_output
from partsym_opt.proving.certificates.checker import verify
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.solution import Solution
from partsym_opt.proving.solving.options import Options
from partsym_opt.proving.solving.solve import solve_instance


def stored_answer(path: Path, instance: Instance) -> tuple[Solution, bool] | None:
    """The file's solution and whether it is proved, if it is for `instance` and nothing is false.

    A file that is not ours to overwrite, as it is of another kind or a later release, is refused.
    """
    require_output(path, "solution")
    try:
        solution = Solution.load(path)
        if solution.instance != instance:
            return None
        verdict = verify(solution)
    except NewerFormatError:
        raise
    except InputError:
        return None
    return None if verdict.outcome == "rejected" else (solution, bool(verdict))


def answer_once(path: Path, instance: Instance, options: Options) -> tuple[Solution, bool]:
    """Solve into `path`, unless a proved answer is there. Say too whether one was.

    An attempt that runs out of time does not replace an earlier one that got further.
    """
    stored, is_proved = stored_answer(path, instance) or (None, False)
    if stored and stored.design:
        stored = None
    if stored and is_proved and (options.bound_only or stored.orbit_counts is None):
        return stored, True
    solution = solve_instance(instance, options)
    if solution.settled or stored is None or _progress(solution) >= _progress(stored):
        solution.save(path)
    return solution, False


def _progress(solution: Solution) -> tuple[bool, bool, int]:
    dim = solution.projected_dim
    return solution.settled, dim is not None, -(dim or 0)
