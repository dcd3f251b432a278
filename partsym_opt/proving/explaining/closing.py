"""Why one case of a refutation is impossible, with all its numbers."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator

from partsym_opt.errors import CheckError
from partsym_opt.proving.certificates.system import Box, System
from partsym_opt.proving.explaining.cases import Case, Sum, add_up, order_pair, simplest, with_order
from partsym_opt.proving.explaining.classes import coefficient
from partsym_opt.proving.explaining.document import (
    MAX_TABLE_ROWS,
    Block,
    Formula,
    Omission,
    Paragraph,
    counted,
    linear,
    listed,
    monomial,
    monomials,
    products,
    sub,
    summed,
)
from partsym_opt.proving.explaining.unknowns import sum_of, symbol, tag
from partsym_opt.proving.problem.certificate import Combination
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.orbits import orbit_of

_MAX_CITED = 14  # rows in one combination
_MAX_NAMED = 4  # monomials in one cell of a table


def close(instance: Instance, case: Case, start: Box) -> tuple[list[Block], Combination]:
    """The argument for a case within the box `start`, and the combination that it cites."""
    system, m = case.system, instance.m
    ranges = start | case.conditions
    box = {name: ranges.get(name, span) for name, span in system.box.items()}
    blocks: list[Block] = []
    if system.least_below:
        blocks += _by_harper(box, system.least_below)
    elif instance.structure != "any" and any(name[0] == "u" for name in case.conditions):
        box = with_order(system, box)
        blocks.append(_by_order(case.conditions, box, m))
    if any(low > high for low, high in box.values()):
        return blocks, {}
    combination = simplest(system, box, case.combination)
    total = add_up(system, box, combination)
    if not total.closes:
        raise CheckError(f"{instance}: a case that the checker accepts could not be retold")
    return [*blocks, *_by_adding(instance, system, box, combination, total)], combination


def _by_harper(box: Box, least_below: list[int]) -> Iterator[Block]:
    """Narrow the box in place, as far as the first range that becomes empty."""
    levels, steps = range(1, len(box) - 1), []
    for l, rising in [*((l, True) for l in reversed(levels)), *((l, False) for l in levels)]:
        (low, high), (least, most) = box[f"n{l - 1}"], box[f"n{l}"]
        below, above = sub("n", l - 1), sub("n", l)
        if rising and least_below[least] > low:
            box[f"n{l - 1}"] = (low := least_below[least], high)
            steps.append(rf"${below} \ge H({least}) = {low}$")
        elif not rising and (fitting := bisect_right(least_below, high) - 1) < most:
            box[f"n{l}"] = (least, fitting)
            reason = rf"$H({fitting + 1}) = {least_below[fitting + 1]} > {high} \ge {below}$"
            steps.append(rf"${above} \le {fitting}$ (as {reason})")
        if low > high:
            yield Paragraph(rf"By ($H$), {listed(steps)}. But ${below} \le {high}$.")
            return
    if steps:
        yield Paragraph(f"By ($H$), {listed(steps)}.")


def _by_order(conditions: Box, box: Box, m: int) -> Paragraph:
    fixed = {name: low for name, (low, _) in conditions.items() if name[0] == "u"}
    clashes = [int(name[1:]) for name in fixed if not fixed[name] and box[name][0]]
    if clashes:
        return Paragraph(f"But ${monomial(clashes[0], m)}$ is below an $f$ with $u(f) = 1$.")
    parts = []
    for value, side in ((1, "below"), (0, "above")):
        if names := [f"${monomial(int(name[1:]), m)}$" for name in fixed if fixed[name] == value]:
            parts.append(f"$u(f) = {value}$ for every $f$ {side} {' or '.join(names)}")
    return Paragraph(f"Then {', and '.join(parts)}.")


def _by_adding(
    instance: Instance, system: System, box: Box, combination: Combination, total: Sum
) -> Iterator[Block]:
    m, by_classes = instance.m, any(name[0] == "u" for name in total.terms)
    equation = all(system.rows[row][1] == "=" for row in combination)
    side = -1 if equation and total.demanded < 0 else 1  # a reader prefers a positive sum
    terms = {name: side * c for name, c in total.terms.items()}
    ends = {name: box[name][side * c > 0] for name, c in terms.items()}
    demanded, reached = side * total.demanded, side * total.most
    lines = _lines(instance, system, terms, ends, side) if by_classes else []
    if len(combination) > _MAX_CITED or len(lines if by_classes else terms) > MAX_TABLE_ROWS:
        yield Omission(
            f"The certificate adds up multiples of {counted(len(combination), 'relation')}. The sum"
            f" must be at least ${total.demanded}$, but in this case it is at most ${total.most}$."
        )
        return

    rest = {name: c for name, c in terms.items() if name[0] != "u"}
    left = sum_of(rest, m)
    if by_classes:
        left = r"\sum c(f) \, u(f)" + f" + {left}".replace("+ -", "- ") * bool(rest)
    shown = {row: side * c for row, c in combination.items()}
    if by_classes or list(shown.values()) != [1]:
        yield Paragraph(_recipe(system, shown, m))
        sense = "=" if equation else r"\ge"
        yield Formula(f"{left} {sense} {demanded}{',' if by_classes else '.'}")
    else:
        yield Paragraph(f"Now look at (${tag(system, *shown)}$).")
    if by_classes:
        yield Paragraph(f"where $c(f)$ is {coefficient(shown)}.")
    extreme, sign = ("at most", "<") if side > 0 else ("at least", ">")
    if total.most >= total.demanded:
        yield _by_divisibility(box, terms, demanded, total.step, m)
    elif not by_classes:
        names = sorted(terms, key=lambda name: name == "D")
        values = products((terms[name], ends[name]) for name in names)
        worked = "" if values == str(reached) else f"{values} = "
        yield Paragraph(
            f"Its left side is {extreme} ${worked}{reached} {sign} {demanded}$, a contradiction."
        )
    elif lines:
        yield Paragraph(f"Each term on the left is {extreme} $0$, except for these:")
        header = ["unknown", "coefficient", f"together {extreme}"]
        yield summed(header, lines, reached)
        yield Paragraph(
            f"So that side is {extreme} ${reached} {sign} {demanded}$, a contradiction."
        )
    else:
        yield Paragraph(f"Each term on the left is {extreme} $0$, a contradiction.")


def _recipe(system: System, combination: Combination, m: int) -> str:
    pairs = {row: pair for row in combination if (pair := order_pair(row))}
    named = [(c, f"({tag(system, row)})") for row, c in combination.items() if row not in pairs]
    orders = []
    for row, (above, below) in pairs.items():
        gap = f"u({monomial(below, m)}) - u({monomial(above, m)})"
        orders.append(gap if combination[row] == 1 else f"{combination[row]}({gap})")
    if not orders:
        return f"The combination ${linear(named)}$ reads"
    parts = [f"${linear(named)}$"] * bool(named) + [rf"${order} \ge 0$" for order in orders]
    return f"Adding up {listed(parts)} gives"


def _by_divisibility(
    box: Box, terms: dict[str, int], demanded: int, step: int, m: int
) -> Paragraph:
    fixed = {name: box[name][0] for name in terms if box[name][0] == box[name][1]}
    rest = demanded - sum(terms[name] * value for name, value in fixed.items())
    free = sum_of({name: c for name, c in terms.items() if name not in fixed}, m)
    values = [f"${symbol(name, m)} = {value}$" for name, value in fixed.items()]
    start = f"With {listed(values)}, that leaves ${free} = {rest}$. " if fixed else ""
    return Paragraph(f"{start}But ${step}$ divides the left side, and not ${rest}$.")


def _lines(
    instance: Instance, system: System, terms: dict[str, int], ends: dict[str, int], side: int
) -> list[list[str]]:
    """The terms that count, with a line for the classes that share a level and a coefficient."""
    m, t = instance.m, instance.t
    levels = Counter(orbit_of(int(name[1:]), m, t)[0] for name in system.box if name[0] == "u")
    groups: dict[tuple[int, int], list[int]] = defaultdict(list)
    others = []
    for name, c in terms.items():
        if ends[name] and name[0] == "u":
            groups[orbit_of(int(name[1:]), m, t)[0], c].append(int(name[1:]))
        elif ends[name]:
            sign = r"\le" if c * side > 0 else r"\ge"
            others.append(
                [f"${symbol(name, m)} {sign} {ends[name]}$", f"${c}$", f"${c * ends[name]}$"]
            )
    lines = []
    for (l, c), rows in sorted(groups.items()):
        if len(rows) <= _MAX_NAMED and (len(rows) == 1 or len(rows) < levels[l]):
            which = monomials(rows, m, "$u({})$")
        else:
            share = "all" if len(rows) == levels[l] else f"${len(rows)}$ of the"
            which = f"{share} ${levels[l]}$ terms with $l(f) = {l}$"
        lines.append([which, f"${c}$", f"${c * len(rows)}$"])
    return lines + others
