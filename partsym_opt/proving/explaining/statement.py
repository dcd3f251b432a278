"""The definitions that a lemma needs, and what it claims."""

from collections.abc import Iterator
from itertools import accumulate, pairwise

from partsym_opt.proving.explaining.chains import chain_notation
from partsym_opt.proving.explaining.document import Block, Paragraph, listed, run
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.solution import Solution


def notation(instance: Instance) -> Iterator[Block]:
    if instance.structure == "chain":
        yield from chain_notation(instance)
        return
    text = (
        r"A \emph{monomial code} of length $2^m$ is spanned by a set $C$ of monomials in"
        r" $x_1, \dots, x_m$, with no variable repeated, and we identify it with that set. Its"
        " dimension is the size of $C$. Its derivative along $x_a$ has dimension $d_a$, the number"
        r" of monomials of $C$ that contain $x_a$. The code is \emph{$t$-symmetric} if"
        r" $d_1 = \dots = d_t$, and that common value is its \emph{projected dimension}."
    )
    if instance.strict:
        text += r" It is \emph{strict} if $d_a > d_1$ for every $a > t$."
    if instance.structure != "any":
        kind = instance.structure.replace("-", " ")
        text += rf" It is \emph{{{kind}}} if dropping a variable from a monomial of $C$"
        if instance.structure == "decreasing":
            text += ", or replacing its $x_a$ by an absent $x_{a+1}$,"
        text += " always gives a monomial of $C$."
    yield Paragraph(text)


def claim(solution: Solution) -> str:
    instance, design, dim = solution.instance, solution.design, solution.projected_dim
    code = "chain" if instance.structure == "chain" else "monomial code"
    if dim is None and (design is None or solution.lower_bound is None):
        result = f"Then no {code} is admissible."
    elif design is None:
        result = f"Then the least projected dimension of an admissible {code} is ${dim}$."
    elif dim is None:
        cap = design.max_projected
        result = f"Then no admissible {code} has a projected dimension of at most ${cap}$."
    else:
        result = (
            f"Among the admissible {code}s of projected dimension at most ${design.max_projected}$,"
            f" the largest {'designed' if solution.chain else 'minimum'} distance is"
            f" ${design.min_distance}$."
        )
        if (words := design.min_weight_count) is not None:
            result += (
                " Among those of that distance, the least number of codewords of weight"
                f" ${design.min_distance}$ is ${words}$."
            )
        best = "that distance" if words is None else "that distance and that number"
        result += f" Among those with {best}, the least projected dimension is ${dim}$."
    return f"{_admissible(instance)} {result}"


def types(instance: Instance) -> Paragraph:
    """The words in which every proof about monomials counts."""
    t = instance.t
    return Paragraph(
        f"Call ${run('x', 1, t)}$ the \\emph{{target{'s' * (t > 1)}}}. A monomial $g$ has the"
        r" \emph{type} $(l, j)$ if it contains $l = l(g)$ targets and $j = j(g)$ other variables."
    )


def _admissible(instance: Instance) -> str:
    m, t, r, k = instance.m, instance.t, instance.r, instance.k
    needs = ["has dimension $k$ and degree at most $r$"]
    if instance.structure == "chain":
        if instance.min_distance:
            needs.append(f"has a designed distance of at least ${instance.min_distance}$")
        return f"Let $r = {r}$ and $k = {k}$. Call a chain admissible if it {', and '.join(needs)}."
    kinds = ["$t$-symmetric", *["strict"] * instance.strict]
    kinds += [instance.structure.replace("-", " ")] * (instance.structure != "any")
    needs.append(f"is {listed(kinds)}")
    if instance.blocks:
        ends = accumulate(reversed(instance.blocks), initial=0)
        blocks = [f"$({run('x', a + 1, b)})$" for a, b in pairwise(ends)]
        needs.append(
            f"is preserved by permuting the variables within each of the blocks {listed(blocks)}"
        )
    return (
        f"Let $m = {m}$, $t = {t}$, $r = {r}$ and $k = {k}$. Call a monomial code admissible if it"
        f" {', '.join(needs[:-1])}, and {needs[-1]}."
    )
