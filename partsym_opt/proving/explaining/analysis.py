"""A refutation as a case analysis: in full if it is short, and else summarised."""

from collections.abc import Iterable
from typing import NamedTuple

from partsym_opt.proving.certificates.system import Box, System
from partsym_opt.proving.explaining.cases import Case, cases_of
from partsym_opt.proving.explaining.closing import close
from partsym_opt.proving.explaining.document import Block, Omission, Paragraph, counted, listed
from partsym_opt.proving.explaining.unknowns import symbol
from partsym_opt.proving.problem.certificate import Refutation
from partsym_opt.proving.problem.instance import Instance

MAX_CASES = 16  # three or four pages

_SPLIT_ON = {
    **{"D": "$D$", "A": "$A$", "u": "single values $u(f)$"},
    **{"n": "the counts $n_l$", "k": "the dimensions $k_l$", "y": "the counts $y_{l,j}$"},
}


class Analysis(NamedTuple):
    """`cited` holds the rows that the text needs. `by_levels` says if Harper's theorem is used."""

    blocks: list[Block]
    cited: set[str]
    by_levels: bool


def analyse(
    instance: Instance, system: System, caps: dict[str, int], steps: Refutation
) -> Analysis:
    """Show that no point of the system has every variable in `caps` at or below its cap."""
    if negative := [name for name, cap in caps.items() if cap < 0]:
        return Analysis([Paragraph(f"But ${negative[0]}$ is never negative.")], set(), False)
    box = system.box | {name: (0, min(cap, system.box[name][1])) for name, cap in caps.items()}
    cases = list(cases_of(system, box, steps))
    cited = {name for case in cases for name in case.conditions if name[0] == "n"}
    blocks: list[Block] = []
    if len(cases) > MAX_CASES:
        shown = {"An example": min(cases, key=_effort)}
        blocks.append(_summary(cases))
        cited |= {row for case in cases if case.system is system for row in case.combination}
    elif len(cases) > 1:
        shown = {f"Case {number}": case for number, case in enumerate(cases, 1)}
        blocks.append(Paragraph(f"One of the following ${len(cases)}$ cases holds."))
    else:
        shown = {"": cases[0]}
    for heading, case in shown.items():
        argument, combination = close(instance, case, box)
        if heading:
            conditions = listed(_conditions(case, case.system.box | box, instance.m))
            blocks.append(Paragraph(f"Suppose that {conditions}.", heading))
        blocks += argument
        cited |= set(combination) if case.system is system else set()
    return Analysis(blocks, cited, any(case.system.least_below for case in cases))


def _effort(case: Case) -> int:
    return len(case.conditions) + len(case.combination)


def _conditions(case: Case, box: Box, m: int) -> Iterable[str]:
    for name, (low, high) in case.conditions.items():
        unknown, (least, most) = symbol(name, m), box[name]
        if low == high:
            yield f"${unknown} = {low}$"
        elif low > least and high < most:
            yield rf"${low} \le {unknown} \le {high}$"
        else:
            yield rf"${unknown} \ge {low}$" if low > least else rf"${unknown} \le {high}$"


def _summary(cases: list[Case]) -> Omission:
    kinds = dict.fromkeys(name[0] for case in cases for name in case.conditions)
    by_levels = sum(bool(case.system.least_below) for case in cases)
    share = "They" if by_levels == len(cases) else f"Of these, ${by_levels}$"
    harper = f" {share} may also use ($H$), and divisibility." if by_levels else ""
    return Omission(
        f"The certificate in the solution file has {counted(len(cases), 'case')}, too many to"
        f" print. It splits on {listed(_SPLIT_ON[kind] for kind in kinds)}, so that the cases"
        " cover every possibility. In each, it adds up multiples of the relations above, and finds"
        f" that the sum cannot be met.{harper} Every case was checked by computer in exact integer"
        " arithmetic."
    )
