"""Check that a code, or its orbit counts, meet the instance, and measure it afresh."""

from itertools import pairwise
from math import comb

from partsym_opt.proving.certificates.system import alike, require
from partsym_opt.proving.problem.instance import Instance


def measure_code(instance: Instance, rows: tuple[int, ...]) -> int:
    """Return the projected dimension of an information set."""
    m, t, k, n = instance.m, instance.t, instance.k, 1 << instance.m
    ordered = sorted(rows) or [0]
    require(ordered[0] >= 0 and ordered[-1] < n, "code", f"a row is outside 0..{n - 1}")
    digits, one = bytearray(b"0" * n), ord("1")
    for i in rows:
        digits[i] = one
    code = int(digits[::-1], 2)  # a set of rows: bit i stands for row i
    require(code.bit_count() == len(rows), "code", "a row appears twice")
    require(len(rows) == k, "code", f"it has {len(rows)} rows, not k = {k}")

    # Row i contains x_a if its bit of weight step[a] is zero. Adding step[a] divides by x_a.
    step = {a: 1 << (m - a) for a in range(1, m + 1)}
    having = {1: (1 << n // 2) - 1}
    for a in range(2, m + 1):
        having[a] = having[a - 1] ^ having[a - 1] << step[a]
    of_degree = [1]  # the rows of each degree, in ever more variables
    for s in sorted(step.values()):
        of_degree = [lower | same << s for lower, same in pairwise([0, *of_degree, 0])]
    degree = max(degree for degree, members in enumerate(of_degree) if code & members)
    require(degree <= instance.r, "code", f"it has degree {degree}, above r = {instance.r}")
    dims = [(code & having[a]).bit_count() for a in step]
    require(len(set(dims[:t])) == 1, "code", f"the target derivatives differ: {dims[:t]}")
    if instance.strict:
        require(all(d > dims[0] for d in dims[t:]), "code", f"it is not strict: {dims}")
    for a in step if instance.structure != "any" else ():
        divided = (code & having[a]) << step[a]
        require(not divided & ~code, "code", f"it is not closed under division by x{a}")
    for a in range(1, m) if instance.structure == "decreasing" else ():
        shifted = (code & having[a] & ~having[a + 1]) << (step[a] - step[a + 1])
        require(not shifted & ~code, "code", f"it is not closed under x{a} -> x{a + 1}")
    for a in alike(instance) if instance.blocks else ():
        swapped = (code & having[a + 1] & ~having[a]) >> (step[a] - step[a + 1])
        require(not swapped & ~code, "code", f"x{a} and x{a + 1} are not interchangeable")
    return dims[0]


def measure_counts(instance: Instance, counts: tuple[tuple[int, ...], ...]) -> int:
    """Return the projected dimension of orbit counts. models/completion.md shows a code has it."""
    m, t, step = instance.m, instance.t, "orbit counts"
    require(instance.structure == "any", step, "they cannot show that a code has a structure")
    require(len({(l, j) for l, j, _ in counts}) == len(counts), step, "an orbit appears twice")
    for l, j, count in counts:
        exists = 0 <= l <= t and 0 <= j <= m - t and l + j <= instance.r
        require(exists, step, f"there is no orbit ({l},{j})")
        fits = 0 <= count <= comb(t, l) * comb(m - t, j)
        require(fits, step, f"orbit ({l},{j}) cannot give {count} monomials")
    require(sum(count for _, _, count in counts) == instance.k, step, "they do not add up to k")
    dim, rest = divmod(sum(l * count for l, _, count in counts), t)
    require(rest == 0, step, "the target derivatives cannot be equal")
    if instance.strict:
        others = sum(j * count for _, j, count in counts)
        require(others >= (m - t) * (dim + 1), step, "the code cannot be strict")
    return dim
