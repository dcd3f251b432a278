"""Slow, obvious versions of the erasure kernels. Vectors over GF(2) are Python integers."""

import numpy as np


def reduce(vector, basis):
    for other in basis:
        vector = min(vector, vector ^ other)
    return vector


def basis_of(vectors):
    basis = []
    for vector in vectors:
        if rest := reduce(vector, basis):
            basis.append(rest)
    return basis


def unresolved(generator, erased):
    """A position is fixed exactly when its column is a sum of the columns that arrived."""
    columns = [int.from_bytes(np.packbits(column).tobytes(), "big") for column in generator.T]
    basis = basis_of(column for column, lost in zip(columns, erased, strict=True) if not lost)
    return np.array([reduce(column, basis) != 0 for column in columns])


def projection_aggregation(generator, directions, erased):
    """The positions that stay erased."""
    erased, positions = erased.copy(), np.arange(len(erased))
    while True:
        before = erased.sum()
        for partner in (positions ^ b for b in directions):
            sums = unresolved(generator ^ generator[:, partner], erased | erased[partner])
            erased &= sums | erased[partner]
        if erased.sum() == before:
            return erased


def inactivation(code, erased):
    """SC down to single rows, with None for an erasure. Return the unknowns and the equations."""
    dynamic = dict(zip(code.precoder.rows, code.precoder.matrix.T, strict=True))
    message, equations, unknowns = [], [], 0

    def decide(form, row):
        nonlocal unknowns
        if code.mask[row]:
            message.append(1 << unknowns if form is None else form)
            unknowns += form is None
            return message[-1]
        total = 0
        for at in np.flatnonzero(dynamic.get(row, [])):
            total ^= message[at]
        if form is not None:
            equations.append(form ^ total)
        return total

    def walk(forms, start):
        if len(forms) == 1:
            return [decide(forms[0], start)]
        half = len(forms) // 2
        pairs = list(zip(forms[:half], forms[half:], strict=True))
        left = walk([None if None in pair else pair[0] ^ pair[1] for pair in pairs], start)
        known = zip(pairs, left, strict=True)
        right = walk(
            [a ^ x if b is None and a is not None else b for (a, b), x in known], start + half
        )
        return [x ^ y for x, y in zip(left, right, strict=True)] + right

    walk([None if lost else 0 for lost in erased], 0)
    return unknowns, equations
