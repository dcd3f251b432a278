"""Only what our own checker proves is exported or explained."""

from partsym_opt.errors import CheckError, UnfinishedError
from partsym_opt.proving.certificates.checker import verify
from partsym_opt.proving.problem.solution import Solution


def require_proved(
    solution: Solution, refusal: str = "there is no complete certificate to export"
) -> None:
    verdict = verify(solution)
    if not verdict:
        error = CheckError if verdict.outcome == "rejected" else UnfinishedError
        raise error(f"{refusal}: {verdict.message}")
