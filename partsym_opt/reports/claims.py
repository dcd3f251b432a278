"""The paper's numerical claims, each judged from what is computed or measured here."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from partsym_opt.codes.base import Code
from partsym_opt.codes.families import polar, reed_muller
from partsym_opt.evaluation.error_rate import ErrorRate
from partsym_opt.figures.bounds import projected_capacity
from partsym_opt.proving.problem.bound import Curve
from partsym_opt.proving.solving.curves import bounds
from partsym_opt.proving.solving.solve import solve
from partsym_opt.reports.ml_gap import reaches_ml
from partsym_opt.sources import load_code

POLAR, REED_MULLER = "polar", "RM(4,9)"


@dataclass(frozen=True)
class Claim:
    """What the `paper` says, what is `measured` here, and whether the claim therefore `holds`.

    `decided` is false if the 95% intervals neither confirm nor refute it. Then more frames are
    needed, and `holds` is false too.

    >>> print(Claim("A beats B.", "3 errors against 4", holds=False, decided=False))
    undecided      A beats B.
                   measured: 3 errors against 4
    """

    paper: str
    measured: str
    holds: bool
    decided: bool = True

    @property
    def verdict(self) -> str:
        """One of "confirmed", "not confirmed" and "undecided"."""
        return "confirmed" if self.holds else "not confirmed" if self.decided else "undecided"

    def __str__(self) -> str:
        return f"{self.verdict:<15}{self.paper}\n{'':<15}measured: {self.measured}"


def name_of(t: int) -> str:
    return f"t = {t}"


def construction_claims(codes: Mapping[int, Code]) -> Iterator[Claim]:
    """All these codes are monomial, so the bound on their distance is the distance itself."""
    example = solve(m=4, t=3, k=8)
    code = load_code(example)
    found = (code.n, code.k, code.min_distance), example.projected_dim
    yield Claim(
        "The example m = 4, t = 3, k = 8 is a (16,8,4) code with projected dimension 2.",
        "{} with projected dimension {}".format(*found),
        found == ((16, 8, 4), 2),
    )
    largest = max(load_code(solve(m=9, t=2, k=k)).min_distance_bound for k in range(384, 513, 2))
    yield Claim(
        "Optimal 2-symmetric codes of rate 3/4 or more have minimum distance at most 2.",
        f"at most {largest} at n = 512",
        largest <= 2,
    )
    distances = [code.min_distance_bound for t, code in codes.items() if t <= 7]
    yield Claim(
        "The (512,256) codes have minimum distance 16 for t <= 7.",
        f"distances {distances} inside RM(5,9)",
        set(distances) == {16},
    )
    same = [t for t, code in codes.items() if code == reed_muller(4, 9)]
    yield Claim(
        "For t = 8 and 9 they are the Reed-Muller code, of minimum distance 32.",
        f"RM(4,9), of distance {reed_muller(4, 9).min_distance}, comes out for t in {same}",
        same == [8, 9],
    )
    degree = min(code.degree for code in codes.values())
    yield Claim(
        "They lie inside RM(3,9).",
        f"their least degree is {degree}, and RM(3,9) has dimension {reed_muller(3, 9).k}",
        degree <= 3,
    )
    jump = [polar(9, 256, epsilon).min_distance for epsilon in (0.36, 0.38)]
    yield Claim(
        "The polar code's minimum distance jumps between 8 and 16 from erasure rate 0.36 to 0.38.",
        f"{jump[0]} at 0.36, and {jump[1]} at 0.38",
        sorted(jump) == [8, 16],
    )


def bound_claims() -> Iterator[Claim]:
    def share(t: int, channel: str) -> float:
        """The share of rates from 0.1 to 0.9 whose bound lies within the channel's capacity."""
        points = [(p.k / 1024, (p.projected_dim or 0) / 512) for p in bounds(10, t, granular=True)]
        rates, projected = np.array([point for point in points if 0.1 <= point[0] <= 0.9]).T
        return float((projected <= projected_capacity(channel, rates)).mean())

    bec, bsc = ({t: share(t, channel) for t in range(2, 11)} for channel in ("bec", "bsc"))
    scope = "of the rates from 0.1 to 0.9 are within capacity"
    yield Claim(
        "At n = 1024, t = 2 can be useful on any channel.",
        f"{bec[2]:.0%} {scope} on the BEC, and {bsc[2]:.0%} on the BSC",
        min(bec[2], bsc[2]) > 0.5,
    )
    yield Claim(
        "t = 3 may be of interest on the BSC.",
        f"{bsc[3]:.0%} {scope} on the BSC, and {bec[3]:.0%} on the BEC",
        bsc[3] > 0.5,
    )
    most = max(bsc[t] for t in range(5, 11))
    yield Claim(
        "Most t allow efficient decoding only at rates near 0 and 1.",
        f"for t = 5 to 10, at most {most:.0%} {scope}, even on the BSC",
        most < 0.25,
    )
    codes = [reed_muller(r, 10) for r in range(11)]
    on_curve = sum(Curve(10, 10, 10).optimum(code.k) == code.derivative_dims[0] for code in codes)
    yield Claim(
        "Reed-Muller codes lie on the curve of t = m.",
        f"{on_curve} of the {len(codes)} codes RM(r,10) do",
        on_curve == len(codes),
    )


def decoding_claims(ml: Sequence[ErrorRate], pa: Sequence[ErrorRate]) -> Iterator[Claim]:
    at = {rate.code: rate for rate in ml if rate.point == 0.4}
    by_t = {t: at[name_of(t)] for t in range(1, 8)}
    worse = [t for t in range(2, 8) if _beats(by_t[t - 1], by_t[t])]
    yield Claim(
        "ML performance does not strictly improve with t.",
        f"at 0.40, t = 1 to 7 give {', '.join(f'{rate.fer:.3g}' for rate in by_t.values())};"
        f" t in {worse} is surely worse than t - 1",
        bool(worse),
        bool(worse) or all(_beats(by_t[t], by_t[t - 1]) for t in range(2, 8)),
    )
    better = [t for t, rate in by_t.items() if _beats(rate, at[POLAR])]
    yield Claim(
        "Some partially symmetric codes beat the polar code under ML decoding.",
        f"at 0.40, polar gives {at[POLAR].fer:.3g}, and t in {better} is surely better",
        bool(better),
        bool(better) or all(_beats(at[POLAR], rate) for rate in by_t.values()),
    )
    for code in (POLAR, name_of(2), name_of(4)):
        reaches, text = reaches_ml(pa, code, "pa:16")
        paper = f"PA with 16 projections reaches ML for {code}."
        yield Claim(paper, text, reaches is True, reaches is not None)
    reaches, text = reaches_ml(pa, REED_MULLER, "pa:511")
    paper = "For the Reed-Muller code, not even all 511 projections reach ML."
    yield Claim(paper, text, reaches is False, reaches is not None)


def _beats(one: ErrorRate, other: ErrorRate) -> bool:
    return one.ci_high < other.ci_low
