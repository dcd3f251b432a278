"""Only what our own checker proves is handed to another."""

from partsym_opt.errors import CheckError, UnfinishedError
from partsym_opt.proving.certificates.checker import verify
from partsym_opt.proving.problem.solution import Solution


def require_proved(solution: Solution) -> None:
    verdict = verify(solution)
    if not verdict:
        error = CheckError if verdict.outcome == "rejected" else UnfinishedError
        raise error(f"there is no complete certificate to export: {verdict.message}")
