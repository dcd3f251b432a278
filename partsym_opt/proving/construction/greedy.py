"""The paper's section "Code construction". It shares no logic with the models, to check them."""

from math import comb, lcm


def remove_greedily(
    m: int, t: int, r: int, k: int
) -> tuple[int, dict[tuple[int, int], int]] | None:
    """Strip RM(r,m) down to dimension k: most target variables first, then highest degree.

    Return the projected dimension, and how many monomials remain with l target variables and j
    others. Return None if k falls inside a step.

    >>> remove_greedily(4, 3, 4, 8)
    (2, {(1, 1): 3, (1, 0): 3, (0, 1): 1, (0, 0): 1})
    """
    surplus = sum(comb(m, degree) for degree in range(r + 1)) - k
    projected_dim = sum(comb(m - 1, degree) for degree in range(r))
    remaining = {}
    for l in range(min(t, r), -1, -1):
        # The least removal that treats all targets alike. The paper's text swaps these two.
        step, drop = (lcm(t, l) // l, lcm(t, l) // t) if l else (1, 0)
        for degree in range(min(m - t + l, r), l - 1, -1):
            present = comb(t, l) * comb(m - t, degree - l)
            removed = min(present, surplus)
            if removed % step:
                return None
            surplus -= removed
            projected_dim -= removed // step * drop
            if removed < present:
                remaining[l, degree - l] = present - removed
    return projected_dim, remaining
