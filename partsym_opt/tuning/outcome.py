"""What `tune` found, as a record and in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from partsym_opt.channels import CHANNELS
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
    """The best `code` among so many `candidates` in the race. Nothing shows that it is optimal.

    `recipe` describes it, and `solution` holds its certificate, if it has one. `rate` is its error
    rate on frames that played no part in the choice, or None if the run ended before those.
    `runners_up` and `baselines` are rates on the same frames. `race_errors` is how many errors the
    winner made in the race, and `interrupted` whether Ctrl-C ended the run.

    `scored` is how many information sets were judged by calculation, and `checked` says in words
    which requirements were checked on the code. The rest is there where it was within reach.
    `weights` has the least few weights, each with its exact count. `ml_rate` is the rate under ML
    decoding, and `gap_db` how many decibels the code is behind the normal approximation.

    >>> from partsym_opt import tune
    >>> found = tune(m=3, k=4, channel="bec", at=0.3, decoder="ml", workers=1)
    >>> found.weights, [rate.code for rate in found.baselines]
    (((4, 14), (8, 1)), ['5g:3,4,none', 'polar:3,4', 'rm:1,3'])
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
    scored: int = 0
    checked: tuple[str, ...] = ()
    weights: tuple[tuple[int, int], ...] = ()
    ml_rate: ErrorRate | None = None
    gap_db: float | None = None

    def save(self, path: PathLike) -> None:
        """Write a solution file if the code has a certificate, and else a code file."""
        text = dump(to_document(self.code)) if self.solution is None else self.solution.to_json()
        with atomic(path, require_code_output(path)) as stream:
            stream.write(text.encode())

    def to_dict(self) -> dict[str, Any]:
        """What `tune --json` prints."""
        ending = "best found" if self.rate else "unrated"
        distance = self.weights[0][0] if self.weights else self.code.min_distance
        return {
            "status": "interrupted" if self.interrupted else ending,
            "n": self.code.n,
            "k": self.code.k,
            "min_distance": distance,
            "min_distance_bound": distance or self.code.min_distance_bound,
            "weights": dict(self.weights),
            "recipe": self.recipe,
            "checked": list(self.checked),
            "proof": "none" if self.solution is None else self.solution.proof,
            "candidates": self.candidates,
            "scored": self.scored,
            "winner": self.rate and self.rate.to_dict(),
            "ml": self.ml_rate and self.ml_rate.to_dict(),
            "gap_db": self.gap_db,
            "runners_up": [rate.to_dict() for rate in self.runners_up],
            "baselines": [rate.to_dict() for rate in self.baselines],
        }

    def __str__(self) -> str:
        code, when = self.code, " so far" * self.interrupted
        size = f"[{code.n},{code.k},{self.weights[0][0]}]" if self.weights else code.parameters
        lines = [f"The best found{when} is a {size} code: {self.recipe}.", ""]
        lines += [f"{topic:<16}{text}" for topic, text in self._facts()]
        if self.race_errors < _FEW_ERRORS:
            lines += [
                "",
                f"Its {self.race_errors} errors in the race are too few to rule out the others."
                " Give more time, or a noisier point.",
            ]
        if self.rate is None:
            return "\n".join([*lines, "", "It has no rate on fresh frames yet."])
        return "\n".join([*lines, "", "On fresh frames:", *self._table(self.rate)])

    def _facts(self) -> Iterator[tuple[str, str]]:
        calculated = f"{self.scored:,} information sets were scored, and " * bool(self.scored)
        raced = "one code was" if self.candidates == 1 else f"{self.candidates} codes were"
        yield "search", f"{calculated}{raced} simulated"
        if self.solution is not None:
            yield "certificate", f"it keeps the one for {self.solution.instance}"
        yield from (("checked", claim) for claim in self.checked)
        counts = ", ".join(f"{count:,} of weight {weight}" for weight, count in self.weights)
        if self.rate is not None:
            yield "lightest words", counts or "not counted in the time given"
            yield "ML decoding", _ml_text(self.rate, self.ml_rate)
        if self.gap_db is not None:
            side = "behind" if self.gap_db >= 0 else "ahead of"
            yield "limit", f"{abs(self.gap_db):.2f} dB {side} the normal approximation"

    def _table(self, best: ErrorRate) -> list[str]:
        rows = [["", *COLUMNS, "beside the winner", "code"]]
        baselines = sorted(self.baselines, key=lambda rate: not rate.code.startswith("5g"))
        groups = {"winner": [best], "runner-up": list(self.runners_up), "baseline": baselines}
        for role, rates in groups.items():
            for rate in rates:
                verdict = "" if rate is best else _compared(rate, best)
                rows.append([role, *cells(rate), verdict, rate.code])
        return table_lines(rows)


def require_code_output(path: PathLike) -> Kind:
    """A winner is stored as a code or as a solution, so it may replace either. Return which."""
    kind: Kind = "solution" if stored_kind(Path(path)) == "solution" else "code"
    require_output(path, kind)
    return kind


def _compared(rate: ErrorRate, best: ErrorRate) -> str:
    """What the 95% intervals say of this row's code."""
    if best.ci_high < rate.ci_low:
        return "worse"
    return "better" if rate.ci_high < best.ci_low else "too close to tell"


def _ml_text(rate: ErrorRate, ml: ErrorRate | None) -> str:
    """Where frames ran out of their budget, only the errors that ML is sure to make are told."""
    if ml is not None and (CHANNELS[ml.channel].erases or ml.errors == ml.ml_errors):
        *_, fer, interval = cells(ml)
        return f"FER {fer} ({interval}), from {ml.errors} errors in {ml.frames} frames"
    sure = f"; it would make at least {rate.ml_errors} of the winner's {rate.errors} errors"
    return "out of reach in the time given" + sure * bool(rate.ml_errors)
