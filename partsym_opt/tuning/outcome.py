"""What `tune` found, as a record and in words."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from partsym_opt.codes.base import Code
from partsym_opt.codes.code_file import to_document
from partsym_opt.evaluation.error_rate import COLUMNS, ErrorRate, cells
from partsym_opt.files.records import dump
from partsym_opt.files.stored import Kind, stored_kind
from partsym_opt.files.writing import PathLike, atomic, require_output, table_lines
from partsym_opt.proving.problem.solution import Solution

_FEW_ERRORS = 20


@dataclass(frozen=True)
class Tuning:
    """The best `code` found among so many `candidates`. Nothing shows that it is optimal.

    `recipe` says how it was built, and `solution` holds its certificate, if it has one. `rate` is
    its error rate on frames that played no part in the choice, or None if the run ended before
    those. `runners_up` and `baselines` are rates on the same frames. `race_errors` is how many
    errors the winner made in the race, and `interrupted` whether Ctrl-C ended the run.

    >>> from partsym_opt import tune
    >>> found = tune(m=3, k=4, channel="bec", at=0.3, decoder="ml", workers=1)
    >>> found.code.parameters, [rate.code for rate in found.baselines]
    ('[8,4,4]', ['5g:3,4,none', 'polar:3,4', 'rm:1,3'])
    """

    code: Code
    recipe: str
    solution: Solution | None
    rate: ErrorRate | None
    runners_up: tuple[ErrorRate, ...]
    baselines: tuple[ErrorRate, ...]
    candidates: int
    race_errors: int
    interrupted: bool

    def save(self, path: PathLike) -> None:
        """Write a solution file if the code has a certificate, and else a code file."""
        text = dump(to_document(self.code)) if self.solution is None else self.solution.to_json()
        with atomic(path, require_code_output(path)) as stream:
            stream.write(text.encode())

    def to_dict(self) -> dict[str, Any]:
        """What `tune --json` prints."""
        ending = "best found" if self.rate else "unrated"
        return {
            "status": "interrupted" if self.interrupted else ending,
            "n": self.code.n,
            "k": self.code.k,
            "min_distance": self.code.min_distance,
            "min_distance_bound": self.code.min_distance_bound,
            "recipe": self.recipe,
            "proof": "none" if self.solution is None else self.solution.proof,
            "candidates": self.candidates,
            "winner": self.rate and self.rate.to_dict(),
            "runners_up": [rate.to_dict() for rate in self.runners_up],
            "baselines": [rate.to_dict() for rate in self.baselines],
        }

    def __str__(self) -> str:
        when = "so far " if self.interrupted else ""
        lines = [f"The best found {when}among {self.candidates} codes is {self.code.parameters}."]
        if self.solution is not None:
            lines.append(f"It keeps its certificate for {self.solution.instance}.")
        if self.race_errors < _FEW_ERRORS:
            lines.append(
                f"Its {self.race_errors} errors in the race are too few to rule out the others."
                " Give more time, or a noisier point."
            )
        if self.rate is None:
            return "\n".join([*lines, f"It is {self.recipe}. It has no rate on fresh frames yet."])
        return "\n".join([*lines, "On fresh frames:", *self._table(self.rate)])

    def _table(self, best: ErrorRate) -> list[str]:
        rows = [["", *COLUMNS, "winner is", "code"]]
        groups = {"winner": [best], "runner-up": self.runners_up, "baseline": self.baselines}
        for role, rates in groups.items():
            for rate in rates:
                verdict = "" if rate is best else _compared(best, rate)
                rows.append([role, *cells(rate), verdict, rate.code])
        return table_lines(rows)


def require_code_output(path: PathLike) -> Kind:
    """A winner is stored as a code or as a solution, so it may replace either. Return which."""
    kind: Kind = "solution" if stored_kind(Path(path)) == "solution" else "code"
    require_output(path, kind)
    return kind


def _compared(best: ErrorRate, other: ErrorRate) -> str:
    if best.ci_high < other.ci_low:
        return "better"
    return "worse" if other.ci_high < best.ci_low else "not apart"
