"""The constraints that every code obeys, rebuilt from the instance alone."""

from collections import Counter
from dataclasses import dataclass
from itertools import accumulate
from math import comb

from partsym_opt.proving.problem.instance import Instance

Box = dict[str, tuple[int, int]]


class RejectedError(Exception):
    """A claim is false, or its proof is wrong. The message starts with the failing step."""


def require(holds: bool, step: str, problem: str) -> None:
    if not holds:
        raise RejectedError(f"{step}: {problem}")


@dataclass(frozen=True)
class System:
    """Integer variables in a box, and rows (terms, sense, right-hand side). D is d_1.

    With `least_below`, each n<l-1> is at least the entry of that table at n<l>. `coarser` is a
    system whose variables mean the same as here, where they have the same name.
    """

    box: Box
    rows: dict[str, tuple[dict[str, int], str, int]]
    least_below: list[int] | None = None
    coarser: "System | None" = None


def named_system(instance: Instance, model: str) -> System:
    """The system that a certificate's `model` stands for."""
    if model == "orbit":
        return orbit_system(instance)
    if model == "levels":
        return level_system(instance, instance.r)
    return monomial_system(instance, instance.r, merge=model == "symmetric", words=False)


def alike(instance: Instance) -> list[int]:
    """Each a for which x_a and x_(a+1) lie in one block, so that d_a = d_(a+1) is required."""
    ends = set(accumulate(reversed(instance.profile)))
    return [a for a in range(1, instance.m) if a not in ends]


def orbit_system(instance: Instance) -> System:
    """y<l>_<j> counts the monomials with l target variables and j others."""
    m, t, r, k = instance.m, instance.t, instance.r, instance.k
    orbits = {f"y{l}_{j}": (l, j) for l in range(t + 1) for j in range(m - t + 1) if l + j <= r}
    box = {y: (0, comb(t, l) * comb(m - t, j)) for y, (l, j) in orbits.items()}
    rows = {
        "size": (dict.fromkeys(orbits, 1), "=", k),
        "targets": ({y: l for y, (l, _) in orbits.items()} | {"D": -t}, "=", 0),
    }
    if instance.strict:
        rows["others"] = ({y: j for y, (_, j) in orbits.items()} | {"D": t - m}, ">=", m - t)
    return System(box | {"D": (0, k)}, rows)


def level_system(instance: Instance, degree: int) -> System:
    """n<l> counts the monomials in the other variables that go with each set of l targets.

    Those of level l - 1 include all within one variable of those of level l. By Harper's theorem,
    no n sets have fewer such neighbours than the first n in the simplicial order.
    """
    t, k, others = instance.t, instance.k, instance.m - instance.t
    require(instance.structure == "decreasing", "levels", "the code need not be decreasing")
    near: set[int] = set()
    least_below = [0]
    for chosen in sorted(range(1 << others), key=lambda v: (v.bit_count(), -v)):
        near.update([chosen], (chosen ^ 1 << bit for bit in range(others)))
        least_below.append(len(near))
    levels = {f"n{l}": l for l in range(t + 1)}
    box = {n: (0, sum(comb(others, j) for j in range(degree - l + 1))) for n, l in levels.items()}
    rows = {
        "size": ({n: comb(t, l) for n, l in levels.items()}, "=", k),
        "targets": ({n: l * comb(t, l) for n, l in levels.items()} | {"D": -t}, "=", 0),
    }
    return System(box | {"D": (0, k)}, rows, least_below)


def words_of(row: int, m: int) -> int:
    """A top-degree monomial's share of the minimum-weight words of a decreasing code."""
    ranks = [bit for bit in range(m) if not row >> bit & 1]
    return 1 << (len(ranks) + sum(ranks) - comb(len(ranks), 2))


def monomial_system(instance: Instance, degree: int, merge: bool, words: bool) -> System:
    """u<i> is 1 if row i is in the code, whose monomials have at most this degree.

    With `merge`, variables that are shown equal share a name. n<l> adds up the variables with l
    targets. With `words`, A counts the codewords of weight 2^(m - degree).
    """
    m, t, k = instance.m, instance.t, instance.k
    allowed = [i for i in range(1 << m) if m - i.bit_count() <= degree]
    having = {a: [i for i in allowed if not i >> (m - a) & 1] for a in range(1, m + 1)}
    # A pair (i, j) says that row i needs row j. swaps[a] replaces x_a with x_(a+1).
    pairs: list[tuple[int, int]] = []
    swaps: dict[int, list[tuple[int, int]]] = {a: [] for a in range(1, m)}
    if instance.structure != "any":
        pairs += [(i, i | 1 << (m - a)) for a in having for i in having[a]]
    if instance.structure == "decreasing":
        for a in swaps:
            swaps[a] = [(i, i ^ 3 << (m - a - 1)) for i in having[a] if i >> (m - a - 1) & 1]
            pairs += swaps[a]

    equal: list[tuple[int, int]] = []
    for a in alike(instance) if merge else ():
        # The differences u_j - u_i are never negative. If they add up to d_(a+1) - d_a, which
        # is zero, then each of them is zero.
        plus = [j for _, j in swaps[a]] + having[a]
        minus = [i for i, _ in swaps[a]] + having[a + 1]
        require(sorted(plus) == sorted(minus), "symmetry", f"x{a} and x{a + 1} need not be alike")
        equal += swaps[a]
    same = {i: i for i in allowed}
    for i, j in sorted(equal, reverse=True):
        same[i] = same[j]
    name = {i: f"u{same[i]}" for i in allowed}

    by_levels = merge and instance.structure == "decreasing" and not instance.blocks
    coarser = level_system(instance, degree) if by_levels else None
    system = System(dict.fromkeys(name.values(), (0, 1)) | {"D": (0, k)}, {}, coarser=coarser)
    system.rows["size"] = (Counter(name.values()), "=", k)
    for a in range(1, (m if instance.strict else t) + 1):
        terms = {**Counter(name[i] for i in having[a]), "D": -1}
        system.rows[f"d{a}"] = (terms, "=", 0) if a <= t else (terms, ">=", 1)
    for a in (a for a in alike(instance) if a > t):
        gap = Counter(name[i] for i in having[a])
        gap.subtract(name[i] for i in having[a + 1])
        system.rows[f"e{a}"] = (gap, "=", 0)
    for i, j in {(same[i], same[j]) for i, j in pairs if same[i] != same[j]}:
        system.rows[f"o{i}_{j}"] = ({name[j]: 1, name[i]: -1}, ">=", 0)
    for l in range(min(t, degree) + 1):
        level = {name[i]: 1 for i in allowed if t - (i >> (m - t)).bit_count() == l}
        system.box[f"n{l}"] = (0, len(level))
        system.rows[f"n{l}"] = (level | {f"n{l}": -1}, "=", 0)
    if words:
        shares: Counter[str] = Counter()
        for i in allowed:
            shares[name[i]] += words_of(i, m) if m - i.bit_count() == degree else 0
        system.box["A"] = (0, shares.total())
        system.rows["words"] = ({**shares, "A": -1}, "=", 0)
    return system
