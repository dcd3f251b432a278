"""Facts about single monomials, each named by its row of the polar transform."""


def variables(row: int, m: int) -> list[int]:
    """The i such that the row's monomial contains x_i. x1 is the highest bit, and zero means in."""
    return [i for i in range(1, m + 1) if not row >> (m - i) & 1]


def monomial_name(row: int, m: int) -> str:
    return "".join(f"x{i}" for i in variables(row, m)) or "1"


def min_weight_words(row: int, m: int) -> int:
    """How many minimum-weight codewords a monomial of top degree adds to a decreasing code.

    The formula is by Bardet, Dragoi, Otmani and Tillich (ISIT 2016).
    """
    ranks = [bit for bit in range(m) if not row >> bit & 1]
    return 1 << (len(ranks) + sum(rank - place for place, rank in enumerate(ranks)))
