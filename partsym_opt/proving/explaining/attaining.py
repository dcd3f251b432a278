"""The other half of an optimum: a monomial code that a reader can rebuild, and its measures."""

from collections.abc import Iterator
from itertools import groupby

from partsym_opt.proving.explaining.document import (
    MAX_TABLE_ROWS,
    Block,
    Omission,
    Paragraph,
    Table,
    counted,
    listed,
    monomials,
    run,
    sub,
)
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.orbits import (
    Counts,
    level_sizes,
    orbit_sizes,
    other_total,
    target_total,
)
from partsym_opt.proving.problem.solution import Solution, counts_of

_MAX_WHOLE = 20  # monomials of a code that is written out
_MAX_GENERATORS = 60  # a paragraph of ten lines
_CHECKED = " It is admissible, as one checks directly."
_HEADING = "A code that attains it"


def attaining_code(solution: Solution) -> Iterator[Block]:
    instance, rows = solution.instance, solution.information_set
    if rows is not None and len(rows) <= _MAX_WHOLE:
        yield Paragraph(f"Take the code that consists of {monomials(rows, instance.m)}.", _HEADING)
        yield _measured(solution, rows)
        return
    counts = counts_of(solution)
    closed = instance.structure == "weakly-decreasing" and _is_staircase(instance, counts)
    if rows is None or instance.structure == "any" or closed:
        yield from _by_counts(solution, counts, closed)
        return
    tops = _maximal(instance, rows)
    if len(tops) > _MAX_GENERATORS:
        yield Paragraph(f"The solution file lists the ${len(rows)}$ monomials of a code.", _HEADING)
        yield Omission(f"Even its ${len(tops)}$ maximal monomials are too many to print.")
    else:
        kind, these = instance.structure.replace("-", " "), monomials(tops, instance.m)
        yield Paragraph(f"Take the smallest {kind} code that holds {these}.", _HEADING)
    yield _measured(solution, rows)


def _measured(solution: Solution, rows: tuple[int, ...]) -> Paragraph:
    instance, design = solution.instance, solution.design
    m, t = instance.m, instance.t
    dims = [sum(not row >> (m - a) & 1 for row in rows) for a in range(1, m + 1)]
    degree = m - min(map(int.bit_count, rows))
    facts = [f"${run('d', 1, t, ' =')} = {dims[0]}$"]
    if instance.strict or instance.blocks:
        facts += [f"${sub('d', a + 1)} = {dims[a]}$" for a in range(t, m)]
    text = f"It has {counted(len(rows), 'monomial')} and degree ${degree}$."
    if len(rows) > _MAX_WHOLE:
        sizes = listed(f"${size}$" for size in level_sizes(counts_of(solution)))
        text += rf" For $l = 0, 1, \dots$ in turn, its monomials with $l$ targets number {sizes}."
    text += f" It has {listed(facts)}."
    if instance.blocks:
        text += " Permuting the variables within a block preserves it."
    text += " So it is admissible." if instance.structure == "any" else _CHECKED
    if design is not None:
        text += (
            f" Its minimum distance is ${design.min_distance}$, and its values $v(g)$ add up to"
            f" $A = {design.min_weight_count}$."
        )
    return Paragraph(f"{text} The solution file holds this code.")


def _maximal(instance: Instance, rows: tuple[int, ...]) -> set[int]:
    """The monomials that are not one step below another."""
    tops = set(rows)
    for bit in range(instance.m):
        having = [row for row in rows if not row >> bit & 1]
        tops -= {row | 1 << bit for row in having}
        if bit and instance.structure == "decreasing":
            tops -= {row ^ 3 << bit - 1 for row in having if row >> bit - 1 & 1}
    return tops


def _is_staircase(instance: Instance, counts: Counts) -> bool:
    """Whether the orbits below each one in use are full, so that any choice is closed."""
    sizes = orbit_sizes(instance.m, instance.t, instance.r)
    below = (orbit for l, j in counts for orbit in ((l - 1, j), (l, j - 1)) if orbit in sizes)
    return all(counts.get(orbit) == sizes[orbit] for orbit in below)


def _by_counts(solution: Solution, counts: Counts, closed: bool) -> Iterator[Block]:
    instance, dim = solution.instance, solution.projected_dim or 0
    m, t = instance.m, instance.t
    lines, partial = _selection(instance, counts)
    if len(lines) > MAX_TABLE_ROWS:
        yield Paragraph("Take as many monomials of each type as the solution file has.", _HEADING)
        yield Omission(f"It uses ${len(counts)}$ types, and their list is too long to print.")
    else:
        yield Paragraph("Take these monomials:", _HEADING)
        yield Table([["$l$", "$j$", "how many"], *lines])
    text = (
        "These are $k$ monomials of degree at most $r$, and their values of $l$ add up to"
        rf" ${target_total(counts)} = {t} \cdot {dim}$."
    )
    strict = instance.strict and t < m
    if strict:
        text += (
            rf" Their values of $j$ add up to ${other_total(counts)} \ge {m - t} \cdot {dim + 1}$."
        )
    if t == 1 and not strict:
        text += " That sum is $d_1$."
    elif partial:
        pair = "are both targets, or both not," if strict else "are targets"
        text += (
            " Among all such choices, take one with the least sum of the squares $d_a^2$. Suppose"
            rf" that $x_a$ and $x_b$ {pair} and $d_a \ge d_b + 2$. Then more of the chosen"
            " monomials contain $x_a$ without $x_b$ than $x_b$ without $x_a$. So in one of them we"
            " can replace $x_a$ by $x_b$, and get a monomial of the same type that was not chosen."
            " That lowers $d_a$ by one and raises $d_b$ by one, so it lowers the sum of squares,"
            " which is impossible. Hence the $d_a$ of the targets differ by at most one, and by"
            f" their sum each is ${dim}$."
        )
    else:
        text += f" As each type is taken whole, the $d_a$ of the targets are equal, and so ${dim}$."
    if strict:
        text += f" In the same way, every other $d_a$ is at least ${dim + 1}$."
    if closed:
        text += (
            " The code is weakly decreasing, because with each type $(l, j)$ that it uses, it holds"
            " all monomials of the types $(l - 1, j)$ and $(l, j - 1)$."
        )
    stored = "these counts" if solution.information_set is None else "one such code"
    yield Paragraph(f"{text} The solution file holds {stored}.")


def _selection(instance: Instance, counts: Counts) -> tuple[list[list[str]], bool]:
    """A line for each run of whole levels, run of whole orbits, and orbit that is taken in part."""
    sizes = orbit_sizes(instance.m, instance.t, instance.r)
    broken = {l for (l, j), size in sizes.items() if counts.get((l, j)) != size}

    def line_of(orbit: tuple[int, int]) -> tuple[int | None, int | None]:
        l, j = orbit
        whole = counts.get(orbit) == sizes[orbit]
        return (l if l in broken else None), (None if whole else j)

    lines = []
    for (level, part), group in groupby(sizes, line_of):
        orbits = list(group)
        (l, j), (last_l, last_j) = orbits[0], orbits[-1]
        if taken := sum(counts.get(orbit, 0) for orbit in orbits):
            others = "any" if level is None else _span(j, last_j)
            if level is None and instance.r < last_l + instance.m - instance.t:
                others = f"up to ${instance.r} - l$"
            share = f"all ${taken}$" if part is None else f"${taken}$ of ${sizes[l, j]}$"
            lines.append([_span(l, last_l), others, share])
    return lines, any(count < sizes[orbit] for orbit, count in counts.items())


def _span(first: int, last: int) -> str:
    return f"${first}$" if first == last else f"${first}$ to ${last}$"
