"""Why a chain's dimensions obey the chain model, and why each point is a chain.

models/chain.md has the same proofs at greater length.
"""

from collections.abc import Iterator

from partsym_opt.proving.certificates.chain import chain_system
from partsym_opt.proving.certificates.system import System
from partsym_opt.proving.explaining.document import Block, Paragraph, Table, counted, products, run
from partsym_opt.proving.explaining.unknowns import relation
from partsym_opt.proving.problem.chain import Chain
from partsym_opt.proving.problem.instance import Instance


def chain_notation(instance: Instance) -> Iterator[Block]:
    m, t, s = instance.m, instance.t, instance.m - instance.t
    yield Paragraph(
        f"Call ${run('x', 1, t)}$ the \\emph{{target{'s' * (t > 1)}}}. Take binary linear codes"
        f" ${run('C', 0, t)}$ of length ${2**s}$, each of which contains the next. Read their words"
        rf" as polynomials in {counted(s, 'further variable')}. Their \emph{{chain}} is the code of"
        f" length ${2**m}$ that is spanned by the products of $l$ targets with a word of $C_l$, for"
        r" every $l$. Its degree is the largest among its words, and its \emph{projected dimension}"
        " is the dimension of its derivative along a target."
    )
    if s:
        zeros = (
            rf"Label the ${2**s}$ positions with the elements of $\mathrm{{GF}}({2**s})$, by a"
            r" linear bijection. A word has the \emph{zero} $i$ if the $i$-th powers of the labels"
            r" of its ones add up to $0$, where $0^0 = 1$. Let $\delta_l$ be the largest $\delta$"
            r" such that all words of $C_l$ have the zeros $0$ to $\delta - 2$."
        )
    else:
        zeros = r"Put $\delta_l = 1$."
    yield Paragraph(
        rf"{zeros} The \emph{{designed distance}} of the chain is the least $2^{{{t}-l}} \delta_l$"
        " for which $C_l$ is not zero. By the BCH bound, the minimum distance is at least that."
    )


def chain_unknowns(instance: Instance, system: System) -> Iterator[Block]:
    m, t, s = instance.m, instance.t, instance.m - instance.t
    yield Paragraph(
        f"Let $k_l$ be the dimension of $C_l$. There are $\\binom{{{t}}}{{l}}$ products of $l$"
        " targets, and distinct products contribute independently to the chain. Its derivative"
        rf" along a target keeps the $\binom{{{t - 1}}}{{l-1}}$ that contain that target. So",
        "Dimensions",
    )
    yield from (relation(system, row, m) for row in ("size", "targets"))
    yield Paragraph(r"As the codes are nested, $k_{l-1} - k_l \ge 0$, which we cite as ($I_l$).")
    if not s:
        yield Paragraph(
            r"Let $U(\delta, e)$ be the code of length $1$ and dimension $1$ if $\delta = 1$ and"
            r" $e \ge 0$, and the zero code otherwise.",
            "The largest inner codes",
        )
        return
    n = 2**s
    yield Paragraph(
        r"Let $U(\delta, e)$ be the code of all words of degree at most $e$ with the zeros $0$ to"
        rf" $\delta - 2$. A word is a unique polynomial $\sum f_a X^a$ in the label $X$, with"
        rf" $0 \le a \le {n - 1}$. Write exponents with {counted(s, 'bit')}. The values are binary"
        " exactly if doubling $a$, which rotates its bits, squares $f_a$. So each orbit of the"
        " rotation adds its own size to the dimension. As squaring is linear, the word's degree is"
        f" the most ones in an $a$ whose $f_a$ is not $0$. For $i < {n - 1}$ the zero $i$ says that"
        f" $f_{{{n - 1}-i}} = 0$, since the other powers add up to $0$ over the field."
        rf" Hence $U(\delta, e)$ has as its dimension the number of $i < {n}$ that have at least"
        rf" ${s} - e$ ones, and no rotation less than $\delta - 1$.",
        "The largest inner codes",
    )


def inner_limits(instance: Instance, distance: int, dims: tuple[int, ...] = ()) -> Table:
    """The code U that holds each inner code at this designed distance, and perhaps its `dims`."""
    t, box = instance.t, chain_system(instance, distance).box
    rows = [["$l$", r"$\delta$", "$e$", r"dimension of $U(\delta, e)$", "$k_l$"]]
    for l in range(t + 1):
        numbers = l, -(-distance >> (t - l)), instance.r - l, box[f"k{l}"][1], *dims[l : l + 1]
        rows.append([f"${number}$" for number in numbers])
    return Table([row[: len(rows[-1])] for row in rows])


def chain_limits(instance: Instance, distance: int) -> Iterator[Block]:
    yield Paragraph(
        rf"At a designed distance of at least ${distance}$, each $C_l$ lies in $U(\delta, e)$ with"
        rf" $\delta = \lceil {distance} / 2^{{{instance.t}-l}} \rceil$ and $e = {instance.r} - l$."
        " That bounds $k_l$:"
    )
    yield inner_limits(instance, distance)


def attaining_chain(instance: Instance, chain: Chain, dim: int) -> Iterator[Block]:
    t, distance = instance.t, chain.designed_distance
    yield Paragraph(
        rf"Take $\delta = \lceil {distance} / 2^{{{t}-l}} \rceil$ and $e = {instance.r} - l$, and"
        " these dimensions:",
        "A chain that attains it",
    )
    yield inner_limits(instance, distance, chain.dims)
    rows = chain_system(instance, distance).rows

    def worked(row: str, total: int) -> str:
        terms = rows[row][0].items()
        text = products((c, chain.dims[int(name[1:])]) for name, c in terms if name != "D")
        return text if text == str(total) else f"{text} = {total}"

    yield Paragraph(
        r"The codes $U(\delta, e)$ shrink as $l$ grows, and so do the $k_l$. So we can choose each"
        r" $C_l$ in its $U(\delta, e)$ so that it contains $C_{l+1}$, working from the last. The"
        f" chain has dimension ${worked('size', instance.k)}$, projected dimension"
        f" ${worked('targets', dim)}$, degree at most $r$, and a designed distance of at least"
        f" ${distance}$. The solution file holds one such chain."
    )
