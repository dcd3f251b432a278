"""What a model's unknowns count, and why every admissible code obeys its rows."""

from collections.abc import Iterator

from partsym_opt.proving.certificates.system import System
from partsym_opt.proving.explaining.document import (
    Block,
    Formula,
    Paragraph,
    linear,
    listed,
    monomial,
    run,
    sub,
)
from partsym_opt.proving.problem.instance import Instance

_TAGS = {"size": "S", "targets": "T", "others": "O", "words": "W"}
_INDEXED_TAGS = {"d": "T", "e": "E", "n": "L", "nested": "I"}


def symbol(name: str, m: int) -> str:
    """A system's variable, as the text writes it."""
    if name[0] == "u":
        return f"u({monomial(int(name[1:]), m)})"
    return sub(name[0], name[1:].replace("_", ",")) if name[1:] else name


def tag(system: System, row: str) -> str:
    """The name by which the text cites a row. Those of the level system have a prime."""
    if row in _TAGS:
        return _TAGS[row] + "'" * bool(system.least_below)
    kind = row.rstrip("0123456789")
    return sub(_INDEXED_TAGS[kind], row[len(kind) :])


def sum_of(terms: dict[str, int], m: int) -> str:
    """The terms in their order, but for D, which comes last."""
    names = sorted(terms, key=lambda name: name == "D")
    return linear((terms[name], symbol(name, m)) for name in names)


def relation(system: System, row: str, m: int) -> Formula:
    terms, sense, right = system.rows[row]
    sign = "=" if sense == "=" else r"\ge"
    return Formula(f"{sum_of(terms, m)} {sign} {right}", tag(system, row))


def symmetry() -> Paragraph:
    """Why a decreasing code treats the targets alike. See models/symmetric.md."""
    return Paragraph(
        "Let $a < t$. Exchanging $x_a$ and $x_{a+1}$ maps the monomials of $C$ that contain $x_a$"
        " but not $x_{a+1}$ one-to-one to monomials that contain $x_{a+1}$ but not $x_a$, and these"
        " are in $C$ because $C$ is decreasing. As $d_a = d_{a+1}$, $C$ has equally many of both"
        " kinds, so the exchange maps $C$ onto itself. These exchanges generate all permutations"
        " of the targets, so each of those preserves $C$.",
        "Symmetry",
    )


def orbit_unknowns(instance: Instance, system: System) -> Iterator[Block]:
    m, t = instance.m, instance.t
    yield Paragraph(
        r"For $l + j \le r$, let $y_{l,j} \le N(l, j)$ count the monomials of type $(l, j)$ in $C$."
        " Counting the monomials, and then the targets in them, gives",
        "The unknowns",
    )
    yield Formula(rf"\sum y_{{l,j}} = {instance.k}", "S")
    yield Formula(rf"\sum l \, y_{{l,j}} - {linear([(t, 'D')])} = 0", "T")
    if "others" in system.rows:
        yield Paragraph("Each other variable is in at least $D + 1$ monomials, so")
        yield Formula(rf"\sum j \, y_{{l,j}} - {m - t}D \ge {m - t}", "O")


def level_unknowns(instance: Instance, system: System) -> Iterator[Block]:
    """See models/levels.md."""
    m, t = instance.m, instance.t
    caps = listed(f"${system.box[f'n{l}'][1]}$" for l in range(t + 1))
    yield Paragraph(
        "By symmetry, every product of $l$ targets occurs in $C$ with the same set $I_l$ of"
        " monomials in the other variables. Its size is the number $n_l$. The limit on the degree"
        rf" keeps ${run('n', 0, t)}$ at most {caps}. There are $\binom{{{t}}}{{l}}$ such products,"
        " so counting the monomials of $C$, and then the targets in them, gives",
        "Levels",
    )
    yield from (relation(system, row, m) for row in ("size", "targets"))
    yield Paragraph(
        f"Read the monomials in the other variables as the vertices of the ${m - t}$-cube, where"
        " neighbours differ in one variable. In a monomial of $C$ we may drop a target, drop a"
        " target and a variable of the other kind, or replace a target by an absent variable of the"
        " other kind, and stay in $C$. So $I_{l-1}$ contains $I_l$ and all its neighbours. List the"
        " vertices by degree, and within a degree in the order of a dictionary. Let $H(n)$ be the"
        " number of vertices that are among the first $n$, or are neighbours of those. By Harper's"
        " vertex-isoperimetric theorem, no set of $n$ vertices gives a smaller number. Hence",
        "Harper's theorem",
    )
    yield Formula(r"n_{l-1} \ge H(n_l).", "H")
    yield Paragraph("As $H$ never falls, this bounds $n_{l-1}$ from below, and $n_l$ from above.")
