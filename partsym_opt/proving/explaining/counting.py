"""A proof in the orbit model, told as weights on the monomials. See models/orbit.md.

A combination of the model's rows gives each monomial a weight, and bounds D from one side. If the
certificate splits on D alone, then its best bound from each side is the whole argument.
"""

from collections.abc import Iterator
from typing import NamedTuple

from partsym_opt.proving.explaining.document import (
    MAX_TABLE_ROWS,
    Block,
    Formula,
    Paragraph,
    linear,
    summed,
)
from partsym_opt.proving.problem.certificate import Certificate, Combination, Split
from partsym_opt.proving.problem.instance import Instance
from partsym_opt.proving.problem.orbits import level_sizes, orbit_sizes

_MAX_TABLE_DIGITS = 20  # two columns of such numbers fill a line


class _Weights(NamedTuple):
    """A monomial weighs base + per_target * l + per_other * j.

    Then a code weighs at least constant + slope * D, and no set weighs more than `most`.
    """

    base: int
    per_target: int
    per_other: int
    constant: int
    slope: int
    most: int

    @property
    def limit(self) -> int:
        """The least D if the slope is negative, and the greatest if it is positive."""
        room = self.most - self.constant
        return room // self.slope if self.slope > 0 else -(room // -self.slope)


def is_counting(certificate: Certificate) -> bool:
    splits = (step for step in certificate.steps if isinstance(step, Split))
    return certificate.model == "orbit" and all(split.variable == "D" for split in splits)


def type_sizes(instance: Instance) -> Paragraph:
    m, t = instance.m, instance.t
    size = rf"\binom{{{t}}}{{l}} \binom{{{m - t}}}{{j}}"
    return Paragraph(f"There are $N(l, j) = {size}$ monomials of type $(l, j)$.")


def _double_count(instance: Instance, others: bool) -> Iterator[Block]:
    """What the targets add up to, and with `others` what the other variables do."""
    m, t = instance.m, instance.t
    yield Paragraph(
        r"Let $C$ be admissible, with projected dimension $D$. Count the pairs of a target and a"
        " monomial of $C$ that contains it. Each target is in $D$ pairs, and each monomial $g$ is"
        " in $l(g)$ pairs, so",
        "Counting in two ways",
    )
    yield Formula(rf"\sum_{{g \in C}} l(g) = {linear([(t, 'D')])}.", "T")
    if others:
        yield Paragraph("As $C$ is strict, each other variable is in at least $D + 1$ monomials:")
        yield Formula(rf"\sum_{{g \in C}} j(g) \ge {linear([(m - t, 'D'), (m - t, '')])}.", "O")


def counting_proof(instance: Instance, certificate: Certificate) -> Iterator[Block]:
    """Show that D is at least the certificate's bound, or that there is no admissible code."""
    bound = certificate.bound
    needed = _needed(instance, certificate)
    yield type_sizes(instance)
    yield from _double_count(instance, any(weights.per_other for weights in needed))
    for weights in needed:
        yield from _weighing(instance, weights)
    first = needed[0]
    if len(needed) == 2:
        low, high = (weights.limit for weights in needed)
        yield Paragraph(f"No $D$ is at least ${low}$ and at most ${high}$.", "The contradiction")
    elif first.slope < 0 and bound is not None and first.limit >= bound:
        less = first.limit - 1
        yield Paragraph(
            f"One less is impossible: $D = {less}$ would need a total weight of"
            f" {'at least ' * bool(first.per_other)}${first.constant + first.slope * less}$,"
            f" and only ${first.most}$ is to be had."
        )
    elif first.slope:
        yield Paragraph(r"That is impossible, as $0 \le D \le k$.")


def _needed(instance: Instance, certificate: Certificate) -> list[_Weights]:
    """The one or two combinations that say as much as all of them."""
    found = [_weights(instance, step) for step in certificate.steps if isinstance(step, dict)]
    enough = min(instance.k + 1, certificate.bound or instance.k + 1)
    absurd = [one for one in found if not one.slope and one.constant > one.most]
    lower = sorted((one for one in found if one.slope < 0), key=lambda one: -one.limit)[:1]
    upper = sorted((one for one in found if one.slope > 0), key=lambda one: one.limit)[:1]
    alone = [one for one in lower if one.limit >= enough] + [one for one in upper if one.limit < 0]
    return (alone + absurd)[:1] or lower + upper


def _weights(instance: Instance, combination: Combination) -> _Weights:
    m, t = instance.m, instance.t
    a, b, c = (combination.get(row, 0) for row in ("size", "targets", "others"))
    sizes = orbit_sizes(m, t, instance.r)
    most = sum(max(a + b * l + c * j, 0) * size for (l, j), size in sizes.items())
    return _Weights(a, b, c, a * instance.k + c * (m - t), b * t + c * (m - t), most)


def _weighing(instance: Instance, weights: _Weights) -> Iterator[Block]:
    m, t = instance.m, instance.t
    a, b, c, constant, slope, most = weights
    weight = _positive_first((a, ""), (b, "l"), (c, "j"))
    total = _positive_first((a, "k"), (b * t, "D"), (c * (m - t), "(D + 1)"))
    value = _positive_first((slope, "D"), (constant, ""))
    worked = f"{total} = {value}" if a or (b and c) else value
    cited = " and ".join(["($T$)"] * bool(b) + ["($O$)"] * bool(c))
    yield Paragraph(
        f"Give each monomial of type $(l, j)$ the weight ${weight}$."
        f" {f'By {cited}, the' if cited else 'The'} $k$ monomials of $C$ together weigh"
        f" {'at least ' * bool(c)}${worked}$."
        " No set of monomials of degree at most $r$ weighs more than all those of positive weight.",
        "A lower bound" if slope < 0 else "An upper bound" if slope else "The contradiction",
    )
    yield from _supply(instance, weights, weight)
    if not slope:
        yield Paragraph(rf"So ${constant} \le {most}$, which is false.")
        return
    sign, side = (r"\ge", -1) if slope < 0 else (r"\le", 1)
    step, room = side * slope, side * (most - constant)
    result = f"$D {sign} {weights.limit}$"
    if step > 1:
        reason = "As $D$ is an integer," if room % step else "Hence"
        result = f"${step}D {sign} {room}$. {reason} {result}"
    yield Paragraph(rf"So ${value} \le {most}$, that is, {result}.")


def _positive_first(*terms: tuple[int, str]) -> str:
    return linear(sorted(terms, key=lambda term: term[0] < 0))


def _supply(instance: Instance, weights: _Weights, weight: str) -> Iterator[Block]:
    """Add up the positive weights, in a table if one fits."""
    m, t, r = instance.m, instance.t, instance.r
    a, b, c, _, _, most = weights
    sizes = orbit_sizes(m, t, r)
    if c:
        groups = [(f"({l}, {j})", size, a + b * l + c * j) for (l, j), size in sizes.items()]
    else:
        groups = [(str(l), size, a + b * l) for l, size in enumerate(level_sizes(sizes))]
    rows = [[f"${x}$" for x in (name, size, w, size * w)] for name, size, w in groups if w > 0]
    if not rows:
        yield Paragraph("Here no monomial has a positive weight.")
    elif len(rows) > MAX_TABLE_ROWS or len(str(most)) > _MAX_TABLE_DIGITS:
        yield Paragraph(rf"Summing over the types with $l + j \le {r}$ and ${weight} > 0$ gives")
        yield Formula(rf"\sum ({weight}) \, N(l, j) = {most}.")
    else:
        yield Paragraph(
            "These are, by type:"
            if c
            else rf"We count those for each $l$, adding up $N(l, j)$ over $j \le {r} - l$:"
        )
        header = ["$(l, j)$" if c else "$l$", "monomials", "weight of each", "together"]
        yield summed(header, rows, most)
