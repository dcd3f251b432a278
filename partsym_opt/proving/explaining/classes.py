"""The models with a Boolean for each monomial, or for each class of them, in words."""

from collections.abc import Collection, Iterator
from math import comb

from partsym_opt.proving.certificates.system import System
from partsym_opt.proving.explaining.document import (
    MAX_TABLE_ROWS,
    Block,
    Formula,
    Paragraph,
    Table,
    linear,
    listed,
    monomial,
    sub,
)
from partsym_opt.proving.explaining.unknowns import tag
from partsym_opt.proving.problem.instance import Instance

_COLUMNS = {"size": "s", "words": "w"}


def class_unknowns(
    instance: Instance, system: System, merged: bool, degree: int, cited: Collection[str]
) -> Iterator[Block]:
    """The model with a Boolean for each class, or each monomial. Only `cited` rows are stated."""
    rows = [row for row in system.rows if row in cited and row[0] not in "no"]
    text = _classes(instance, degree) if merged else _single_monomials(degree)
    yield Paragraph(text + " Then, with sums over all $f$," * bool(rows), "The unknowns")
    yield from (Formula(_class_row(instance, row), tag(system, row)) for row in rows)
    if reasons := dict.fromkeys(_reason(instance, row) for row in rows):
        yield Paragraph(f"That is because {listed(reasons)}.")
    if "words" in cited:
        meaning = "the sum of $v(g)$ over the members $g$ of the class" if merged else "$v(f)$"
        yield Paragraph(f"Here $w(f)$ is {meaning}.")
    if any(row[0] == "n" for row in cited):
        yield Paragraph("Let $n_l$ count the $f$ with $l$ targets and $u(f) = 1$, so that")
        yield Formula(r"\sum_{l(f) = l} u(f) - n_l = 0", "L_l")
    if instance.structure != "any":
        steps = "drop a variable"
        steps += ", or replace $x_a$ by an absent $x_{a+1}$" * (instance.structure == "decreasing")
        steps += ", or stay within a class" * merged
        yield Paragraph(
            r"Say that $g$ is \emph{below} $f$, and $f$ \emph{above} $g$, if $g$ is reached from"
            rf" $f$ in steps, perhaps none, that {steps}. Then $u(g) \ge u(f)$."
        )
    if merged:
        yield from _class_table(instance, system, rows)


def coefficient(combination: dict[str, int]) -> str:
    """What a combination of those rows makes the coefficient of u(f)."""
    terms = []
    for row, c in combination.items():
        if row in _COLUMNS:
            terms.append((c, f"{_COLUMNS[row]}(f)"))
        elif row[0] in "de":
            a = int(row[1:])
            terms += [(c, f"{sub('s', a)}(f)"), (-c * (row[0] == "e"), f"{sub('s', a + 1)}(f)")]
    levels = [
        f"{'plus' if c > 0 else 'minus'} ${abs(c)}$ if $l(f) = {row[1:]}$"
        for row, c in combination.items()
        if row[0] == "n"
    ]
    added = ["plus what the inequalities add"] * any(row[0] == "o" for row in combination)
    return ", ".join([f"${linear(terms)}$", *levels, *added])


def _single_monomials(degree: int) -> str:
    return (
        f"For each monomial $f$ of degree at most ${degree}$, let $u(f)$ be $1$ if $f$ is in $C$,"
        " and $0$ if not. Put $s(f) = 1$, and let $s_a(f)$ be $1$ if $f$ contains $x_a$, and $0$ if"
        " not."
    )


def _classes(instance: Instance, degree: int) -> str:
    t, moved = instance.t, "variables within each block" if instance.blocks else "targets"
    sizes = rf" If $f$ has $l$ targets, $s(f) = \binom{{{t}}}{{l}}$ and $s_1(f) = l \, s(f) / {t}$."
    return (
        rf"Monomials that differ by a permutation of the {moved} form a \emph{{class}}, which lies"
        " wholly inside $C$ or wholly outside. We name a class by its member $f$ with the largest"
        f" indices. For each class of degree at most ${degree}$, let $u(f)$ be $1$ if it is inside,"
        " and $0$ if not. It has $s(f)$ members, and $s_a(f)$ of them contain $x_a$."
    ) + sizes * (not instance.blocks)


def _class_row(instance: Instance, row: str) -> str:
    if row == "size":
        return rf"\sum s(f) \, u(f) = {instance.k}"
    if row == "words":
        return r"\sum w(f) \, u(f) - A = 0"
    kind, a = row[0], int(row[1:])
    if kind == "e":
        return rf"\sum ({sub('s', a)}(f) - {sub('s', a + 1)}(f)) \, u(f) = 0"
    return rf"\sum {sub('s', a)}(f) \, u(f) - D " + ("= 0" if a <= instance.t else r"\ge 1")


def _reason(instance: Instance, row: str) -> str:
    if row in _COLUMNS:
        return "$C$ has $k$ monomials" if row == "size" else "the $v(g)$ add up to $A$"
    if row[0] == "e":
        return "the variables of a block are interchangeable"
    is_target = int(row[1:]) <= instance.t
    return "a target is in $D$ monomials" if is_target else "any other variable is in more than $D$"


def _class_table(instance: Instance, system: System, rows: list[str]) -> Iterator[Block]:
    """Every class with its coefficients, where they are few."""
    names = [name for name in reversed(system.box) if name[0] == "u"]
    columns = _COLUMNS | {row: sub("s", row[1:]) for row in rows if row[0] == "d"}
    shown = [row for row in rows if row in columns]
    if shown and len(names) <= MAX_TABLE_ROWS:
        header = ["$f$", *(f"${columns[row]}(f)$" for row in shown)]
        lines = [
            [f"${monomial(int(name[1:]), instance.m)}$"]
            + [f"${system.rows[row][0].get(name, 0)}$" for row in shown]
            for name in names
        ]
        yield Paragraph("These are all the classes:")
        yield Table([header, *lines])


def word_count(m: int, degree: int) -> Paragraph:
    """See models/design.md."""
    exponent = degree * (m + 1) - comb(degree, 2)
    return Paragraph(
        "A monomial code whose largest degree is $e$ has minimum distance $2^{m-e}$. So a code of"
        f" distance at least ${2 ** (m - degree)}$ has degree at most ${degree}$, and we consider"
        f" no others from here on. For a monomial $g$ of degree ${degree}$, put"
        f" $v(g) = 2^{{{exponent} - i(g)}}$, where $i(g)$ is the sum of the indices of its"
        " variables. For lower degrees put $v(g) = 0$. By the formula of Bardet, Dragoi, Otmani and"
        f" Tillich (ISIT 2016), the number $A$ of codewords of weight ${2 ** (m - degree)}$ in a"
        " decreasing code is the sum of $v(g)$ over its monomials. If its distance is larger, then"
        " $A = 0$.",
        "Minimum-weight codewords",
    )
